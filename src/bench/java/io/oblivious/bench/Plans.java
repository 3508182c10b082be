package io.oblivious.bench;

import io.oblivious.ConvolutionPlan;
import io.oblivious.kernel.Kernels;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

/** Building a plan for each kernel of the catalogue, with delays of up to 1,000 steps. */
@State(Scope.Thread)
public class Plans {
    @Param({
        "fractional_integral(0.5)",
        "fractional_derivative(0.75)",
        "wave2d(1)",
        "wave2d(50)",
        "wave3d(50, damping=0.02)",
        "lossy_line(50, 1, 1, 0.01, 1)",
        "diffusion(1, 0.1)",
        "heat_flux(1500)",
        "line_source(0.2, 2, 0.01)",
        "cylinder_source(0.2, 2, 0.01)",
        "theis(10, 500, 1e-4)",
        "hantush(100, 500, 0.01, 2000)",
        "gamma_response(680, 2.3, 15)",
        "zarc(0.02, 3, 0.8)"
    })
    public String what;

    @Benchmark
    public ConvolutionPlan build() {
        return ConvolutionPlan.builder(Kernels.parse(what), 0.05).build();
    }
}
