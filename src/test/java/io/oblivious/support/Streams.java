package io.oblivious.support;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.oblivious.ConvolutionPlan;
import io.oblivious.kernel.Kernels;
import io.oblivious.method.Method;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import org.hipparchus.complex.Complex;

/** Plans, inputs and runs for tests. */
public final class Streams {
    private Streams() {}

    public static ConvolutionPlan.Builder builder(String kernel, double step, String method) {
        return ConvolutionPlan.builder(Kernels.parse(kernel), step).method(Method.named(method));
    }

    public static ConvolutionPlan plan(String kernel, double step, String method) {
        return builder(kernel, step, method).build();
    }

    /** Values in [−0.5, 1). The mean is not zero, so that the errors of many weights add up. */
    public static double[] random(long seed, int count) {
        return new SplittableRandom(seed).doubles(count, -0.5, 1).toArray();
    }

    /** The outputs for an input with its stages side by side. */
    public static double[] run(ConvolutionPlan plan, double[] input) {
        double[] output = new double[input.length / plan.method().stages()];
        plan.newConvolver().process(input, output);
        return output;
    }

    /**
     * Holds a plan with one stage and no delay to its promise, on random input, against the sum over known weights.
     * Weights beyond the array are 0. The gain's floor is taken for the time so far, which is less than the manual allows.
     */
    public static void assertHeldInputIsWithinTolerance(ConvolutionPlan plan, double[] weights, int steps) {
        double[] input = random(steps, steps);
        double[] output = run(plan, input);
        DoubleUnaryOperator size =
                time -> plan.kernel().at(new Complex(1 / (time * plan.step()))).norm();
        for (int n = 0; n < steps; n += 1 + 2 * (steps / 500)) {
            double expected = 0;
            double gain = 0;
            for (int lag = 0; lag <= Math.min(n, weights.length - 1); lag++) {
                expected += weights[lag] * input[n - lag];
                gain += Math.abs(weights[lag]);
            }
            double time = Math.max(512, 2.0 * n);
            double floor = Math.max(
                    size.applyAsDouble(1), Math.max(size.applyAsDouble(time), size.applyAsDouble(64 * time) / 4096));
            assertThat(output[n])
                    .as("output %d of %s at h = %s", n, plan.kernel(), plan.step())
                    .isCloseTo(expected, within(plan.tolerance() * Math.max(gain, floor)));
        }
    }

    /** The outputs for a function of time; that at the time n h has the index n − 1. */
    public static double[] run(ConvolutionPlan plan, int steps, DoubleUnaryOperator signal) {
        double[] times = plan.stageTimes();
        double[] input = new double[steps * times.length];
        for (int i = 0; i < input.length; i++) {
            int step = i / times.length;
            input[i] = signal.applyAsDouble((step + times[i % times.length]) * plan.step());
        }
        return run(plan, input);
    }
}
