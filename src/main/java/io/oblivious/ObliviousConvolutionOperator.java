package io.oblivious;

import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Supplier;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/**
 * Turns a {@link Flux} of stage vectors into a {@link Flux} of outputs, for ever and in a few kilobytes. Use it as
 * {@code stages.transform(ObliviousConvolutionOperator.of(plan))}.
 *
 * <p>Each input gives one output at once, on the thread that brought it. Requests and cancellation pass straight
 * upstream. The operator holds only settings: each subscription has a state of its own, so a {@code retry} or
 * {@code repeat} downstream starts time again, where one upstream of the operator goes on with it.
 *
 * <p>Bad input cancels the source and ends the stream with the error that {@link Convolver#next} would throw. An
 * {@code onErrorContinue} downstream does not reach it, because dropping a step would shift all later time.
 */
public final class ObliviousConvolutionOperator implements Function<Flux<StageVector>, Flux<Output>> {
    private final ConvolutionPlan plan;
    private final Supplier<Convolver> start;

    private ObliviousConvolutionOperator(ConvolutionPlan plan, Supplier<Convolver> start) {
        this.plan = plan;
        this.start = start;
    }

    /**
     * {@return the operator that runs a plan from time 0}
     *
     * @param plan the plan, which all subscriptions share
     */
    public static ObliviousConvolutionOperator of(ConvolutionPlan plan) {
        return new ObliviousConvolutionOperator(Objects.requireNonNull(plan, "plan"), plan::newConvolver);
    }

    /**
     * {@return an operator whose subscriptions each go on from a snapshot}
     *
     * @param snapshot the state; the source must begin with input number {@code snapshot.steps()}
     * @throws IllegalArgumentException if the snapshot is of another problem
     */
    public ObliviousConvolutionOperator resumingFrom(Snapshot snapshot) {
        return new ObliviousConvolutionOperator(plan, plan.resume(snapshot)::copy);
    }

    @Override
    public Flux<Output> apply(Flux<StageVector> stages) {
        return Flux.defer(() -> {
            Convolver convolver = start.get();
            return stages.map(input -> step(convolver, input)).onErrorStop();
        });
    }

    /**
     * This operator, with snapshots among its outputs. Each comes right after the last output that it covers, so a
     * consumer that stores it on arrival is never ahead of what it has handled, whatever was prefetched. There is one at
     * completion, and none after an error or cancellation.
     *
     * @param everySteps a snapshot follows whenever the number of steps since time 0 is a multiple of this
     * @return the operator, for {@link Flux#transform}
     * @throws IllegalArgumentException if {@code everySteps} is not positive
     */
    public Function<Flux<StageVector>, Flux<Event>> withSnapshots(long everySteps) {
        if (everySteps < 1) {
            throw new IllegalArgumentException("snapshots every " + everySteps + " steps: the number must be positive");
        }
        return stages -> Flux.defer(() -> {
            Convolver convolver = start.get();
            long first = convolver.steps();
            return stages.map(input -> {
                        Output output = step(convolver, input);
                        return convolver.steps() % everySteps == 0
                                ? List.<Event>of(output, convolver.snapshot())
                                : List.<Event>of(output);
                    })
                    // Without prefetch, and with an error held back until the events before it are out.
                    .concatMapDelayError(Flux::fromIterable, false, 0)
                    .concatWith(Mono.fromSupplier(convolver::snapshot)
                            .filter(last -> last.steps() == first || last.steps() % everySteps != 0))
                    .onErrorStop();
        });
    }

    private Output step(Convolver convolver, StageVector input) {
        long index = convolver.steps();
        return new Output(index, (index + 1) * plan.step(), convolver.next(input.values));
    }
}
