package io.oblivious.kernel;

import static io.oblivious.kernel.KernelAssertions.assertClose;
import static io.oblivious.kernel.KernelAssertions.delays;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.util.Map;
import org.hipparchus.complex.Complex;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class KernelNamesTest {
    private static final Map<String, Double> NUMBERS = Map.of("lag", 2.0, "K1", 3.0);
    private static final Map<String, Kernel> KERNELS =
            Map.of("g", Kernels.of(Complex::sqrt).delayed(1), "ground", Complex::reciprocal);

    @Test
    void namesStandForNumbersAndForKernelsWithTheirDelays() {
        Kernel kernel = Kernels.parse("g * exp(-lag*s) + heat_flux(K1) / ground", NUMBERS, KERNELS);

        assertThat(delays(kernel)).containsExactly(0, 3);
        assertClose(kernel.at(new Complex(4)), new Complex(2 * Math.exp(-12) + 24));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            2*gruond          | did you mean "ground"?
            Lag*s             | did you mean "lag"?
            G/2               | the names are K1, g, ground, lag, pi, s
            g(s)              | g is no function
            heat_flux(ground) | effusivity must be a constant
            """)
    void aMistakeWithANameIsExplained(String expression, String advice) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Kernels.parse(expression, NUMBERS, KERNELS))
                .withMessageContaining(advice);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            s   | 1   | has a meaning in every expression
            2x  | 1   | cannot be a name
            a-b | 1   | cannot be a name
            g   | 1   | both a number and a kernel
            x   | NaN | x must be a finite number
            """)
    void aBadDefinitionIsRefused(String name, double value, String problem) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Kernels.parse("1", Map.of(name, value), KERNELS))
                .withMessageContaining(problem);
    }
}
