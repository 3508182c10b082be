package io.oblivious;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.oblivious.support.PlainQuadrature;
import io.oblivious.support.Streams;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PaperRuleTest {
    @ParameterizedTest(name = "L = {0}, B = {1}")
    @CsvSource({"10, 10, 0.1", "15, 5, 1e-3", "40, 5, 1e-7", "40, 2, 1e-9", "40, 3, 1e-8"})
    void theErrorFallsWithTheNodesAndIsWithinItsEstimate(int nodes, int base, double bound) {
        ConvolutionPlan plan = Streams.builder("wave2d(1)", 0.05, "radau-iia-3")
                .paperRule(new PaperRule(nodes, base, 0.9, 0.6, 0.8))
                .build();
        assertThat(plan.nearFieldSteps()).isEqualTo(25);
        assertThat(plan.nodes(0)).isEqualTo(nodes + 1);

        int steps = 4000;
        double[] input = Streams.random(5, 3 * steps);
        double[] output = Streams.run(plan, input);
        PlainQuadrature plain = new PlainQuadrature(plan.kernel(), plan.step(), plan.method(), steps);
        double worst = 0;
        for (int n = 0; n < steps; n += 7) {
            worst = Math.max(worst, Math.abs(output[n] - plain.output(input, n)) / plain.gain(n));
        }
        assertThat(worst).isLessThan(bound).isLessThan(plan.estimatedError());
    }

    @Test
    void aRuleThatMissesAToleranceThatWasSetIsRefused() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Streams.builder("wave2d(1)", 0.05, "radau-iia-3")
                        .paperRule(new PaperRule(15, 5, 0.9, 0.6, 0.8))
                        .tolerance(1e-9)
                        .build())
                .withMessageContainingAll("paper's rule", "more nodes");
    }

    @Test
    void aRuleThatBreaksDownIsRefused() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Streams.builder("wave2d(1)", 0.001, "backward-euler")
                        .paperRule(new PaperRule(26, 5, 0.98, 0.33, 1))
                        .build())
                .withMessageContaining("paper's rule");
    }

    @Test
    void aStripThatLeavesTheSectorIsRefused() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> new PaperRule(15, 5, 1.2, 0.6, 0.8))
                .withMessageContaining("strip (b) = 0.6");
    }
}
