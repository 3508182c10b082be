package io.oblivious.bench;

import io.oblivious.signal.Interpolation;
import io.oblivious.signal.Reading;
import io.oblivious.signal.SignalOperator;
import io.oblivious.signal.SignalPlan;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.infra.Blackhole;
import reactor.core.publisher.Sinks;

/** What a reading costs in a running fleet that is too large for any cache. On a grid, it runs in the release too. */
@State(Scope.Thread)
public class Fleets {
    static final int KEYS = 100_000;

    @Param({"without a step", "on a grid"})
    public String what;

    private final String[] keys =
            IntStream.range(0, KEYS).mapToObj(key -> "sensor-" + key).toArray(String[]::new);
    private final double[] values = new Problem(1).input(Problem.CHUNK);
    private final Sinks.Many<Reading> readings =
            Sinks.unsafe().many().multicast().directBestEffort();
    private int time;

    @Setup
    public void subscribe(Blackhole sink) {
        SignalPlan.Builder plan = what.equals("on a grid")
                ? SignalPlan.builder(new Problem(2).plan(), Interpolation.LINEAR)
                : SignalPlan.builder(Problem.KERNEL, Interpolation.LINEAR);
        readings.asFlux().transform(SignalOperator.of(plan.build())).subscribe(sink::consume);
    }

    /** One reading of each key. */
    @Benchmark
    @OperationsPerInvocation(KEYS)
    public void keyed() {
        for (int key = 0; key < KEYS; key++) {
            readings.tryEmitNext(Reading.of(keys[key], time, values[(time + key) % Problem.CHUNK]))
                    .orThrow();
        }
        time++;
    }
}
