package io.oblivious;

import static io.oblivious.support.Streams.plan;
import static io.oblivious.support.Streams.run;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.oblivious.support.Streams;
import java.util.Arrays;
import org.hipparchus.special.Erf;
import org.hipparchus.util.CombinatoricsUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Inputs on which tools of this kind tend to go wrong, with the values of the continuous problem. */
class KnownAnswersTest {
    @ParameterizedTest(name = "{0} at h = {1}, after {2} steps")
    @CsvSource(
            delimiter = '|',
            value = {
                "s^-0.5                                | 1     | 1000000 | 1128.3791671",
                "s^0.1                                 | 1     | 1000000 | 0.235056987196",
                "line_source(0.2, 2, 1e-6)             | 1     | 3600    | 6.90146305e-4",
                "line_source(0.2, 2, 1e-6)             | 1     | 86400   | 0.0673091313",
                "line_source(1e-4, 2, 1e-6)            | 1e-3  | 1000    | 0.215525527887",
                "line_source(0.1, 2, 1e-6)             | 1e3   | 1000    | 0.215525527887",
                "line_source(100, 2, 1e-6)             | 1e9   | 1000    | 0.215525527887",
                "K0(sqrt(s)) / (sqrt(s) * K1(sqrt(s))) | 1e-7  | 10      | 1.127879449e-3",
                "K0(sqrt(s)) / (sqrt(s) * K1(sqrt(s))) | 1e-7  | 100000  | 0.108102616",
                "lossy_line(1, 1, 1, 0, 1)             | 0.01  | 200     | 0.668491673",
                "lossy_line(1, 1, 1, 0, 1)             | 0.01  | 1000    | 0.827412302",
                "lossy_line(1, 1, 1, 0, 1)             | 0.02666666666666667 | 75  | 0.668491673",
                "lossy_line(1, 1, 1, 0, 1)             | 0.02666666666666667 | 375 | 0.827412302"
            })
    void theResponseToAStepIsRight(String kernel, double step, int steps, double expected) {
        for (String method : new String[] {"exact-constant", "exact-linear", "exact-cubic"}) {
            double[] output = run(plan(kernel, step, method), steps, t -> 1);
            assertThat(output[steps - 1]).as(method).isCloseTo(expected, withinPercentage(5e-7));
        }
    }

    @ParameterizedTest
    @CsvSource({"1e-12, 0.0172614588068", "1e-3, 1.08912442106", "1e6, 68.7191052519"})
    void theErrorDoesNotDependOnTheSizeOfTheStep(double step, double expected) {
        assertThat(run(plan("s^0.8", step, "exact-linear"), 1000, t -> t)[999])
                .isCloseTo(expected, withinPercentage(1e-7));
    }

    @Test
    void aWellIsRightJustAfterItsPumpStops() {
        double[] pumping = new double[1200];
        Arrays.fill(pumping, 0, 600, 1000);
        double[] drawdown = run(plan("theis(10, 500, 1e-4)", 1.0 / 1440, "exact-constant"), pumping);
        assertThat(new double[] {drawdown[599], drawdown[600], drawdown[1199]})
                .containsExactly(new double[] {1.71145680376, 1.01722606311, 0.110316845151}, within(1e-9));
    }

    @Test
    void aQuotientOfBesselFunctionsRisesAcrossEveryBlock() {
        double[] output = run(plan("K0(sqrt(s))/(sqrt(s)*K1(sqrt(s)))", 1e-7, "exact-constant"), 100_000, t -> 1);
        assertThat(output).isSorted().doesNotHaveDuplicates();
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.01, 2.0 / 75})
    void nothingArrivesBeforeADelay(double step) {
        double[] output = run(plan("lossy_line(1, 1, 1, 0, 1)", step, "exact-linear"), 110, t -> 1);
        int before = (int) (1 / step);
        assertThat(Arrays.copyOf(output, before)).containsOnly(0);
        assertThat(output[before]).isGreaterThan(Math.exp(-0.5));
    }

    @ParameterizedTest
    @ValueSource(doubles = {300, 700, 1200, 2400})
    void heatThatTakesManyLevelsToArriveIsRight(double depth) {
        int steps = 1_000_000;
        for (String method : new String[] {"radau-iia-3", "exact-constant"}) {
            double[] output = run(plan("diffusion(" + depth + ", 1)", 1, method), steps, t -> 1);
            for (int n = 1; n <= steps; n *= 10) {
                assertThat(output[n - 1]).isCloseTo(Erf.erfc(depth / 2 / Math.sqrt(n)), within(1e-9));
            }
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {3, 4, 6})
    void aSteepPowerIsNotJudgedByHowLargeItWillGrow(int order) {
        double[] output = run(plan("s^-" + order, 1, "exact-constant"), 100_000, t -> 1);
        for (int n = 1000; n <= output.length; n *= 10) {
            double size = Math.pow(n, order);
            // The promise is relative to K(1 / t), which is order! times the output.
            assertThat(output[n - 1]).isCloseTo(size / CombinatoricsUtils.factorialDouble(order), within(1e-9 * size));
        }
    }

    @ParameterizedTest
    @CsvSource({"3, 1e-3, 1e-3", "4, 1e-6, 1e-4", "5, 1e-9, 1e-6", "6, 1e-9, 1e-4"})
    void aSteepPowerHasDigitsFromItsFirstStep(int order, double tolerance, double relative) {
        ConvolutionPlan plan = Streams.builder("s^-" + order, 1, "exact-constant")
                .tolerance(tolerance)
                .build();
        double[] output = run(plan, 3000, t -> 1);
        for (int n = 1; n <= output.length; n++) {
            double expected = Math.pow(n, order) / CombinatoricsUtils.factorialDouble(order);
            assertThat(output[n - 1]).isCloseTo(expected, within(relative * expected));
        }
    }

    @Test
    void aDelayThatRoundsToJustUnderAWholeStepIsWhole() {
        assertThat(run(plan("exp(-0.3*s)", 0.1, "exact-constant"), new double[] {1, 2, 3, 4, 5}))
                .containsExactly(0, 0, 0, 1, 2);
    }

    @ParameterizedTest
    @ValueSource(ints = {10, 5000})
    void aMovingAverageDoesNotDrift(int window) {
        double[] input = Streams.random(1, 1_000_000);
        double[] output = run(plan("(1 - exp(-s)) / s", 1.0 / window, "exact-constant"), input);
        double expected =
                Arrays.stream(input, input.length - window, input.length).sum() / window;
        assertThat(output[input.length - 1]).isCloseTo(expected, within(1e-9));
    }

    @Test
    void theLongestDelayWorks() {
        int delay = 1 << 22;
        double[] output = run(plan("exp(-" + delay + "*s) / sqrt(s)", 1, "exact-constant"), delay + 10_000, t -> 1);
        assertThat(output[delay - 1]).isZero();
        assertThat(output[delay + 9999]).isCloseTo(200 / Math.sqrt(Math.PI), withinPercentage(1e-7));
    }
}
