package samples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.oblivious.method.Method;
import io.oblivious.signal.Interpolation;
import io.oblivious.signal.Reading;
import java.util.function.IntToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EquationSamplesTest {
    @Test
    void abelsEquationHasItsClosedForm() {
        assertThat(AbelEquation.fromFunction().blockLast().value()).isCloseTo(2 / Math.sqrt(Math.PI), within(1e-9));
        assertThat(AbelEquation.fromReadings()
                        .toStream()
                        .mapToDouble(Reading::value)
                        .toArray())
                .containsExactly(new double[] {0, 1, 1, 1, 1}, within(1e-12));
    }

    @Test
    void relaxationKeepsItsDigitsFarIntoTheTail() {
        double worst = FractionalRelaxation.solution()
                .take(100_000)
                .skip(100)
                .map(u -> Math.abs(u.value() / FractionalRelaxation.exact(u.time()) - 1))
                .reduce(Math::max)
                .block();
        assertThat(worst).isLessThan(1e-8);
    }

    @Test
    void theEchoesSettleAtTheInverseOfKAtZero() {
        double[] stage = {4.0 / 3, -2.0 / 3};
        assertThat(MatrixEquation.run())
                .containsExactly(
                        new double[] {stage[0], stage[1], stage[0], stage[1], stage[0], stage[1]}, within(1e-9));
    }

    /** With classical order p and stage order q, inverting s^−μ has the order min(p, q + 1 − μ). */
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "Abel, smooth      | backward-euler | 1",
                "Abel, smooth      | radau-iia-2    | 2.5",
                "Abel, smooth      | radau-iia-3    | 3.5",
                "Abel, g = sqrt t  | radau-iia-3    | 1.5",
                "Abel, g = 1       | radau-iia-2    | 3",
                "damped sphere     | radau-iia-3    | 3",
                "nonlinear, smooth | radau-iia-3    | 4.5",
                "relaxation        | radau-iia-2    | 3"
            })
    void equationsConvergeAtTheOrdersOfTheTheory(String problem, String method, double order) {
        IntToDoubleFunction error =
                EquationOrders.problems(Method.named(method)).get(problem);
        assertThat(EquationOrders.order(error)).isCloseTo(order, within(0.2));
    }

    @ParameterizedTest
    @CsvSource({"hold, exact-constant, 1", "linear, exact-linear, 2", "cubic, radau-iia-3, 3.5"})
    void deconvolvedReadingsConverge(String interpolation, String method, double order) {
        IntToDoubleFunction error = EquationOrders.readings(Interpolation.named(interpolation), Method.named(method));
        assertThat(EquationOrders.order(error)).isCloseTo(order, within(0.2));
    }
}
