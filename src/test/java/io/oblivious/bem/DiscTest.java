package io.oblivious.bem;

import static experiments.ScatteringAccuracy.PULSE;
import static experiments.ScatteringAccuracy.disc;
import static experiments.ScatteringAccuracy.discErrors;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.Arrays;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import samples.Scattering;

/** The paper's disc, against the solution of the continuous problem. */
class DiscTest {
    @Test
    void aHundredElementsGiveTheFieldToTwoThousandths() throws IOException {
        assertThat(discErrors(disc(100, 0, 0.1), 0)[1]).isLessThan(2e-3);
        assertThat(discErrors(Scattering.waves().collectList().block(), 0.5)[1]).isLessThan(2e-3);
    }

    @Tag("slow")
    @ParameterizedTest
    @ValueSource(doubles = {0, 0.5})
    void densityAndFieldConvergeAtSecondOrder(double damping) throws IOException {
        double[] coarse = discErrors(disc(24, damping, 0.1), damping);
        double[] fine = discErrors(disc(48, damping, 0.1), damping);
        assertThat(coarse[0] / fine[0]).isBetween(3.7, 4.3);
        assertThat(coarse[1] / fine[1]).isBetween(3.7, 4.3);
    }

    @Tag("slow")
    @Test
    void aLongRunStaysBoundedOnAFewHundredEvaluations() {
        ScatteringPlan plan = ScatteringPlan.builder(Boundary.disc(), 8, 0.1).build();
        double early = largestDensity(plan, 400, 2000);
        // The interior's resonances ring on in the density, and the method damps them but slightly.
        assertThat(largestDensity(plan, 30_000, 32_000)).isBetween(0.5 * early, early);
        assertThat(plan.evaluations()).isBetween(100L, 500L);
    }

    private static double largestDensity(ScatteringPlan plan, int from, int to) {
        return plan.scatter(PULSE)
                .take(to)
                .skip(from)
                .flatMapIterable(wave -> Arrays.stream(wave.density()).boxed().toList())
                .map(Math::abs)
                .reduce(Math::max)
                .block();
    }
}
