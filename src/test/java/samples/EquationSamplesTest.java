package samples;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.oblivious.signal.Reading;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

class EquationSamplesTest {
    @Test
    void abelsEquationHasItsClosedForm() {
        assertThat(AbelEquation.fromFunction().blockLast().value()).isCloseTo(2 / Math.sqrt(Math.PI), within(1e-9));
        assertThat(AbelEquation.fromReadings()
                        .toStream()
                        .mapToDouble(Reading::value)
                        .toArray())
                .containsExactly(new double[] {0, 1, 1, 1, 1}, within(1e-12));
    }

    @Test
    void fractionalGrowthPrintsWhatTheManualShows() throws IOException {
        PrintStream console = System.out;
        ByteArrayOutputStream printed = new ByteArrayOutputStream();
        System.setOut(new PrintStream(printed, true, UTF_8));
        try {
            FractionalGrowth.main(new String[0]);
        } finally {
            System.setOut(console);
        }
        assertThat(printed.toString(UTF_8).lines())
                .hasSize(4)
                .endsWith("y(10.0) = 0.96664")
                .isSubsetOf(Files.readAllLines(Path.of("docs/equations.md")));
    }

    @Test
    void relaxationKeepsItsDigitsFarIntoTheTail() {
        double worst = FractionalRelaxation.solution()
                .take(100_000)
                .skip(100)
                .map(u -> Math.abs(u.value() / FractionalRelaxation.exact(u.time()) - 1))
                .reduce(Math::max)
                .block();
        assertThat(worst).isLessThan(1e-8);
    }

    @Test
    void theEchoesSettleAtTheInverseOfKAtZero() {
        double[] stage = {4.0 / 3, -2.0 / 3};
        assertThat(MatrixEquation.run())
                .containsExactly(
                        new double[] {stage[0], stage[1], stage[0], stage[1], stage[0], stage[1]}, within(1e-9));
    }
}
