package io.oblivious.equation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.within;

import io.oblivious.kernel.Kernels;
import io.oblivious.method.Method;
import io.oblivious.signal.Reading;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import reactor.core.publisher.Flux;

/** Fixed steps refuse a root that does not continue the solution, and no other. */
class SpuriousRootTest {
    private static void assertFirstStepIsRefused(Flux<Reading> solution, String reason) {
        assertThatExceptionOfType(ArithmeticException.class)
                .isThrownBy(solution::blockFirst)
                .withMessageContainingAll("step 0", "does not continue the solution", reason, "accuracy(1e-6)");
    }

    private static NonlinearEquation logistic() {
        return NonlinearEquation.caputo(0.5, (t, y) -> 5 * y * (1 - y), 0.1);
    }

    @ParameterizedTest
    @CsvSource({"radau-iia-3, 1", "radau-iia-3, 0.5", "radau-iia-2, 1", "backward-euler, 1"})
    void aRootBesideAnUnstableEquilibriumIsRefused(String method, double step) {
        assertFirstStepIsRefused(
                logistic().method(Method.named(method)).horizon(20).solve(step), "grows faster");
    }

    @Test
    void bothCuresWork() {
        assertThat(logistic().accuracy(1e-6).horizon(10).solve(1).blockLast().value())
                .isCloseTo(0.96664, within(1e-5));
        assertThat(logistic().horizon(200).solve(0.05).blockLast().value()).isCloseTo(0.96664, within(1e-5));
    }

    @Test
    void aRootAtAnUnstableFocusIsRefused() {
        // The solution spirals out from the origin to the unit circle.
        NonlinearEquation spiral = NonlinearEquation.caputoSystem(
                1,
                (t, u, result) -> {
                    double growth = 20 * (1 - u[0] * u[0] - u[1] * u[1]);
                    result[0] = growth * u[0] - 30 * u[1];
                    result[1] = growth * u[1] + 30 * u[0];
                },
                new double[] {0.1, 0});
        assertFirstStepIsRefused(spiral.horizon(5).solve(1), "grows faster");
    }

    @Test
    void aLeapIntoAnotherWellIsRefused() {
        // From 1.7 the solution rises to π. Newton's method lands on another odd multiple of π, which is just as
        // stable.
        NonlinearEquation pendulum = NonlinearEquation.caputo(1, (t, y) -> 1e4 * Math.sin(y), 1.7);
        assertFirstStepIsRefused(pendulum.horizon(5).solve(1), "leapt");
        assertThat(pendulum.accuracy(1e-6).solve(1).blockLast().value()).isCloseTo(Math.PI, within(1e-6));
    }

    @Test
    void aStepOverAnUnstableEquilibriumIsRefused() {
        // The solution rises to 1, by y² = 1 / (1 + (1 / y0² − 1) exp(−10 t)). The step's root is −1.007.
        NonlinearEquation wells = NonlinearEquation.caputo(1, (t, y) -> 5 * (y - y * y * y), 0.3053)
                .method(Method.radauIIA(2))
                .horizon(20);
        assertFirstStepIsRefused(wells.solve(1), "cannot cross");
        double exact = 1 / Math.sqrt(1 + (1 / (0.3053 * 0.3053) - 1) * Math.exp(-10));
        assertThat(wells.solve(0.05).blockLast().value()).isCloseTo(exact, within(1e-5));
        assertThat(wells.accuracy(1e-6).solve(1).blockFirst().value()).isCloseTo(exact, within(1e-6));
    }

    @ParameterizedTest
    @ValueSource(doubles = {1, -1})
    void aFallThatOvershootsIntoTheNextWellIsRefused(double sign) {
        // The solution falls to 1. The step's root is 0.12, below the unstable 0.3, and the next ones sink to 0.
        NonlinearEquation population = NonlinearEquation.of(
                Kernels.parse(sign + "/s"), t -> 2.797, (t, y) -> sign * 9.39 * y * (1 - y) * (y - 0.3));
        assertFirstStepIsRefused(population.horizon(5).solve(1), "cannot cross");
    }

    @Test
    void aForcingMayCarryTheSolutionOverAnUnstableEquilibrium() {
        // y′ = 3 + y − y³ rises from −1 to the real root of its right-hand side.
        NonlinearEquation pushed = NonlinearEquation.of(Kernels.parse("1/s"), t -> 3 * t - 1, (t, y) -> y - y * y * y);
        assertThat(pushed.horizon(20).solve(0.5).blockLast().value()).isCloseTo(1.6716998817, within(1e-7));
    }

    @Test
    void aWrongJacobianIsNamedAndTheRightOneCuresIt() {
        NonlinearEquation decay =
                NonlinearEquation.caputo(1, (t, y) -> 100 * (1 - y), 0).horizon(10);
        assertThatExceptionOfType(ArithmeticException.class)
                .isThrownBy(decay.jacobian((t, u, result) -> result[0] = 100).solve(1)::blockFirst)
                .withMessageContaining("check the Jacobian");
        decay.jacobian((t, u, result) -> result[0] = -100);
        assertThat(decay.solve(1).blockLast().value()).isCloseTo(1, within(1e-8));
    }

    @Test
    void robertsonsStiffReactionsPassWithLongSteps() {
        NonlinearEquation reactions = NonlinearEquation.caputoSystem(
                1,
                (t, u, result) -> {
                    result[0] = -0.04 * u[0] + 1e4 * u[1] * u[2];
                    result[2] = 3e7 * u[1] * u[1];
                    result[1] = -result[0] - result[2];
                },
                new double[] {1, 0, 0});
        // From SciPy's Radau solver, with a tolerance of 1e-12.
        assertThat(reactions.horizon(40).solve(1).blockLast().value(0)).isCloseTo(0.7158270687, within(1e-6));
    }

    @Test
    void aStiffSystemThatIsStableOnlyByItsOrderPasses() {
        // The eigenvalues 1e8 (1 ± 2i) lie in the right half-plane, but outside the unstable sector of ±45°.
        NonlinearEquation spiral = NonlinearEquation.caputoSystem(
                0.5,
                (t, u, result) -> {
                    result[0] = 1e8 * (u[0] - 2 * u[1] - t);
                    result[1] = 1e8 * (2 * u[0] + u[1] - 2 * t);
                },
                new double[2]);
        assertThat(spiral.horizon(10).solve(0.1).blockLast().value(0)).isCloseTo(1, within(1e-7));
    }

    @Test
    void aPopulationOfZeroMayBeUnstable() {
        NonlinearEquation species = NonlinearEquation.caputoSystem(
                1,
                (t, u, result) -> {
                    result[0] = -u[0] * u[0];
                    result[1] = 1000 * u[1] * u[0];
                },
                new double[] {1, 0});
        assertThat(species.horizon(10).solve(0.1).blockLast().value(0)).isCloseTo(0.5, within(1e-8));
    }

    @Test
    void aKinkOrAJumpOfTheFieldIsNoLeap() {
        NonlinearEquation contact = NonlinearEquation.caputo(1, (t, y) -> Math.cos(t) - 1e6 * Math.max(0, y - 0.5), 0);
        assertThat(contact.horizon(300).solve(0.3).map(Reading::value).toIterable())
                .hasSize(300)
                .allMatch(y -> y < 0.5001);
        NonlinearEquation faster = NonlinearEquation.caputo(1, (t, y) -> y < 1 ? 1 : 2, 0);
        assertThat(faster.horizon(300).solve(0.01).blockLast().value()).isCloseTo(5, within(0.01));
    }

    @Test
    void aKernelThatDoesNotFallIsNotTakenForFastGrowth() {
        // u = t + 2u, and u = t + u′, whose solution from rest is t + 1 − e^t.
        NonlinearEquation direct = NonlinearEquation.of(Kernels.parse("1"), t -> t, (t, u) -> 2 * u);
        assertThat(direct.horizon(10).solve(0.1).blockLast().value()).isCloseTo(-1, within(1e-9));
        NonlinearEquation derivative = NonlinearEquation.of(Kernels.parse("s"), t -> t, (t, u) -> u);
        assertThat(derivative.horizon(10).solve(0.1).blockLast().value()).isCloseTo(2 - Math.E, within(1e-7));
    }
}
