package io.oblivious;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.oblivious.kernel.Kernel;
import io.oblivious.kernel.Kernels;
import io.oblivious.method.Method;
import io.oblivious.support.PlainQuadrature;
import io.oblivious.support.Streams;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Every method with every catalogue kernel, on random input, against plain quadrature with all of its history. */
class TolerancePromiseTest {
    private static final double STEP = 0.05;

    /** The rounding of plain quadrature itself, as a share of the gain. */
    private static final double REFERENCE_ROUNDING = 1e-12;

    private static final List<String> CATALOGUE = List.of(
            "fractional_integral(0.5)",
            "fractional_derivative(0.75)",
            "wave2d(1)",
            "wave3d(0.37, damping=0.5)",
            "lossy_line(length=4.91, resistance=1, inductance=1, conductance=0.01, capacitance=1)",
            "diffusion(depth=1.5, diffusivity=0.7)",
            "heat_flux(1200)",
            "line_source(radius=0.2, conductivity=2, diffusivity=0.01)",
            "cylinder_source(radius=0.2, conductivity=2, diffusivity=0.01)",
            "theis(distance=10, transmissivity=500, storativity=1e-4)",
            "hantush(distance=100, transmissivity=500, storativity=0.01, resistance=2000)",
            "gamma_response(gain=680, shape=2.3, scale=15)",
            "zarc(resistance=0.02, tau=3, exponent=0.8)");

    /** Delays of 0.3, 100, 1,000.5, 10^5 and 99,999.26 steps, and sums whose near fields need FFTs. */
    private static final List<String> DELAYED = List.of(
            "wave2d(0.015)",
            "wave2d(5, damping=0.5)",
            "wave3d(50.025, damping=0.02)",
            "wave2d(5000)",
            "lossy_line(length=4999.963, resistance=0.001, inductance=1, conductance=0, capacitance=1)",
            "s^-0.5 - 0.5 * exp(-0.52*s) * s^0.3 + wave2d(130.01)",
            "(1 - exp(-s)) / s");

    static Stream<Arguments> problems() {
        return Method.names().stream()
                .flatMap(method ->
                        Stream.concat(CATALOGUE.stream(), DELAYED.stream()).map(k -> Arguments.of(method, k)));
    }

    /** Each method and each kernel once or twice. */
    static Stream<Arguments> someProblems() {
        List<String> kernels =
                Stream.concat(CATALOGUE.stream(), DELAYED.stream()).toList();
        List<String> methods = List.copyOf(Method.names());
        return IntStream.range(0, kernels.size())
                .mapToObj(i -> Arguments.of(methods.get(i % methods.size()), kernels.get(i)));
    }

    @Tag("slow")
    @ParameterizedTest(name = "{0}, {1}")
    @MethodSource("problems")
    void everyMethodMeetsTheToleranceWithEveryKernel(String method, String expression) {
        everyOutputIsWithinTheTolerance(method, expression);
    }

    @ParameterizedTest(name = "{0}, {1}")
    @MethodSource("someProblems")
    void everyOutputIsWithinTheTolerance(String method, String expression) {
        Kernel kernel = Kernels.parse(expression);
        double delay = kernel.terms().get(kernel.terms().size() - 1).delay() / STEP;
        double[] tolerances = delay <= 100 ? new double[] {1e-4, 1e-9, 1e-12} : new double[] {1e-4, 1e-9};
        check(kernel, Method.named(method), tolerances);
    }

    @Test
    void anOscillatorWithADampingRatioOfThreeTenthsPlans() {
        check(Kernels.parse("1 / (s^2 + 0.6*s + 1)"), Method.radauIIA(3), 1e-4, 1e-9);
    }

    @Test
    void aUsersOwnTableauAndLambdaMeetTheTolerance() {
        double diagonal = 1 - Math.sqrt(0.5);
        Method sdirk = Method.ofTableau(new double[][] {{diagonal, 0}, {1 - diagonal, diagonal}});
        // Written the obvious way, which cancels for large s.
        Kernel cable = s -> s.subtract(s.sqrt().multiply(s.add(1).sqrt())).exp();
        check(cable.delayed(1), sdirk, 1e-4, 1e-9);
    }

    @Test
    void aToleranceThatRoundingPutsOutOfReachIsRefused() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Streams.builder("wave2d(5000)", STEP, "radau-iia-3")
                        .tolerance(1e-12)
                        .build())
                .withMessageContainingAll("out of reach", "rounding", "looser tolerance");
    }

    private static void check(Kernel kernel, Method method, double... tolerances) {
        List<ConvolutionPlan> plans = Arrays.stream(tolerances)
                .mapToObj(tolerance -> ConvolutionPlan.builder(kernel, STEP)
                        .method(method)
                        .tolerance(tolerance)
                        .build())
                .toList();
        // The fourth level has blocks of 4,096 or 2,048 steps, and answers for an input two blocks later at the latest.
        int fourLevels = method.stages() == 1 ? 8500 : 4400;
        int steps =
                plans.stream().mapToInt(ConvolutionPlan::nearFieldSteps).max().orElseThrow() + fourLevels;
        double[] input = Streams.random(steps, steps * method.stages());
        List<double[]> outputs =
                plans.stream().map(plan -> Streams.run(plan, input)).toList();
        PlainQuadrature plain = new PlainQuadrature(kernel, STEP, method, steps);
        double[] worst = new double[plans.size()];
        // A stride that is prime to the blocks meets every place in them.
        for (int n = 0; n < steps; n += n < 200 ? 1 : 7) {
            double expected = plain.output(input, n);
            for (int i = 0; i < worst.length; i++) {
                worst[i] = Math.max(worst[i], Math.abs(outputs.get(i)[n] - expected) / plain.gain(n));
            }
        }
        for (int i = 0; i < worst.length; i++) {
            assertThat(worst[i]).as("error at the tolerance %s", tolerances[i]).isLessThanOrEqualTo(tolerances[i]);
            // The estimate is no bound, but it must not be far too low.
            assertThat(worst[i])
                    .as("error beside the plan's own estimate, at the tolerance %s", tolerances[i])
                    .isLessThanOrEqualTo(2 * plans.get(i).estimatedError() + REFERENCE_ROUNDING);
        }
    }
}
