package io.oblivious.kernel;

import static io.oblivious.kernel.KernelAssertions.POINT;
import static io.oblivious.kernel.KernelAssertions.assertClose;
import static io.oblivious.kernel.KernelAssertions.delays;
import static io.oblivious.kernel.KernelAssertions.sumOfTerms;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.hipparchus.complex.Complex;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import samples.OwnKernel;

class KernelAlgebraTest {
    private static final Kernel LAG = s -> s.add(1).reciprocal();

    @Test
    void aLambdaIsOneTermWithoutDelay() {
        assertThat(Kernels.of(LAG).terms()).containsExactly(new Kernel.Term(0, LAG));
    }

    @Test
    void sumsAndProductsAreMultipliedOutByDelay() {
        Kernel kernel = LAG.delayed(2)
                .plus(LAG.scaled(3))
                .times(Kernels.of(s -> s).delayed(2).plus(s -> Complex.ONE));
        Complex shift = POINT.multiply(-2).exp();
        Complex expected =
                shift.add(3).divide(POINT.add(1)).multiply(POINT.multiply(shift).add(1));

        assertThat(delays(kernel)).containsExactly(0, 2, 4);
        assertClose(kernel.at(POINT), expected);
        assertClose(sumOfTerms(kernel, POINT), expected);
    }

    @Test
    void theTermsOfAUsersOwnClassAreKept() {
        Kernel own = new Kernel() {
            @Override
            public Complex at(Complex s) {
                return LAG.at(s).multiply(s.multiply(-3).exp());
            }

            @Override
            public List<Term> terms() {
                return List.of(new Term(3, LAG));
            }
        };
        assertThat(delays(own.delayed(1).plus(LAG))).containsExactly(0, 4);
    }

    @Test
    void delaysThatDifferOnlyByRoundingAreMerged() {
        Kernel kernel = LAG.delayed(0.1).delayed(0.2).plus(LAG.delayed(0.3));

        assertThat(kernel.terms()).hasSize(1);
        assertClose(kernel.terms().get(0).undelayed().at(Complex.ONE), Complex.ONE);
        assertThat(LAG.delayed(1e-20).plus(LAG).plus(LAG.delayed(-0.0)).terms()).hasSize(2);
        assertThat(LAG.delayed(1).plus(LAG.delayed(1 + 1e-13)).terms()).hasSize(2);
    }

    @Test
    void sixtyFourDelaysAreTheLimit() {
        Kernel kernel = LAG;
        for (int bit = 0; bit < 6; bit++) {
            kernel = kernel.plus(kernel.delayed(1 << bit));
        }
        Kernel full = kernel;

        assertThat(full.terms()).hasSize(64);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> full.plus(LAG.delayed(0.5)))
                .withMessageContaining("more than 64 different delays");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> full.times(full))
                .withMessageContaining("more than 64 different delays");
    }

    @Test
    void longChainsAndSharedPartsNeitherOverflowTheStackNorTakeExponentialTime() {
        Kernel chain = LAG;
        for (int i = 1; i < 20_000; i++) {
            chain = chain.plus(LAG);
        }
        Kernel doubled = LAG;
        for (int i = 0; i < 100; i++) {
            doubled = doubled.plus(doubled);
        }
        assertClose(chain.at(Complex.ONE), new Complex(10_000));
        assertClose(doubled.at(Complex.ONE), new Complex(0x1p99));
    }

    @Test
    void aNaNFromALambdaIsNeverHidden() {
        Kernel broken = s -> Complex.NaN;
        Kernel kernel = broken.times(Kernels.diffusion(1, 1)).plus(LAG);

        assertThat(kernel.at(Complex.ONE).isNaN()).isTrue();
        assertThat(kernel.at(new Complex(1e12)).isNaN()).isTrue();
    }

    @ParameterizedTest
    @ValueSource(doubles = {-1, Double.NaN, Double.POSITIVE_INFINITY})
    void aBadDelayIsRefused(double delay) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> LAG.delayed(delay))
                .withMessageStartingWith("delay must");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> new Kernel.Term(delay, LAG))
                .withMessageStartingWith("delay must");
    }

    @Test
    void aFactorMustBeFinite() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> LAG.scaled(Double.NaN))
                .withMessage("factor must be a finite number, but is NaN");
    }

    @Test
    void aCombinationPrintsAsAnExpression() {
        Kernel kernel =
                Kernels.parse("s^-0.5").plus(Kernels.wave2d(1)).scaled(-2).delayed(1e-9);

        assertThat(kernel).hasToString("(s^-0.5 + wave2d(distance=1)) * (-2) * exp(-1e-9*s)");
        assertClose(Kernels.parse(kernel.toString()).at(POINT), kernel.at(POINT));
        assertThat(LAG.scaled(2)).hasToString("own(s) * 2");
    }

    @Test
    void bothKernelsOfTheSampleGiveTheStepResponse() {
        // From mpmath's Talbot inversion at 30 digits.
        double expected = 1.2274024513858883;

        assertThat(OwnKernel.stepResponse(OwnKernel.fromLambda())).isCloseTo(expected, within(1e-8));
        assertThat(OwnKernel.stepResponse(OwnKernel.fromExpression())).isCloseTo(expected, within(1e-8));
        OwnKernel.main(new String[0]);
    }
}
