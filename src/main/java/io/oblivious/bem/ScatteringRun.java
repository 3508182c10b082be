package io.oblivious.bem;

import io.oblivious.internal.bem.Marching;
import io.oblivious.internal.bem.Scattering;
import reactor.core.publisher.Flux;

/**
 * One run of a {@link ScatteringPlan} or a {@link SurfaceScatteringPlan}, which you step yourself, and can save between
 * any two steps. It is for one thread at a time.
 */
public final class ScatteringRun {
    private final Marching marching;

    ScatteringRun(Marching marching) {
        this.marching = marching;
    }

    /** The waves of a run from rest, anew for each subscription. */
    static Flux<Wave> flux(Scattering plan, Marching.Data data) {
        return Flux.generate(() -> new ScatteringRun(new Marching(plan, data)), (run, sink) -> {
            sink.next(run.next());
            if (run.steps() == plan.horizon()) {
                sink.complete();
            }
            return run;
        });
    }

    /**
     * Takes one step.
     *
     * @return the solution at the end of the step
     * @throws IllegalArgumentException if the data is not finite; nothing has changed then
     * @throws IllegalStateException at the plan's horizon
     * @throws ArithmeticException if the solution overflows; the run can then neither go on nor be saved
     */
    public Wave next() {
        return new Wave(marching.next());
    }

    /** {@return the number of steps so far, with those before the run was saved and resumed} */
    public long steps() {
        return marching.steps();
    }

    /**
     * Saves the run. The bytes have a version and a checksum, and every later release opens them.
     *
     * @return what the plan's {@code resume} takes
     * @throws IllegalStateException after a step that overflowed
     */
    public byte[] save() {
        return marching.save();
    }
}
