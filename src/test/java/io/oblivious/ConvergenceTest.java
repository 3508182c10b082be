package io.oblivious;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.oblivious.support.Streams;
import org.hipparchus.special.Gamma;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * For K = s^μ, a Runge-Kutta method of order p and stage order q converges with min(p, q + 1 − μ) (Lubich and
 * Ostermann, 1993). An exact method of degree k has min(k + 1, k + 1 − μ), and the midpoint gains up to one more.
 */
class ConvergenceTest {
    @ParameterizedTest(name = "{0}, s^{1}: order {2}")
    @CsvSource({
        "backward-euler, -0.5, 1,   512",
        "backward-euler,  0.5, 1,   512",
        "radau-iia-2,    -0.5, 3,   512",
        "radau-iia-2,     0.5, 2.5, 512",
        "radau-iia-3,    -0.5, 4.5, 64",
        "radau-iia-3,     0.5, 3.5, 128",
        "radau-iia-5,    -0.5, 6.5, 8",
        "radau-iia-5,     0.5, 5.5, 16",
        "lobatto-iiic-2, -0.5, 2,   2048",
        "lobatto-iiic-2,  0.5, 1.5, 2048",
        "lobatto-iiic-3, -0.5, 3.5, 256",
        "lobatto-iiic-3,  0.5, 2.5, 256",
        "lobatto-iiic-4, -0.5, 4.5, 64",
        "lobatto-iiic-4,  0.5, 3.5, 128",
        "exact-constant, -0.5, 1.5, 2048",
        "exact-constant,  0.5, 0.5, 2048",
        "exact-linear,   -0.5, 2,   512",
        "exact-linear,    0.5, 1.5, 512",
        "exact-cubic,    -0.5, 4,   128",
        "exact-cubic,     0.5, 3.5, 128"
    })
    void theOrderAgreesWithTheTheory(String method, double power, double order, int steps) {
        double measured = Math.log(error(method, power, steps) / error(method, power, 2 * steps)) / Math.log(2);
        assertThat(measured).isCloseTo(order, within(0.15));
    }

    /** The error at t = 1 for the input t^8. */
    private static double error(String method, double power, int steps) {
        ConvolutionPlan plan = Streams.builder("s^" + power, 1.0 / steps, method)
                .tolerance(1e-12)
                .horizon(steps)
                .build();
        double exact = Gamma.gamma(9) / Gamma.gamma(9 - power);
        return Math.abs(Streams.run(plan, steps, t -> Math.pow(t, 8))[steps - 1] - exact);
    }
}
