package io.oblivious;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import io.oblivious.kernel.Kernels;
import io.oblivious.support.Streams;
import org.junit.jupiter.api.Test;

class ConvolverTest {
    /** The running integral, by the trapezoidal rule. */
    private static final ConvolutionPlan INTEGRAL = Streams.plan("1/s", 1, "exact-linear");

    @Test
    void badInputNamesItsStepAndChangesNothing() {
        Convolver convolver = INTEGRAL.newConvolver();
        convolver.next(0, 2);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> convolver.next(1, 2, 3))
                .withMessageContaining("step 1 has 3 stage values, but exact-linear takes 2");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> convolver.next(1, Double.NaN))
                .withMessageContaining("step 1 has NaN at stage 1");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> convolver.process(new double[] {1, 1, Double.POSITIVE_INFINITY, 1}, new double[2]))
                .withMessageContaining("step 2 has Infinity at stage 0");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> convolver.process(new double[3], new double[2]))
                .withMessageContaining("take 4 stage values, but the input has 3");
        assertThat(convolver.steps()).isOne();
        assertThat(convolver.next(2, 4)).isCloseTo(4, within(1e-12));
    }

    @Test
    void anOutputThatOverflowsNamesItsStep() {
        Convolver convolver = INTEGRAL.newConvolver();
        convolver.next(1e308, 1e308);
        assertThatExceptionOfType(ArithmeticException.class)
                .isThrownBy(() -> convolver.next(1e308, 1e308))
                .withMessageContaining("step 1 overflows");
        assertThatExceptionOfType(ArithmeticException.class)
                .isThrownBy(() ->
                        INTEGRAL.newConvolver().process(new double[] {0, 0, 1e308, 1e308, 1e308, 1e308}, new double[3]))
                .withMessageContaining("step 2 overflows");
    }

    @Test
    void oneStageCanBeProcessedInPlace() {
        ConvolutionPlan plan = Streams.plan("s^-0.5", 1, "exact-constant");
        double[] values = Streams.random(1, 1000);
        double[] expected = Streams.run(plan, values);
        plan.newConvolver().process(values, values);
        assertThat(values).isEqualTo(expected);
    }

    @Test
    void theStateGrowsWithTheLogarithmOfTheSteps() {
        ConvolutionPlan plan = ConvolutionPlan.builder(Kernels.wave2d(1), 0.05).build();
        assertThat(plan.levels(0)).isOne();
        assertThat(plan.levels(4_000_000_000L)).isEqualTo(plan.levels(1_000_000_000) + 1);
        assertThat(plan.stateBytes(1_000_000_000)).isLessThan(32_000);

        Convolver convolver = plan.newConvolver();
        convolver.process(new double[3_000_000], new double[1_000_000]);
        // A snapshot holds nearly all of the state, and little else.
        assertThat((double) convolver.snapshot().toBytes().length / plan.stateBytes(1_000_000))
                .isBetween(0.7, 1.1);
    }

    @Test
    void aLagOutsideTheHorizonHasNoWeight() {
        assertThat(INTEGRAL.weight((1L << 53) - 1)).containsExactly(new double[] {0.5, 0.5}, within(1e-9));
        assertThatIllegalArgumentException().isThrownBy(() -> INTEGRAL.weight(-1));
        assertThatIllegalArgumentException().isThrownBy(() -> INTEGRAL.weight(1L << 53));
        assertThatIllegalArgumentException().isThrownBy(() -> INTEGRAL.nodes(99));
    }
}
