package io.oblivious.method;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MethodTest {
    @ParameterizedTest
    @CsvSource({
        "backward-euler, 1, 1",
        "radau-iia-2, 3, 2",
        "radau-iia-3, 5, 3",
        "radau-iia-5, 9, 5",
        "lobatto-iiic-2, 2, 1",
        "lobatto-iiic-3, 4, 2",
        "lobatto-iiic-4, 6, 3"
    })
    void aTableauMeetsItsOrderConditionsAndThePapersAssumptions(String name, int order, int stageOrder) {
        Method method = Method.ofTableau(Method.named(name).tableau());
        double[] c = method.stageTimes();
        for (int i = 0; i < c.length; i++) {
            for (int k = 1; k <= (i == c.length - 1 ? order : stageOrder); k++) {
                double sum = 0;
                for (int j = 0; j < c.length; j++) {
                    sum += method.tableau()[i][j] * Math.pow(c[j], k - 1);
                }
                assertThat(sum).isCloseTo(Math.pow(c[i], k) / k, within(1e-15));
            }
        }
    }

    @Test
    void lobattoIsOfTheFamilyIIIC() {
        assertThat(Method.lobattoIIIC(3).tableau()[0])
                .containsExactly(new double[] {1.0 / 6, -1.0 / 3, 1.0 / 6}, within(1e-15));
        assertThat(Method.lobattoIIIC(3).stageTimes()).startsWith(0).endsWith(1);
    }

    @Test
    void anUnknownNameListsTheKnownOnes() {
        assertThat(Method.named(" Radau-IIA-3")).isSameAs(Method.radauIIA(3));
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Method.radauIIA(4))
                .withMessageContainingAll("radau-iia-4", "radau-iia-5", "exact-cubic");
    }

    @Test
    void anUnusableTableauIsRefusedWithItsCause() {
        refuses(new double[0][], "square");
        refuses(new double[][] {{1, 0}}, "square");
        refuses(new double[][] {{Double.NaN}}, "row 1 sums to NaN");
        refuses(new double[][] {{0.5}}, "not stiffly accurate");
        refuses(new double[][] {{2, 0}, {0.5, 0.5}}, "must lie in [0, 1]");
        refuses(new double[][] {{0, 0}, {0.5, 0.5}}, "singular");
        refuses(new double[][] {{0, 0.5}, {0.5, 0.5}}, "pole in the left half-plane");
        refuses(new double[][] {{0.1, 0}, {0.9, 0.1}}, "|r(iy)|");
    }

    private static void refuses(double[][] a, String cause) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Method.ofTableau(a))
                .withMessageContaining(cause);
    }
}
