package experiments;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.oblivious.method.Method;
import io.oblivious.signal.Interpolation;
import java.util.function.IntToDoubleFunction;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EquationOrdersTest {
    /** With classical order p and stage order q, inverting s^−μ has the order min(p, q + 1 − μ). */
    @Tag("slow")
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
