package samples;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

class LocalFleetTest {
    private static final Pattern FLUX = Pattern.compile("flux.*T00:(\\d\\d):00Z, values=\\[(.*?)]");

    @Test
    void theSampleGivesAFluxThatGrowsWithTheRootOfTime() throws Exception {
        PrintStream console = System.out;
        ByteArrayOutputStream printed = new ByteArrayOutputStream();
        System.setOut(new PrintStream(printed, true, UTF_8));
        try {
            LocalFleet.main(new String[0]);
        } finally {
            System.setOut(console);
        }
        assertThat(printed.toString(UTF_8))
                .containsOnlyOnce("sensor \"wall 1\": the value at 2025-01-01T00:05:00Z is NaN");
        assertThat(FLUX.matcher(printed.toString(UTF_8)).results()).hasSize(29).allSatisfy(row -> {
            double seconds = 60 * Double.parseDouble(row.group(1));
            assertThat(Double.parseDouble(row.group(2)))
                    .isCloseTo(1800 * (0.01 / 60) * 2 * Math.sqrt(seconds / Math.PI), within(1e-6));
        });
    }
}
