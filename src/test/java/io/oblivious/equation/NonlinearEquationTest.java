package io.oblivious.equation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import io.oblivious.kernel.Kernels;
import io.oblivious.method.Method;
import io.oblivious.signal.Reading;
import java.util.concurrent.atomic.AtomicInteger;
import org.hipparchus.special.Gamma;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import reactor.core.publisher.Flux;
import reactor.test.StepVerifier;

class NonlinearEquationTest {
    private static Reading last(NonlinearEquation equation, double step, int steps) {
        return equation.horizon(steps).solve(step).blockLast();
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e-30, 1, 1e30})
    void logisticGrowthIsRightInAnyUnit(double unit) {
        NonlinearEquation equation =
                NonlinearEquation.of(Kernels.fractionalIntegral(1), t -> 0.1 * unit, (t, u) -> u * (1 - u / unit));
        assertThat(last(equation, 0.02, 250).value() / unit).isCloseTo(1 / (1 + 9 * Math.exp(-5)), within(1e-9));
    }

    @Test
    void aSystemGivesTheSameWithItsJacobianAsWithout() {
        // u = (t^4, t^5).
        double first = 24 / Gamma.gamma(4.3);
        double second = 120 / Gamma.gamma(5.3);
        NonlinearEquation equation = NonlinearEquation.caputoSystem(
                0.7,
                (t, u, result) -> {
                    result[0] = first * Math.pow(t, 3.3) + 30 * (Math.pow(t, 9) - u[0] * u[1]);
                    result[1] = second * Math.pow(t, 4.3) + Math.sin(u[0]) - Math.sin(Math.pow(t, 4));
                },
                new double[2]);
        Reading differenced = last(equation, 1.0 / 256, 256);
        AtomicInteger calls = new AtomicInteger();
        equation.jacobian((t, u, result) -> {
            calls.incrementAndGet();
            result[0] = -30 * u[1];
            result[1] = -30 * u[0];
            result[2] = Math.cos(u[0]);
        });
        Reading exact = last(equation, 1.0 / 256, 256);
        assertThat(calls.get()).isBetween(3, 6 * 256);
        for (int i = 0; i < 2; i++) {
            assertThat(exact.value(i)).isCloseTo(1, within(1e-9)).isCloseTo(differenced.value(i), within(1e-13));
        }
    }

    @Test
    void anOrderOverOneTakesInitialDerivatives() {
        assertThat(last(NonlinearEquation.caputo(2, (t, u) -> -u, 1, 2), 0.01, 300)
                        .value())
                .isCloseTo(Math.cos(3) + 2 * Math.sin(3), within(1e-8));
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void eachUnknownMayHaveItsOwnOrder(boolean withAccuracy) {
        // u = (1 + 2t + t^5, 3 + t^4).
        double first = 120 / Gamma.gamma(4.5);
        double second = 24 / Gamma.gamma(4.7);
        NonlinearEquation equation = NonlinearEquation.caputoSystem(
                new double[] {1.5, 0.3},
                (t, u, result) -> {
                    double slack = (1 + 2 * t + Math.pow(t, 5)) * (3 + Math.pow(t, 4)) - u[0] * u[1];
                    result[0] = first * Math.pow(t, 3.5) + slack;
                    result[1] = second * Math.pow(t, 3.7) + slack;
                },
                new double[] {1, 3},
                new double[] {2, 0});
        Reading end = withAccuracy ? last(equation.accuracy(1e-8), 0.5, 2) : last(equation, 1.0 / 256, 256);
        assertThat(end.value(0)).isCloseTo(4, within(4e-8));
        assertThat(end.value(1)).isCloseTo(4, within(4e-8));
    }

    @Test
    void initialValuesMustFitTheOrders() {
        NonlinearEquation.Field field = (t, u, result) -> {};
        double[] orders = {1.5, 0.3};
        double[] ones = {1, 1};
        assertThatIllegalArgumentException()
                .isThrownBy(() -> NonlinearEquation.caputoSystem(orders, field, ones))
                .withMessageContaining("takes 2 initial values");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> NonlinearEquation.caputoSystem(orders, field, ones, ones))
                .withMessageContainingAll("unknown 1 has the order 0.3", "give 0");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> NonlinearEquation.caputoSystem(new double[] {0.5}, field, ones))
                .withMessageContaining("must be 1 finite numbers");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> NonlinearEquation.caputoSystem(new double[] {0.5, -1}, field, ones))
                .withMessageContaining("the order is -1.0");
    }

    @Test
    void aVeryStiffEquationFollowsItsSlowSolution() {
        NonlinearEquation equation = NonlinearEquation.caputo(0.5, (t, u) -> 1e10 * (2 + Math.sin(t) - u * u * u), 0);
        assertThat(last(equation, 0.1, 1000).value()).isCloseTo(Math.cbrt(2 + Math.sin(100)), within(1e-9));
    }

    @Test
    void aKernelWithADelayMakesADelayEquation() {
        // u'(t) = -u(t - 1), with u = 0 before time 0 and u(0) = 1.
        NonlinearEquation equation = NonlinearEquation.of(Kernels.parse("exp(-s)/s"), t -> 1, (t, u) -> -u);
        assertThat(last(equation, 0.01, 350).value()).isCloseTo(1 - 2.5 + 1.5 * 1.5 / 2 - 0.125 / 6, within(1e-7));
    }

    @Test
    void aBlowUpIsAnErrorThatNamesItsStep() {
        // u = 1 / (1 - t).
        Flux<Reading> solution =
                NonlinearEquation.caputo(1, (t, u) -> u * u, 1).horizon(100).solve(0.095);
        StepVerifier.create(solution)
                .expectNextCount(10)
                .verifyErrorSatisfies(error -> assertThat(error)
                        .isInstanceOf(ArithmeticException.class)
                        .hasMessageContaining("Newton's method fails at step 10, which ends at t = 1.04"));
    }

    @Test
    void aFieldThatIsNotFiniteIsAnErrorThatNamesItsStep() {
        Flux<Reading> solution = NonlinearEquation.caputo(0.5, (t, u) -> Math.sqrt(2.5 - t), 0)
                .horizon(100)
                .solve(1);
        for (int subscription = 0; subscription < 2; subscription++) {
            StepVerifier.create(solution)
                    .expectNextCount(2)
                    .verifyErrorSatisfies(error -> assertThat(error).hasMessageContainingAll("step 2", "NaN"));
        }
    }

    @Test
    void badSettingsAreRefusedAtOnce() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> NonlinearEquation.caputo(1.5, (t, u) -> u, 1))
                .withMessageContaining("takes 2 initial values");
        assertThatIllegalArgumentException().isThrownBy(() -> NonlinearEquation.caputo(0, (t, u) -> u));
        assertThatIllegalArgumentException().isThrownBy(() -> NonlinearEquation.caputo(1, (t, u) -> u, Double.NaN));
        NonlinearEquation equation = NonlinearEquation.caputo(0.5, (t, u) -> u, 1);
        assertThatIllegalArgumentException().isThrownBy(() -> equation.solve(-1));
        assertThatIllegalArgumentException()
                .isThrownBy(() -> equation.method(Method.exactLinear()).solve(1))
                .withMessageContaining("use a Runge-Kutta method");
    }
}
