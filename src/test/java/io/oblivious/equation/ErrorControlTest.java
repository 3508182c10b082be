package io.oblivious.equation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import experiments.EquationAccuracy;
import io.oblivious.kernel.Kernels;
import io.oblivious.signal.Reading;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.hipparchus.special.Gamma;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import reactor.core.publisher.Flux;

@Timeout(600)
class ErrorControlTest {
    private static void assertRows(Flux<Reading> solution, int count, DoubleUnaryOperator exact, double error) {
        assertThat(solution.take(count).collectList().block())
                .hasSize(count)
                .allSatisfy(row -> assertThat(row.value())
                        .as("at t = " + row.time())
                        .isCloseTo(exact.applyAsDouble(row.time()), within(error)));
    }

    /** The rows before a stream fails with these words. */
    private static List<Reading> rowsBeforeFailure(Flux<Reading> solution, String... words) {
        List<Reading> rows = new ArrayList<>();
        assertThatExceptionOfType(ArithmeticException.class)
                .isThrownBy(() -> solution.doOnNext(rows::add).blockLast())
                .withMessageContainingAll(words);
        return rows;
    }

    @Test
    void everyRowAfterASingularStartIsWithinTheAccuracy() {
        for (EquationAccuracy.Case problem :
                List.of(EquationAccuracy.diethelm(0.25), EquationAccuracy.relaxation(0.25, 10_000))) {
            NonlinearEquation equation = NonlinearEquation.caputo(problem.order(), problem.field(), problem.initial());
            assertRows(equation.accuracy(1e-8).solve(1.0 / 1024), 1024, problem.solution(), 1e-8);
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e-30, 1e30})
    void growthFromATinyStartIsRightInAnyUnit(double unit) {
        NonlinearEquation logistic = NonlinearEquation.caputo(1, (t, u) -> 10 * u * (1 - u / unit), 1e-9 * unit);
        assertRows(logistic.accuracy(1e-6).solve(1), 5, t -> unit / (1 + (1e9 - 1) * Math.exp(-10 * t)), 1e-6 * unit);
    }

    @Test
    void anErrorThatTheEquationAmplifiesIsStillWithinTheAccuracy() {
        // u = sin t, and any error grows as e^t.
        NonlinearEquation unstable = NonlinearEquation.caputo(1, (t, u) -> u - Math.sin(t) + Math.cos(t), 0);
        assertRows(unstable.accuracy(1e-4).solve(1), 20, Math::sin, 1e-4);
    }

    @Test
    void anOrderOverOneKeepsItsPhase() {
        NonlinearEquation oscillator = NonlinearEquation.caputo(2, (t, u) -> -u, 1, 0);
        assertRows(oscillator.accuracy(1e-6).solve(10), 10, Math::cos, 1e-6);
    }

    @Test
    void aVeryStiffEquationIsRightBetweenItsSteps() {
        NonlinearEquation stiff = NonlinearEquation.caputo(0.5, (t, u) -> 1e12 * (2 + Math.sin(t) - u * u * u), 0);
        assertRows(stiff.accuracy(1e-8).solve(0.01), 500, t -> Math.cbrt(2 + Math.sin(t)), 1e-8);
    }

    @Test
    void anyKernelAndForcingWillDo() {
        // The transform of u is 1 / (s (1 + K)), for a kernel with a direct part.
        NonlinearEquation knee = NonlinearEquation.of(Kernels.parse("1 + 2/(s+1)"), t -> 1, (t, u) -> -u);
        assertRows(knee.accuracy(1e-8).solve(0.1), 50, t -> (1 + Math.exp(-2 * t)) / 4, 1e-8);
        // The half-integral of u² = t is 4 t^1.5 / (3 √π).
        NonlinearEquation abel = NonlinearEquation.of(
                Kernels.fractionalIntegral(0.5),
                t -> Math.sqrt(t) + 4 * Math.pow(t, 1.5) / (3 * Math.sqrt(Math.PI)),
                (t, u) -> -u * u);
        assertRows(abel.accuracy(1e-8).solve(0.1), 10, Math::sqrt, 1e-8);
    }

    @Test
    void aDelayThatIsNoWholeNumberOfRowsIsFollowed() {
        // u′(t) = −u(t − 1), with u = 0 before time 0 and u(0) = 1.
        NonlinearEquation equation = NonlinearEquation.of(Kernels.parse("exp(-s)/s"), t -> 1, (t, u) -> -u);
        DoubleUnaryOperator exact = t -> {
            double sum = 0;
            for (int k = 0; k <= t; k++) {
                sum += Math.pow(k - t, k) / Gamma.gamma(k + 1);
            }
            return sum;
        };
        assertRows(equation.accuracy(1e-8).solve(0.37), 25, exact, 1e-8);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.5, 0.537})
    void aFieldThatIsSwitchedOnAtARowOrBetweenTwoIsFollowed(double start) {
        NonlinearEquation equation = NonlinearEquation.caputo(0.25, (t, u) -> t >= start ? 1 : 0, 0);
        DoubleUnaryOperator exact = t -> Math.pow(Math.max(0, t - start), 0.25) / Gamma.gamma(1.25);
        assertRows(equation.accuracy(1e-8).solve(0.125), 8, exact, 1e-8);
    }

    @Test
    void aPulseAfterALongCalmIsNotSteppedOver() {
        NonlinearEquation equation = NonlinearEquation.caputo(1, (t, u) -> t > 700.7 && t < 701.9 ? 1 : 0, 1);
        assertRows(equation.accuracy(1e-6).solve(1), 800, t -> 1 + Math.max(0, Math.min(1.2, t - 700.7)), 2e-6);
    }

    @Test
    void aFieldThatJumpsWithTheSolutionIsFollowed() {
        NonlinearEquation equation = NonlinearEquation.caputo(1, (t, u) -> u < 1 ? 2 : 1, 0);
        assertRows(equation.accuracy(1e-8).solve(0.3), 5, t -> Math.min(2 * t, t + 0.5), 2e-8);
    }

    @Test
    void aFieldThatStartsAsMereRoundingIsNotChased() {
        NonlinearEquation equation = NonlinearEquation.caputo(1, (t, u) -> 1 - Math.cos(t), 0);
        assertRows(equation.accuracy(1e-8).solve(0.1), 10, t -> t - Math.sin(t), 1e-9);
    }

    @Test
    void aFieldNeedNotExistBeyondTheRowsThatAreTaken() {
        NonlinearEquation equation = NonlinearEquation.caputo(
                1,
                (t, u) -> {
                    if (t > 10) {
                        throw new IllegalStateException("past the table");
                    }
                    return 1;
                },
                0);
        assertRows(equation.accuracy(1e-6).solve(1), 10, t -> t, 1e-6);
        assertThatExceptionOfType(IllegalStateException.class)
                .isThrownBy(() -> equation.solve(1).blockLast());
    }

    @Test
    void aBlowUpEndsTheStreamAfterTheRowsBeforeIt() {
        Flux<Reading> solution =
                NonlinearEquation.caputo(1, (t, u) -> u * u, 1).accuracy(1e-6).solve(0.095);
        assertThat(rowsBeforeFailure(solution, "cannot be continued past t = ", "blow up"))
                .hasSize(10)
                .allSatisfy(row -> assertThat(row.value() * (1 - row.time())).isCloseTo(1, within(1e-6)));
    }

    @Test
    void aSolutionThatIsCaughtOnAJumpIsAnErrorAndSmoothingCuresIt() {
        Flux<Reading> friction = NonlinearEquation.caputo(1, (t, u) -> -Math.signum(u), 1)
                .accuracy(1e-6)
                .horizon(10)
                .solve(0.3);
        assertThat(rowsBeforeFailure(friction, "jump", "smoothing")).hasSize(3);
        NonlinearEquation smoothed = NonlinearEquation.caputo(1, (t, u) -> -Math.tanh(1e8 * u), 1);
        assertRows(smoothed.accuracy(1e-6).solve(0.3), 10, t -> Math.max(0, 1 - t), 1e-6);
    }

    @Test
    @Tag("slow")
    void anAccuracyThatCannotBeReachedIsAnErrorAndALooserOneGoesFurther() {
        NonlinearEquation unstable = NonlinearEquation.caputo(1, (t, u) -> u - Math.sin(t) + Math.cos(t), 0);
        List<Reading> rows = rowsBeforeFailure(unstable.accuracy(1e-9).solve(1), "cannot be reached", "looser");
        assertThat(rows).allSatisfy(row -> assertThat(row.value()).isCloseTo(Math.sin(row.time()), within(1e-8)));
        assertRows(unstable.accuracy(1e-4).solve(1), rows.size() + 5, Math::sin, 1e-4);
    }

    @Test
    @Tag("slow")
    void aNoisyFieldIsAnErrorAndALooserAccuracyCuresIt() {
        NonlinearEquation noisy = NonlinearEquation.caputo(0.5, (t, u) -> 1 + 1e-5 * Math.sin(1e15 * t), 0);
        rowsBeforeFailure(noisy.accuracy(1e-10).horizon(2).solve(1), "cannot be reached", "noisy", "looser");
        assertRows(noisy.accuracy(1e-3).solve(1), 2, t -> 2 * Math.sqrt(t / Math.PI), 1e-3);
    }

    @Test
    void aKernelThatDifferentiatesIsRefusedAndFixedStepsSolveIt() {
        NonlinearEquation equation = NonlinearEquation.of(Kernels.parse("s"), t -> 1, (t, u) -> -u);
        assertRows(equation.horizon(10).solve(0.1), 10, t -> 1 - Math.exp(-t), 1e-8);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> equation.accuracy(1e-6).solve(0.1))
                .withMessageContainingAll("as a derivative does", "fixed steps");
    }

    @Test
    void aStartThatIsTooFastForTheShortestStepIsAnErrorAndAShorterStepCuresIt() {
        // The growth is over by t = 1e-32.
        NonlinearEquation logistic =
                NonlinearEquation.caputo(0.25, (t, u) -> 1e9 * u * (1 - u), 0.1).accuracy(1e-4);
        assertThat(rowsBeforeFailure(logistic.solve(1), "past t = 0.0", "use a shorter step"))
                .isEmpty();
        assertRows(logistic.solve(1e-12), 2, t -> 1, 1e-4);
    }

    /** u = 1 − cos t. Rounding loses the phase of the kernel's undamped pole after t = 4.5e6, by default. */
    private static NonlinearEquation ringing() {
        return NonlinearEquation.of(Kernels.parse("1/(s^2+1)"), t -> 0, (t, u) -> 1)
                .accuracy(1e-6);
    }

    @Test
    void aFirstRowBeyondTheKernelsRangeIsRefusedAndBothCuresWork() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> ringing().solve(1e8))
                .withMessageContainingAll("only up to t = 4503599", "looser accuracy and a looser tolerance", "below");
        assertRows(ringing().accuracy(1e-4).tolerance(1e-6).solve(1e8), 1, t -> 1 - Math.cos(t), 1e-4);
        assertRows(ringing().solve(4e6), 1, t -> 1 - Math.cos(t), 1e-6);
    }

    @Test
    void aStreamThatOutlivesTheKernelsRangeIsAnErrorAndBothCuresWork() {
        assertThat(rowsBeforeFailure(ringing().solve(1e6), "looser accuracy and tolerance", "horizon of 4 rows"))
                .hasSize(4);
        assertThat(ringing().horizon(4).solve(1e6).count().block()).isEqualTo(4);
        assertRows(ringing().accuracy(1e-4).tolerance(1e-6).solve(1e6), 10, t -> 1 - Math.cos(t), 1e-4);
    }

    @Test
    @Tag("slow")
    void aKernelThatOverflowsAtShortTimesIsRefusedAndBothCuresWork() {
        // With tanh(√s) / √s, which is 1 at s = 0, u = 1 − K u settles on ½, faster than exp(−4 t).
        NonlinearEquation overflows = NonlinearEquation.of(
                        s -> s.sqrt().sinh().divide(s.sqrt().cosh()).divide(s.sqrt()), t -> 1, (t, u) -> -u)
                .accuracy(1e-4);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> overflows.solve(10))
                .withMessageContainingAll("neither overflows", "a step of at least 10000");
        assertRows(overflows.solve(10_000), 1, t -> 0.5, 1e-4);
        NonlinearEquation rewritten =
                NonlinearEquation.of(Kernels.parse("tanh(sqrt(s))/sqrt(s)"), t -> 1, (t, u) -> -u);
        assertRows(rewritten.accuracy(1e-4).solve(10), 1, t -> 0.5, 1e-4);
    }

    @Test
    @Tag("slow")
    void aSolutionThatDoesTooMuchBetweenRowsIsAnErrorAndAShorterStepCuresIt() {
        NonlinearEquation busy =
                NonlinearEquation.caputo(1, (t, u) -> Math.cos(t), 0).accuracy(1e-8);
        rowsBeforeFailure(busy.solve(8000), "steps were tried", "use a shorter step");
        assertRows(busy.solve(1000), 8, Math::sin, 1e-8);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, -1, 1e-11, 0.1, Double.NaN})
    void anAccuracyOutOfRangeIsRefused(double accuracy) {
        NonlinearEquation equation = NonlinearEquation.caputo(0.5, (t, u) -> -u, 1);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> equation.accuracy(accuracy).solve(1))
                .withMessageContainingAll("accuracy", "from 1e-10 to 1e-2");
    }
}
