package io.oblivious;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.oblivious.kernel.Kernels;
import io.oblivious.method.Method;
import io.oblivious.support.PlainQuadrature;
import io.oblivious.support.Streams;
import java.util.Arrays;
import org.hipparchus.analysis.integration.gauss.GaussIntegrator;
import org.hipparchus.analysis.integration.gauss.GaussIntegratorFactory;
import org.hipparchus.special.Gamma;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Kernels whose response is nearly 0 for a long time, and then rises at once. They plan at every step. */
class SteepKernelTest {
    /** The value is the regularised incomplete gamma function P(100, 100). */
    @ParameterizedTest
    @ValueSource(ints = {1, 2, 5, 10, 20, 50})
    void aGammaResponseOfShape100IsRightAtEachStep(int step) {
        double[] output =
                Streams.run(Streams.plan("gamma_response(1,100,10)", step, "exact-linear"), 1000 / step, t -> 1);
        assertThat(output[output.length - 1]).isCloseTo(0.513298798279, within(1e-9));
    }

    @ParameterizedTest(name = "shape {0}, h = {1}")
    @CsvSource({"0.1, 0.01", "0.1, 100", "7.5, 0.3", "40, 0.21", "200, 0.01", "200, 1.3", "200, 100"})
    void gammaResponsesMeetTheTolerance(double shape, double step) {
        checkGamma(shape, step);
    }

    @Tag("slow")
    @ParameterizedTest
    @ValueSource(doubles = {0.1, 0.5, 1, 2.5, 8, 20, 50, 100, 150, 200})
    void everyShapeMeetsTheToleranceAtStepsOverFourDecades(double shape) {
        for (int i = 0; i <= 16; i++) {
            checkGamma(shape, Math.pow(10, -2 + i / 4.0));
        }
    }

    private static void checkGamma(double shape, double step) {
        ConvolutionPlan plan = ConvolutionPlan.builder(Kernels.gammaResponse(1, shape, 10), step)
                .method(Method.exactConstant())
                .build();
        // The response is over by 12 deviations after its mean. The run is twice as long.
        int lags = 100 + (int) (10 * (shape + 12 * Math.sqrt(shape) + 30) / step);
        double[] weights = new double[lags];
        double before = 0;
        for (int n = 0; n < lags; n++) {
            double after = Gamma.regularizedGammaP(shape, (n + 1) * step / 10);
            weights[n] = after - before;
            before = after;
        }
        Streams.assertHeldInputIsWithinTolerance(plan, weights, 2 * lags);
    }

    @Test
    void aRungeKuttaMethodMeetsTheToleranceToo() {
        ConvolutionPlan plan = Streams.plan("gamma_response(1,200,10)", 1, "radau-iia-3");
        double[] input = Streams.random(1, 3 * 6000);
        double[] output = Streams.run(plan, input);
        PlainQuadrature plain = new PlainQuadrature(plan.kernel(), 1, plan.method(), output.length);
        for (int n = 0; n < output.length; n += 13) {
            assertThat(output[n]).isCloseTo(plain.output(input, n), within(1e-9 * plain.gain(n)));
        }
    }

    /** The well is 200 leakage factors away. Its impulse response is exp(−2000/t − 5t) / 4πTt, which peaks at t = 20. */
    @ParameterizedTest
    @ValueSource(doubles = {0.002, 0.03, 0.1, 0.7})
    void aFarWellInALeakyAquiferMeetsTheTolerance(double step) {
        ConvolutionPlan plan = ConvolutionPlan.builder(Kernels.hantush(20_000, 500, 0.01, 20), step)
                .method(Method.exactConstant())
                .build();
        GaussIntegrator rule = new GaussIntegratorFactory().legendre(12, 0, 1);
        double[] weights = new double[(int) (50 / step)];
        Arrays.setAll(
                weights,
                n -> step
                        * rule.integrate(x -> {
                            double t = (n + x) * step;
                            return Math.exp(-2000 / t - 5 * t) / (4 * Math.PI * 500 * t);
                        }));
        Streams.assertHeldInputIsWithinTolerance(plan, weights, 2 * weights.length);
    }
}
