package io.oblivious.bench;

import io.oblivious.ConvolutionPlan;
import io.oblivious.kernel.Kernel;
import io.oblivious.kernel.Kernels;
import io.oblivious.signal.Interpolation;
import io.oblivious.signal.SignalPlan;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;

/** Building a plan for each kernel of the catalogue, with delays of up to 1,000 steps. */
final class Plans {
    /** The JIT needs about this many to compile a planner. */
    private static final int ROUNDS = 12;

    private static final List<String> KERNELS = List.of(
            "fractional_integral(0.5)",
            "fractional_derivative(0.75)",
            "wave2d(1)",
            "wave2d(50)",
            "wave3d(50, damping=0.02)",
            "lossy_line(50, 1, 1, 0.01, 1)",
            "diffusion(1, 0.1)",
            "slab_diffusion(0.01, 1e-6)",
            "sphere_diffusion(5e-6, 1e-14)",
            "heat_flux(1500)",
            "line_source(0.2, 2, 0.01)",
            "finite_line_source(0.075, 2, 1e-6, 150, 4)",
            "cylinder_source(0.2, 2, 0.01)",
            "theis(10, 500, 1e-4)",
            "hantush(100, 500, 0.01, 2000)",
            "gamma_response(680, 2.3, 15)",
            "zarc(0.02, 3, 0.8)",
            "havriliak_negami(1, 3, 0.8, 0.6)",
            "warburg_open(0.02, 30)",
            "warburg_short(0.02, 30)");

    private Plans() {}

    static void onGrid(Kernel kernel) {
        ConvolutionPlan.builder(kernel, 0.05).build();
    }

    static void withoutStep(Kernel kernel) {
        SignalPlan.builder(kernel, Interpolation.LINEAR).build().newSensor("");
    }

    /** Each kernel's time in ms in the last of some rounds over all of them, in ascending order. */
    static double[] warmMillis(Consumer<Kernel> build) {
        double[] times = new double[KERNELS.size()];
        for (int round = 0; round < ROUNDS; round++) {
            for (int i = 0; i < times.length; i++) {
                long start = System.nanoTime();
                build.accept(Kernels.parse(KERNELS.get(i)));
                times[i] = (System.nanoTime() - start) / 1e6;
            }
        }
        Arrays.sort(times);
        return times;
    }
}
