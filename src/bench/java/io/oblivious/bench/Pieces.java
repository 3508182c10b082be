package io.oblivious.bench;

import io.oblivious.internal.modes.ModePlan;
import io.oblivious.internal.modes.ModeStream;
import io.oblivious.internal.modes.TimeRange;
import io.oblivious.signal.Interpolation;
import io.oblivious.signal.Reading;
import io.oblivious.signal.Sensor;
import io.oblivious.signal.SignalPlan;
import java.util.Arrays;
import java.util.SplittableRandom;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.infra.Blackhole;

/** What a straight piece costs on the modes, in a new stream of a million, if all have one length or each its own. */
@State(Scope.Thread)
@OperationsPerInvocation(Pieces.COUNT)
public class Pieces {
    static final int COUNT = 1 << 20;

    @Param({"even", "uneven"})
    public String what;

    private final double[] values = new Problem(1).input(Problem.CHUNK);
    private final double[] lengths =
            new SplittableRandom(2).doubles(Problem.CHUNK, 0.5, 1.5).toArray();
    private final ModePlan modes = ModePlan.of(Problem.KERNEL, 1e-9, TimeRange.DEFAULT);
    private final SignalPlan sensors =
            SignalPlan.builder(Problem.KERNEL, Interpolation.LINEAR).build();

    @Setup
    public void prepare() {
        if (what.equals("even")) {
            Arrays.fill(lengths, 1);
        }
    }

    /** The engine alone, as {@code Convolver.next} is. */
    @Benchmark
    public void piece(Blackhole sink) {
        ModeStream stream = modes.start();
        double before = 0;
        for (int n = 0; n < COUNT; n++) {
            double value = values[n % Problem.CHUNK];
            sink.consume(stream.advance(lengths[n % Problem.CHUNK], before, value - before, 0, 0));
            before = value;
        }
    }

    /** With all that a sensor adds: making the reading, checking it, interpolating, and making the output. */
    @Benchmark
    public void reading(Blackhole sink) {
        Sensor sensor = sensors.newSensor("");
        double time = 0;
        for (int n = 0; n < COUNT; n++) {
            time += lengths[n % Problem.CHUNK];
            sensor.accept(Reading.of(time, values[n % Problem.CHUNK]));
            sink.consume(sensor.poll());
        }
    }
}
