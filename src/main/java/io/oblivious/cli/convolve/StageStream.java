package io.oblivious.cli.convolve;

import io.oblivious.ConvolutionPlan;
import io.oblivious.Convolver;
import io.oblivious.ObliviousConvolutionOperator;
import io.oblivious.Output;
import io.oblivious.Snapshot;
import io.oblivious.StageVector;
import io.oblivious.equation.LinearEquation;
import io.oblivious.equation.Solver;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;

/** What {@code --input stages} runs: an operator, or under {@code --state} the same engine without Reactor. */
record StageStream(Function<Flux<StageVector>, Flux<Output>> operator, Resumer resumer) {
    /** A stream that can be saved between any two steps, where an operator's snapshots come at fixed ones. */
    record Resumable(long steps, ToDoubleFunction<double[]> next, Supplier<byte[]> snapshot) {}

    interface Resumer {
        /** Goes on from a snapshot's bytes, or starts afresh without. */
        Resumable resume(byte @Nullable [] snapshot);
    }

    static StageStream convolving(ConvolutionPlan plan) {
        return new StageStream(ObliviousConvolutionOperator.of(plan), snapshot -> {
            Convolver stream = snapshot == null ? plan.newConvolver() : plan.resume(Snapshot.fromBytes(snapshot));
            return new Resumable(
                    stream.steps(), stream::next, () -> stream.snapshot().toBytes());
        });
    }

    static StageStream solving(LinearEquation equation) {
        return new StageStream(equation, snapshot -> {
            Solver solver = snapshot == null ? equation.newSolver() : equation.resume(snapshot);
            return new Resumable(solver.steps(), data -> solver.next(data)[data.length - 1], solver::toBytes);
        });
    }
}
