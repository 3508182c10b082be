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
import org.reactivestreams.Subscription;
import reactor.core.publisher.BaseSubscriber;
import reactor.core.publisher.Flux;

/** What a reading costs in a running fleet that is too large for any cache. On a grid, it runs in the release too. */
@State(Scope.Thread)
public class Fleets {
    static final int KEYS = 100_000;

    @Param({"without a step", "on a grid"})
    public String what;

    private final Outputs outputs = new Outputs();

    @Setup
    public void subscribe() {
        SignalPlan.Builder plan = what.equals("on a grid")
                ? SignalPlan.builder(new Problem(2).plan(), Interpolation.LINEAR)
                : SignalPlan.builder(Problem.KERNEL, Interpolation.LINEAR);
        String[] keys =
                IntStream.range(0, KEYS).mapToObj(key -> "sensor-" + key).toArray(String[]::new);
        double[] values = new Problem(1).input(Problem.CHUNK);
        Flux.range(0, Integer.MAX_VALUE)
                .map(n -> Reading.of(keys[n % KEYS], Math.floorDiv(n, KEYS), values[n % Problem.CHUNK]))
                .transform(SignalOperator.of(plan.build()))
                .subscribe(outputs);
    }

    /** One reading of each key. */
    @Benchmark
    @OperationsPerInvocation(KEYS)
    public void keyed(Blackhole sink) {
        outputs.take(KEYS, sink);
    }

    /** Asks for nothing until it is told to. */
    private static final class Outputs extends BaseSubscriber<Reading> {
        private Blackhole sink;

        void take(int count, Blackhole into) {
            sink = into;
            request(count);
            if (isDisposed()) {
                throw new IllegalStateException("the fleet has stopped");
            }
        }

        @Override
        protected void hookOnSubscribe(Subscription subscription) {}

        @Override
        protected void hookOnNext(Reading output) {
            sink.consume(output);
        }
    }
}
