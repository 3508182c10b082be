package io.oblivious.support;

import io.oblivious.ConvolutionPlan;
import io.oblivious.kernel.Kernels;
import io.oblivious.method.Method;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;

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
