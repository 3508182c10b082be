package io.oblivious.cli;

import static io.oblivious.cli.Outcome.INTEGRAL;
import static io.oblivious.cli.Outcome.lines;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.awt.Point;
import java.awt.Rectangle;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(600)
class DrawingTest {

    @TempDir
    Path folder;

    /** The first series is blue, and all else is grey. */
    private static boolean isBlue(int pixel) {
        return (pixel & 0xff) - ((pixel >> 16) & 0xff) > 80;
    }

    /** The input rises from 0 to 1 in the first quarter, and falls to 0 in the rest. Its integral is two parabolas. */
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void theCurvesAreWhereTheDataSay(boolean hasDates) throws IOException {
        DoubleUnaryOperator input = x -> x < 0.25 ? 4 * x : (1 - x) / 0.75;
        DoubleUnaryOperator integral = x -> x < 0.25 ? 4 * x * x : 1 - (1 - x) * (1 - x) / 0.75;
        String table = lines(
                0,
                101,
                n -> (hasDates ? LocalDate.of(2025, 1, 1).plusDays(n).toString() : "" + n) + ","
                        + input.applyAsDouble(n / 100.0));
        Path file = folder.resolve("plot.png");
        Outcome.of(table, INTEGRAL + "--time-unit d", "--plot", file).clean();
        BufferedImage image = ImageIO.read(file.toFile());
        int half = image.getHeight() / 2;
        assertCurve(image.getSubimage(0, 0, image.getWidth(), half), input);
        assertCurve(image.getSubimage(0, half, image.getWidth(), half), integral);
    }

    /** The blue pixels must fill most of the panel, without a gap, along a curve from the unit square. */
    private static void assertCurve(BufferedImage panel, DoubleUnaryOperator curve) {
        List<Point> blue = new ArrayList<>();
        for (int x = 0; x < panel.getWidth(); x++) {
            for (int y = 0; y < panel.getHeight(); y++) {
                if (isBlue(panel.getRGB(x, y))) {
                    blue.add(new Point(x, y));
                }
            }
        }
        Rectangle box = new Rectangle(-1, -1);
        blue.forEach(box::add);
        assertThat(box.width).isGreaterThan(panel.getWidth() * 3 / 4);
        assertThat(box.height).isGreaterThan(panel.getHeight() / 2);
        assertThat(blue.stream().map(pixel -> pixel.x).distinct()).hasSize(box.width + 1);
        for (Point pixel : blue) {
            double height = curve.applyAsDouble((pixel.x - box.getX()) / box.width);
            // The line is 1.5 pixels wide, and is smoothed.
            assertThat(pixel.getY())
                    .as("at x = %d", pixel.x)
                    .isCloseTo(box.getMaxY() - height * box.height, within(3.0));
        }
    }

    @Test
    @Tag("slow")
    @EnabledOnOs(OS.LINUX)
    void withoutFontsThereIsAMessage() throws IOException, InterruptedException {
        ProcessBuilder command = new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Duser.home=" + folder,
                "-cp",
                System.getProperty("java.class.path"),
                Main.class.getName());
        Path table = Files.writeString(folder.resolve("table.csv"), "0,1\n1,2\n");
        command.command().addAll(List.of(Outcome.words(INTEGRAL, table, "--plot", folder.resolve("plot.png"))));
        command.environment()
                .put(
                        "FONTCONFIG_FILE",
                        Files.writeString(folder.resolve("fonts.conf"), "<fontconfig/>")
                                .toString());
        Process run = command.redirectErrorStream(true).start();
        String said = new String(run.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        new Outcome(run.waitFor(), "", said).failed(1, "install fontconfig");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "0,1\n1,2\n2,0\n",
                "2025-01-01,0\n2025-01-02,0\n",
                "2025-01-01,5\n",
                "0,1e-200\n1,3e-200\n",
                "0,1e200\n1,-1e200\n",
                "1000000000.001,1\n1000000000.002,1.0000000000000002\n"
            })
    void dataOfAnySizeLeaveAMarkInBothPanels(String table) throws IOException {
        Path file = folder.resolve("plot.png");
        Outcome.of(table, INTEGRAL, "--plot", file).clean();
        BufferedImage image = ImageIO.read(file.toFile());
        int half = image.getHeight() / 2;
        for (int top : new int[] {0, half}) {
            int[] pixels = image.getRGB(0, top, image.getWidth(), half, null, 0, image.getWidth());
            assertThat(Arrays.stream(pixels).anyMatch(DrawingTest::isBlue)).isTrue();
        }
    }

    @Test
    void seriesThatAreLeftOutAreMentioned() {
        String table = lines(0, 40, n -> n / 20 + ",k" + n % 20 + "," + n);
        Outcome.of(table, INTEGRAL + "--key 2", "--plot", folder.resolve("keys.png"))
                .warned("first 8 series");
        Outcome.of("t,v\n", INTEGRAL, "--plot", folder.resolve("none.png")).warned("no plot");
    }
}
