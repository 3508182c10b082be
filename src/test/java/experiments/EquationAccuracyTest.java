package experiments;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.hipparchus.special.Erf;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class EquationAccuracyTest {
    @Test
    void theReferenceHasTheClosedFormOfOrderOneHalf() {
        for (double t : new double[] {1e-3, 1, 30}) {
            assertThat(EquationAccuracy.mittagLeffler(0.5, t))
                    .isCloseTo(Math.exp(t) * Erf.erfc(Math.sqrt(t)), within(1e-13));
        }
    }

    @Tag("slow")
    @ParameterizedTest
    @ValueSource(doubles = {0.25, 0.5, 0.8})
    void everyRowIsWithinTheAccuracy(double order) {
        for (EquationAccuracy.Case problem : EquationAccuracy.cases(order)) {
            for (double accuracy : new double[] {1e-4, 1e-6, 1e-8}) {
                assertThat(EquationAccuracy.measure(problem, accuracy).error())
                        .as(problem.name())
                        .isLessThan(accuracy);
            }
        }
    }
}
