package io.oblivious.bench;

import io.oblivious.ConvolutionPlan;
import io.oblivious.Convolver;
import io.oblivious.kernel.Kernel;
import io.oblivious.kernel.Kernels;
import io.oblivious.method.Method;
import java.util.Arrays;
import java.util.SplittableRandom;

/** What every way computes: the half integral of random input, as steps (1 stage), lines (2) or Radau IIA (3). */
record Problem(int stages) {
    static final Kernel KERNEL = Kernels.fractionalIntegral(0.5);

    /** Streams take their input in chunks of this many steps. */
    static final int CHUNK = 1 << 14;

    Method method() {
        return stages == 1 ? Method.exactConstant() : stages == 2 ? Method.exactLinear() : Method.radauIIA(stages);
    }

    ConvolutionPlan plan() {
        return ConvolutionPlan.builder(KERNEL, 1).method(method()).build();
    }

    /** The input of some steps. It repeats after each chunk, so a stream can take one array again and again. */
    double[] input(int steps) {
        double[] chunk =
                new SplittableRandom(1).doubles((long) CHUNK * stages, -1, 1).toArray();
        double[] input = new double[steps * stages];
        Arrays.setAll(input, i -> chunk[i % chunk.length]);
        return input;
    }

    /** Each stage's weights: in closed form for one stage, and else from a plan at the tolerance 1e-12. */
    double[][] weights(int lags) {
        double[][] weights = new double[stages][lags];
        if (stages == 1) {
            Arrays.setAll(weights[0], n -> 2 / Math.sqrt(Math.PI) / (Math.sqrt(n + 1.0) + Math.sqrt(n)));
            return weights;
        }
        ConvolutionPlan fine = ConvolutionPlan.builder(KERNEL, 1)
                .method(method())
                .tolerance(1e-12)
                .build();
        for (int stage = 0; stage < stages; stage++) {
            double[] pulse = new double[lags * stages];
            pulse[stage] = 1;
            fine.newConvolver().process(pulse, weights[stage]);
        }
        return weights;
    }

    /** The largest error among a sample of a run's last outputs, as a share of the gain. */
    double error(int steps, double[] lastOutputs) {
        double[][] weights = weights(steps);
        double[] input = input(steps);
        double gain = Arrays.stream(weights)
                .flatMapToDouble(Arrays::stream)
                .map(Math::abs)
                .sum();
        double worst = 0;
        for (int back = 1; back <= 1000; back += 67) {
            int n = steps - back;
            double expected = 0;
            for (int stage = 0; stage < stages; stage++) {
                for (int j = 0; j <= n; j++) {
                    expected += weights[stage][n - j] * input[j * stages + stage];
                }
            }
            worst = Math.max(worst, Math.abs(lastOutputs[lastOutputs.length - back] - expected));
        }
        return worst / gain;
    }

    /** Does as {@link Convolver#process}, with a call of {@code next} for each step. */
    static void oneByOne(Convolver convolver, double[] stage, double[] input, double[] output) {
        if (stage.length == 1) {
            for (int n = 0; n < output.length; n++) {
                output[n] = convolver.next(input[n]);
            }
            return;
        }
        for (int n = 0; n < output.length; n++) {
            for (int i = 0; i < stage.length; i++) {
                stage[i] = input[n * stage.length + i];
            }
            output[n] = convolver.next(stage);
        }
    }
}
