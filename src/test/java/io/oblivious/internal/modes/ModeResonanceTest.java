package io.oblivious.internal.modes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.oblivious.kernel.Kernel;
import io.oblivious.kernel.Kernels;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.hipparchus.complex.Complex;
import org.hipparchus.special.Gamma;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Kernels that ring or rise steeply, which no ladder of real poles serves. */
class ModeResonanceTest {
    private static ModeStream start(Kernel kernel) {
        return ModePlan.of(kernel, 1e-9, TimeRange.DEFAULT).start();
    }

    /** The values are closed forms, or inverse Laplace transforms in high precision. */
    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "500/(s*(s+5)*(s+10)+500); 10; 1.0048041077",
                "60/((s+1)*(s+2)*(s+3)+60); 10; 0.65470617887",
                "1/(s^2+0.05*s^1.5+1); 30; 1.2264157219",
                "1/(s^2+1); 1e6; 0.0632478725",
                "exp(-5*s)/(s^2+1); 1000005; 0.0632478725",
                "s^-0.5 + 0.3*s/(s^2+4); 1e6; 1128.28080995",
                "gamma_response(1,100,10); 1000; 0.513298798279",
                "coth(sqrt(200*s))/sqrt(200*s); 1; 0.07978845608",
                "tanh(sqrt(2500*s))/(sqrt(2500*s)-tanh(sqrt(2500*s))); 1000; 1.3999692115"
            })
    void aStepGivesItsKnownResponse(String kernel, double time, double expected) {
        ModeStream stream = start(Kernels.parse(kernel));
        double output = 0;
        for (int i = 0; i < 1000; i++) {
            output = stream.advance(time / 1000, 1, 0, 0, 0);
        }
        assertThat(output).isCloseTo(expected, within(2e-9 * Math.max(1, expected)));
    }

    @Test
    void anUndampedPoleLimitsTheSpanToWhatItsPhaseAllows() {
        TimeRange range = ModePlan.of(Kernels.parse("1/(s^2+1)"), 1e-12, TimeRange.DEFAULT)
                .range();
        assertThat(range.resolution()).isEqualTo(TimeRange.DEFAULT.resolution());
        assertThat(range.span()).isBetween(1e3, 1e4);
    }

    @Test
    void aResonanceFasterThanTheResolutionStillRings() {
        ModePlan plan = ModePlan.of(Kernels.parse("1e6/(s^2+1e6)"), 1e-9, new TimeRange(1, 100));
        assertThat(plan.start().advance(3, 1, 0, 0, 0)).isCloseTo(1 - Math.cos(3000), within(1e-9));
    }

    @Test
    void aResonanceFarBelowTheToleranceIsKeptSinceItsEffectGrows() {
        ModePlan plan = ModePlan.of(Kernels.parse("1 + 1e-7/(s^2+1)"), 1e-4, TimeRange.DEFAULT);
        assertThat(plan.start().advance(3, 1, 0, 0, 0) - 1).isCloseTo(1e-7 * (1 - Math.cos(3)), within(1e-10));
    }

    @Test
    void aRepeatedResonanceHasItsClosedForm() {
        // The impulse response of 1/((s + a)² + 1)² is exp(−a t) (sin t − t cos t) / 2.
        double output = start(Kernels.parse("s/((s+0.05)^2+1)^2")).advance(20, 1, 0, 0, 0);
        assertThat(output).isCloseTo(Math.exp(-1) * (Math.sin(20) - 20 * Math.cos(20)) / 2, within(1e-8));
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3, 4, 5, 6})
    void aRandomStableRationalKernelMeetsItsPartialFractions(long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        List<Complex> poles = new ArrayList<>();
        double scale = Math.pow(10, random.nextDouble(-3, 3));
        for (int pairs = 1 + (int) (seed % 6); pairs > 0; pairs--) {
            double damping = random.nextInt(5) == 0 ? 0 : Math.pow(random.nextDouble(), 1 + random.nextInt(3));
            double size = scale * Math.pow(10, random.nextDouble(-1.5, 1.5));
            Complex pole = new Complex(-damping, Math.sqrt(1 - damping * damping)).multiply(size);
            poles.addAll(List.of(pole, pole.conjugate()));
        }
        ModeStream stream = start(s -> allPole(poles, s, -1));
        double time = 0;
        for (double length = 0.01 / scale; length < 300 / scale; length *= 1.7) {
            time += length;
            // The step response is 1 − Σ exp(p t) × the other factors at p.
            Complex expected = Complex.ONE;
            double gain = 1;
            for (int k = 0; k < poles.size(); k++) {
                Complex residue = allPole(poles, poles.get(k), k);
                expected = expected.subtract(
                        residue.multiply(poles.get(k).multiply(time).exp()));
                gain = Math.max(gain, expected.norm());
            }
            assertThat(stream.advance(length, 1, 0, 0, 0)).isCloseTo(expected.getReal(), within(1e-9 * gain));
        }
    }

    /** The product of 1 / (1 − s/p) over the poles, but for one. */
    private static Complex allPole(List<Complex> poles, Complex s, int without) {
        Complex product = Complex.ONE;
        for (int k = 0; k < poles.size(); k++) {
            product = k == without
                    ? product
                    : product.multiply(poles.get(k).divide(poles.get(k).subtract(s)));
        }
        return product;
    }

    @Tag("slow")
    @Test
    void manyMoreRandomRationalKernelsDo() {
        for (long seed = 7; seed < 100; seed++) {
            aRandomStableRationalKernelMeetsItsPartialFractions(seed);
        }
    }

    @Tag("slow")
    @ParameterizedTest
    @ValueSource(doubles = {0.1, 0.5, 1, 2, 3, 4.5, 6, 8, 10, 12.5, 16, 20, 30, 50, 75, 140, 200})
    void aGammaResponseOfAnyShapeIsTheIncompleteGammaFunction(double shape) {
        double scale = 86400 / Math.pow(shape, 3);
        ModeStream stream = start(Kernels.gammaResponse(1, shape, scale));
        double time = 0;
        for (double length = scale / 100; time < 10 * shape * scale; length *= 1.1) {
            time += length;
            assertThat(stream.advance(length, 1, 0, 0, 0))
                    .isCloseTo(Gamma.regularizedGammaP(shape, time / scale), within(1e-9));
        }
    }

    @Test
    void aFarWellInALeakyAquiferHasItsKnownDrawdown() {
        // At t = r S √(c/T) / 2, Hantush's well function is K0(r/B): half of its final value. Here r/B = 30.
        Kernel kernel = Kernels.hantush(3000, 100, 1e-4, 100);
        double steady = kernel.at(Complex.ZERO).getReal();
        assertThat(start(kernel).advance(0.15, 1, 0, 0, 0)).isCloseTo(steady / 2, within(1e-9 * steady));
    }
}
