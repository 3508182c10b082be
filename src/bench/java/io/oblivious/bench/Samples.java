package io.oblivious.bench;

import io.oblivious.Channels;
import io.oblivious.Convolver;
import io.oblivious.signal.SampleOperator;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.infra.Blackhole;
import reactor.core.publisher.Flux;

/** What a sample costs if it comes in an array: of one channel's samples, or of one sample for each of 64 channels. */
@State(Scope.Thread)
@OperationsPerInvocation(Samples.SAMPLES)
public class Samples {
    static final int SAMPLES = 1 << 20;

    private static final int ARRAY = 4096;
    private static final int CHANNELS = 64;

    private final double[] samples = new Problem(1).input(ARRAY);
    private final SampleOperator operator = SampleOperator.of(Problem.KERNEL, 1);

    private final Problem lines = new Problem(2);
    private final Convolver convolver = lines.plan().newConvolver();
    private final double[] stages = lines.input(ARRAY);

    private final Channels sensors = new Problem(1).plan().newChannels(CHANNELS);
    private final double[][] frames = IntStream.range(0, ARRAY / CHANNELS)
            .mapToObj(n -> Arrays.copyOfRange(samples, n * CHANNELS, (n + 1) * CHANNELS))
            .toArray(double[][]::new);

    @Benchmark
    public double[] channels() {
        double[] output = new double[CHANNELS];
        for (int step = 0; step < SAMPLES / CHANNELS; step++) {
            sensors.next(frames[step % frames.length], output);
        }
        return output;
    }

    /** The operator, with its default of straight lines between the samples. */
    @Benchmark
    public void arrays(Blackhole sink) {
        Flux.range(0, SAMPLES / ARRAY)
                .map(n -> samples)
                .transform(operator.inBulk())
                .subscribe(sink::consume);
    }

    /** The same method, on stage values that are at hand. */
    @Benchmark
    public double[] convolver() {
        double[] output = new double[ARRAY];
        for (int done = 0; done < SAMPLES; done += ARRAY) {
            convolver.process(stages, output);
        }
        return output;
    }
}
