package io.oblivious.cli;

import io.oblivious.ConvolutionPlan;
import io.oblivious.Convolver;
import io.oblivious.ObliviousConvolutionOperator;
import io.oblivious.Output;
import io.oblivious.Snapshot;
import io.oblivious.StageVector;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;

/** What {@code --input stages} runs. */
interface StageStream {
    /** A stream that can be saved between any two steps, where an operator's snapshots come at fixed ones. */
    record Resumable(long steps, ToDoubleFunction<double[]> next, Supplier<byte[]> snapshot) {}

    Function<Flux<StageVector>, Flux<Output>> operator();

    /** Goes on from a snapshot's bytes, or starts afresh without. */
    Resumable resume(byte @Nullable [] snapshot);

    static StageStream convolving(ConvolutionPlan plan) {
        return new StageStream() {
            @Override
            public Function<Flux<StageVector>, Flux<Output>> operator() {
                return ObliviousConvolutionOperator.of(plan);
            }

            @Override
            public Resumable resume(byte @Nullable [] snapshot) {
                Convolver stream = snapshot == null ? plan.newConvolver() : plan.resume(Snapshot.fromBytes(snapshot));
                return new Resumable(
                        stream.steps(), stream::next, () -> stream.snapshot().toBytes());
            }
        };
    }
}
