package io.oblivious.bench;

import io.oblivious.ConvolutionPlan;
import io.oblivious.Convolver;
import io.oblivious.ObliviousConvolutionOperator;
import io.oblivious.Output;
import io.oblivious.StageVector;
import io.oblivious.signal.Interpolation;
import io.oblivious.signal.Reading;
import io.oblivious.signal.SignalOperator;
import io.oblivious.signal.SignalPlan;
import io.oblivious.signal.StageVectors;
import java.util.EnumMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Threads;
import org.openjdk.jmh.infra.Blackhole;
import reactor.core.publisher.Flux;

/** What an element of a {@link Flux} costs. */
@State(Scope.Thread)
@OperationsPerInvocation(Pipelines.ELEMENTS)
public class Pipelines {
    static final int ELEMENTS = 1 << 20;

    private static final int KEYS = 1 << 12;

    private final Problem problem = new Problem(3);
    private final ConvolutionPlan plan = problem.plan();
    private final double[] input = problem.input(Problem.CHUNK);
    private final String[] keys =
            IntStream.range(0, KEYS).mapToObj(key -> "sensor-" + key).toArray(String[]::new);
    private final Map<Interpolation, ConvolutionPlan> plans = new EnumMap<>(Interpolation.class);

    @Setup
    public void prepare() {
        for (Interpolation interpolation : Interpolation.values()) {
            plans.put(
                    interpolation,
                    ConvolutionPlan.builder(Problem.KERNEL, 1)
                            .method(interpolation.exactMethod())
                            .build());
        }
    }

    private Flux<StageVector> stages() {
        return Flux.range(0, ELEMENTS).map(n -> {
            int at = n % Problem.CHUNK * 3;
            return StageVector.of(input[at], input[at + 1], input[at + 2]);
        });
    }

    @Benchmark
    public void operator(Blackhole sink) {
        stages().transform(ObliviousConvolutionOperator.of(plan)).subscribe(sink::consume);
    }

    @Benchmark
    public void bareMap(Blackhole sink) {
        long[] index = {0};
        stages().map(stages -> new Output(index[0]++, (double) index[0], stages.get(2)))
                .subscribe(sink::consume);
    }

    @Benchmark
    public double[] next() {
        Convolver convolver = plan.newConvolver();
        double[] output = new double[Problem.CHUNK];
        while (convolver.steps() < ELEMENTS) {
            Problem.oneByOne(convolver, new double[3], input, output);
        }
        return output;
    }

    @Benchmark
    public void held(Blackhole sink) {
        samples(Interpolation.HOLD, sink);
    }

    @Benchmark
    public void linear(Blackhole sink) {
        samples(Interpolation.LINEAR, sink);
    }

    @Benchmark
    public void cubic(Blackhole sink) {
        samples(Interpolation.CUBIC, sink);
    }

    private void samples(Interpolation interpolation, Blackhole sink) {
        Flux.range(0, ELEMENTS)
                .map(n -> input[n % input.length])
                .transform(StageVectors.ofSamples(plans.get(interpolation), interpolation))
                .transform(ObliviousConvolutionOperator.of(plans.get(interpolation)))
                .subscribe(sink::consume);
    }

    @Benchmark
    public void keyed(Blackhole sink) {
        SignalPlan sensors = SignalPlan.builder(plans.get(Interpolation.HOLD), Interpolation.HOLD)
                .build();
        Flux.range(0, ELEMENTS)
                .map(n -> Reading.of(keys[n % KEYS], Math.floorDiv(n, KEYS), input[n % input.length]))
                .transform(SignalOperator.of(sensors))
                .subscribe(sink::consume);
    }

    /** Each thread has its own share of the keys, as behind a partitioned broker. */
    @Benchmark
    @Threads(2)
    public void keyedOnTwoCores(Blackhole sink) {
        keyed(sink);
    }
}
