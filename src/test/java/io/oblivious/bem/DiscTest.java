package io.oblivious.bem;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import samples.Scattering;

/** The paper's disc, against the solution of the continuous problem. */
class DiscTest {
    static final BoundaryData PULSE = (t, x, y) -> t * t * t * t * Math.exp(-2 * t);

    private static final int DENSITY = 2;
    private static final int FIELD = 3;

    private static List<Wave> solve(int elements, double damping) {
        return ScatteringPlan.builder(Boundary.disc(), elements, 0.1)
                .damping(damping)
                .probes(List.of(new Point(2, 0)))
                .tolerance(1e-6)
                .horizon(400)
                .build()
                .scatter(PULSE)
                .collectList()
                .block();
    }

    /** The largest error as a share of the peak. */
    private static double error(List<Wave> waves, double damping, int column) throws IOException {
        ToDoubleFunction<Wave> value = wave -> column == FIELD ? wave.field()[0] : wave.density()[0];
        try (InputStream in = DiscTest.class.getResourceAsStream("disc.csv")) {
            List<double[]> rows = new String(in.readAllBytes(), StandardCharsets.UTF_8)
                    .lines()
                    .skip(1)
                    .map(line -> Arrays.stream(line.split(",", -1))
                            .mapToDouble(Double::parseDouble)
                            .toArray())
                    .filter(row -> row[0] == damping)
                    .toList();
            double peak = rows.stream()
                    .mapToDouble(row -> Math.abs(row[column]))
                    .max()
                    .orElseThrow();
            return rows.stream()
                            .mapToDouble(row -> row[column] - value.applyAsDouble(waves.get((int) (10 * row[1]) - 1)))
                            .map(Math::abs)
                            .max()
                            .orElseThrow()
                    / peak;
        }
    }

    @Test
    void aHundredElementsGiveTheFieldToTwoThousandths() throws IOException {
        assertThat(error(solve(100, 0), 0, FIELD)).isLessThan(2e-3);
        assertThat(error(Scattering.waves().collectList().block(), 0.5, FIELD)).isLessThan(2e-3);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 0.5})
    void fieldAndDensityConvergeAtSecondOrder(double damping) throws IOException {
        List<Wave> coarse = solve(24, damping);
        List<Wave> fine = solve(48, damping);
        for (int column : new int[] {DENSITY, FIELD}) {
            assertThat(error(coarse, damping, column) / error(fine, damping, column))
                    .isBetween(3.7, 4.3);
        }
    }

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
