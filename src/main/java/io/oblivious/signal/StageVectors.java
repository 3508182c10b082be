package io.oblivious.signal;

import io.oblivious.ConvolutionPlan;
import io.oblivious.ObliviousConvolutionOperator;
import io.oblivious.StageVector;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import reactor.core.publisher.Flux;

/** Ready sources for {@link ObliviousConvolutionOperator}, for any method's stage times. */
public final class StageVectors {
    private StageVectors() {}

    /**
     * Reads a function at the stage times, step after step, as they are requested.
     *
     * @param plan gives the step h and the stage times c
     * @param signal the input as a function of time; vector n holds its values at (n + c) h
     * @return a stream that ends only at the plan's horizon, so {@code take} what you need
     */
    public static Flux<StageVector> ofFunction(ConvolutionPlan plan, DoubleUnaryOperator signal) {
        Objects.requireNonNull(signal, "signal");
        double[] times = plan.stageTimes();
        return Flux.defer(() -> {
            double[] stages = new double[times.length];
            long[] step = {0};
            return Flux.generate(sink -> {
                for (int i = 0; i < stages.length; i++) {
                    stages[i] = signal.applyAsDouble((step[0] + times[i]) * plan.step());
                }
                sink.next(StageVector.of(stages));
                if (++step[0] == plan.horizon()) {
                    sink.complete();
                }
            });
        });
    }

    /**
     * Interpolates samples that are one step apart.
     *
     * <p>A held sample fills a step, so n samples give n vectors, each at once. Sample 0 belongs to time 0 under
     * {@link Interpolation#HOLD}, and to time h under {@link Interpolation#HOLD_BACKWARD}. A line or a cubic starts with
     * sample 0 at time 0, and n samples give n − 1 vectors. A cubic's first three come with the fourth sample, or if
     * the source completes sooner, from the line or parabola through what there is.
     *
     * <p>A NaN or an infinity ends the stream with an {@link IllegalArgumentException} that names the sample.
     *
     * @param plan gives the stage times
     * @param interpolation the signal between samples
     * @return the operator, for {@link Flux#transform}
     */
    public static Function<Flux<Double>, Flux<StageVector>> ofSamples(
            ConvolutionPlan plan, Interpolation interpolation) {
        Objects.requireNonNull(interpolation, "interpolation");
        Projection projection = new Projection(plan.stageTimes(), false);
        return samples -> Flux.defer(() -> {
            Sampler sampler = new Sampler(interpolation, projection);
            return samples.concatMapDelayError(sampler::add, false, 0)
                    .concatWith(Flux.defer(sampler::end))
                    .onErrorStop();
        });
    }

    private static final class Sampler {
        private final Interpolant signal;
        private final double[] stages;
        private long count;

        Sampler(Interpolation interpolation, Projection projection) {
            // On an even grid, holding forward is holding backward from a step later, and so needs no later sample.
            signal = switch (interpolation) {
                case HOLD, HOLD_BACKWARD -> new Interpolant(Interpolation.HOLD_BACKWARD, projection, -1, 0);
                case LINEAR, CUBIC -> new Interpolant(interpolation, projection, 0, 0);
            };
            stages = new double[projection.stages()];
        }

        Flux<StageVector> add(double sample) {
            if (!Double.isFinite(sample)) {
                throw new IllegalArgumentException("sample " + count + " is " + sample
                        + "; give a finite number, or use SignalOperator, which can bridge a missing reading");
            }
            signal.add(count++, 0, sample);
            return vectors();
        }

        Flux<StageVector> end() {
            signal.end();
            return vectors();
        }

        private Flux<StageVector> vectors() {
            if (!signal.next(stages)) {
                return Flux.empty();
            }
            StageVector first = StageVector.of(stages);
            if (signal.step() == count - 1) {
                return Flux.just(first);
            }
            List<StageVector> all = new ArrayList<>(List.of(first));
            while (signal.next(stages)) {
                all.add(StageVector.of(stages));
            }
            return Flux.fromIterable(all);
        }
    }
}
