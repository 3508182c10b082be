package experiments;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.oblivious.method.Method;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PaperExperimentsTest {
    @TempDir
    Path folder;

    /** The values of the curves whose names hold some text. */
    private List<Double> curve(String table, String name) throws IOException {
        assertThat(folder.resolve(table + ".png")).isNotEmptyFile();
        return Files.readAllLines(folder.resolve(table + ".csv")).stream()
                .filter(row -> row.contains(name))
                .map(row -> Double.parseDouble(row.substring(row.lastIndexOf(',') + 1)))
                .toList();
    }

    @ParameterizedTest
    @CsvSource({"backward-euler, 0.69, 0.811", "radau-iia-2, 0.90, 0.984", "radau-iia-3, 0.94, 0.997"})
    void gammaRoundsToThePapersTable(String method, double atOne, double atHalf) {
        Stability stability = new Stability(Method.named(method));
        assertThat(stability.gamma(1)).isCloseTo(atOne, within(5e-3));
        assertThat(stability.gamma(0.5)).isCloseTo(atHalf, within(5e-4));
    }

    @Test
    void theWeightsKeepTheirRelativeErrorSmallOnEveryLevel() throws IOException {
        PaperWeights.write(folder);
        assertThat(curve("weights-relative", "B = 5")).hasSize(2 * 7 * 24).allMatch(error -> error < 1e-3);
        assertThat(curve("weights-relative", "B = 10"))
                .allMatch(error -> error < 0.1)
                .anyMatch(error -> error > 1e-3);
    }

    @Tag("slow")
    @Test
    void aSmallDiscConvergesInTheNodesToPlainMarching() throws IOException {
        new PaperDisc(8, 150).write(folder, new int[] {10, 26}, 0.6);
        List<Double> rule = curve("disc-convergence", "gamma = 0.6");
        assertThat(rule.get(0)).isBetween(1e-6, 1e-2);
        assertThat(rule.get(1)).isLessThan(1e-8);
        assertThat(curve("disc-convergence", "default").subList(3, 6)).allMatch(error -> error < 1e-9);
    }

    @Tag("slow")
    @Test
    void theRunsWhoseCostsAreComparedGiveTheSameDensity() {
        ScatteringCost.Cost[] oblivious = ScatteringCost.oblivious(6, 60, 1.5);
        assertThat(oblivious[0].lastDensity())
                .isCloseTo(ScatteringCost.plain(6, 60).lastDensity(), within(1e-9));
    }
}
