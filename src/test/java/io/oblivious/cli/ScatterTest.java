package io.oblivious.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.oblivious.cli.console.Console;
import io.oblivious.cli.scatter.ScatterData;
import java.awt.Color;
import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.locks.LockSupport;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ScatterTest {
    private static final String PULSE = " --data t^4*exp(-2*t) ";
    private static final String SMALL = "scatter --elements 6 --step 0.5 --steps 8 --method radau-iia-2 ";

    @TempDir
    Path folder;

    private Outcome onFile(String text, String options) throws IOException {
        Path file = Files.writeString(folder.resolve("shape.csv"), text.replace("|", "\n"));
        return Outcome.of("", SMALL + PULSE + options + " --boundary", file);
    }

    @Test
    void aDashForTheOutputIsStandardOutput() {
        Outcome outcome = Outcome.of("", SMALL + PULSE + "--boundary disc --probe 2,0 --output -");
        assertThat(outcome.clean().rows()).hasSize(8);
    }

    @Test
    void theTableHasTheTimeEachProbeAndTheDensity() {
        Outcome outcome = Outcome.of(
                        "",
                        "scatter --boundary disc --elements 32 --step 0.1 --steps 20 --classes 1,1.5" + PULSE
                                + "--probe 2,0 -2,0 --probe 0,1 --density")
                .clean();
        assertThat(outcome.out()).startsWith("time,u(2 0),u(-2 0),u(0 1),density(0.99039");
        assertThat(outcome.times()).hasSize(20).startsWith("0.1", "0.2", "0.3");
        String[] last = outcome.rows().get(19).split(",", -1);
        assertThat(last).hasSize(4 + 32);
        // The field and the density of the true disc at t = 2, and the data there.
        assertThat(Double.parseDouble(last[1])).isCloseTo(0.097218, within(1e-3));
        assertThat(Double.parseDouble(last[2])).isCloseTo(0.097218, within(1e-3));
        assertThat(Double.parseDouble(last[3])).isCloseTo(16 * Math.exp(-4), within(1e-3));
        assertThat(outcome.last()).isCloseTo(-0.12304, within(3e-3));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '=',
            value = {
                "-2^2 + 8/4/2 - t = -5",
                "x*y^2 - sin(pi/2) = 47",
                "hypot(x, y) + max(t, 3) * min(t, 3) = 11",
                "step(t - 2) + 2*step(t) + abs(-x) + sqrt(y) = 7",
                "atan2(1, 0) / atan(1) + log(exp(t)) + cos(0) + erf(0) = 5"
            })
    void theDataIsARealFunctionOfTimeAndPlace(String expression, double expected) {
        assertThat(ScatterData.parse(expression, 2).at(2, 3, 4, 0)).isCloseTo(expected, within(1e-14));
    }

    @Test
    void aFileMayBeWrittenInSeveralWays() throws IOException {
        double[] expected =
                onFile("0,0|1,0|0,1||3,0|4,0|3,1|", "--probe 2,2").clean().values();
        assertThat(expected[7]).isGreaterThan(0.01);
        assertThat(onFile("\uFEFFx;y\r|# two\r|0,0;0\r|0 1\r|1\t0 # a corner|0, 0|3,0|3,1|4,0|3,0", "--probe 2,2")
                        .clean()
                        .values())
                .containsExactly(expected, within(1e-10));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '=',
            value = {
                "'' = has no vertices",
                "0,0|1,0 = needs at least three",
                "0,0|1,1|1,0|0,1 = crosses or touches itself",
                "0,O|1,0|0,1|1,1 = line 1: \"0,O\" is not a vertex",
                "0,0|1,0|x,y|0,1 = line 3",
                "nan,nan|0,0|1,0|0,1 = line 1",
                "0,0,0|1,0,0|0,1,0 = line 1",
                "0,0|9,0|0,9 = the probe at (2.0, 2.0) is inside",
                "0,0|1,0|2,0|3,0|4,0|5,0|0,1 = at least 7"
            })
    void aBadBoundaryIsRefusedBeforeAnyOutput(String text, String message) throws IOException {
        assertThat(onFile(text, "--probe 2,2").failed(1, message).out()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "--data t | 2 | nothing to show",
                "--data t --probe 2 | 2 | is not a point",
                "--data t --probe 2,0 --outcome a | 2 | there is no option",
                "--data t --probe 2,0 --damping -1 | 2 | --damping",
                "--data t --plot a.jpg | 2 | must end in .png",
                "--data t --plot a.png --plot-times 1,5 | 2 | from 0.5 to 4.0",
                "--data t*z --probe 2,0 | 1 | position 3",
                "--data sine(t) --probe 2,0 | 1 | sin",
                "--data max(t) --probe 2,0 | 1 | two arguments",
                "--data t*sqrt(2-t) --probe 2,0 | 1 | NaN at t = 2.1",
                "--data 1 --probe 2,0 | 0 | already 1.00 at t = 0"
            })
    void aMistakeIsNamed(String options, int status, String message) {
        Outcome.of("", SMALL + "--boundary disc " + options).failed(status, message);
    }

    @Test
    void thePlotHasTheSignOfTheDataOnEachSideOfAGreyObstacle() throws IOException {
        Path file = folder.resolve("field.png");
        Outcome.of("", SMALL + "--boundary samples/data/l-shape.csv --data t^2*(y-1) --plot-times 2 --plot", file)
                .clean();
        BufferedImage image = ImageIO.read(file.toFile());
        // The square from (−2, 4) to (4, −2) starts at the pixel (56, 30), and has 280 each way.
        Color above = new Color(image.getRGB(56 + 117, 30 + 88));
        Color below = new Color(image.getRGB(56 + 117, 30 + 192));
        assertThat(above.getRed() - above.getBlue()).isGreaterThan(60);
        assertThat(below.getBlue() - below.getRed()).isGreaterThan(60);
        assertThat(new Color(image.getRGB(56 + 117, 30 + 163))).isEqualTo(new Color(0xB0B0B0));
    }

    @Test
    void aSlowRunShowsItsProgressOnATerminal() {
        ByteArrayOutputStream err = new ByteArrayOutputStream();
        ByteArrayOutputStream slow = new ByteArrayOutputStream() {
            @Override
            public synchronized void write(byte[] bytes, int offset, int length) {
                LockSupport.parkNanos(200_000_000);
            }
        };
        String[] words = Outcome.words(SMALL + PULSE + "--boundary disc --probe 2,0");
        assertThat(Main.run(words, new Console(InputStream.nullInputStream(), slow, err, "2")))
                .isZero();
        assertThat(err.toString(UTF_8)).contains("scatter", "8/8");
    }
}
