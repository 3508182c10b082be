package io.oblivious.cli;

import static io.oblivious.cli.Outcome.INTEGRAL;
import static io.oblivious.cli.Outcome.lines;
import static org.assertj.core.api.Assertions.assertThat;

import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(60)
class DrawingTest {

    @TempDir
    Path folder;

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
    void inputAndOutputAreDrawn(String table) throws IOException {
        Path file = folder.resolve("plot.png");
        Outcome.of(table, INTEGRAL, "--plot", file).clean();
        BufferedImage image = ImageIO.read(file.toFile());
        int half = image.getHeight() / 2;
        for (int top : new int[] {0, half}) {
            // The first line is blue, and all else is grey.
            int[] pixels = image.getRGB(0, top, image.getWidth(), half, null, 0, image.getWidth());
            assertThat(Arrays.stream(pixels).anyMatch(pixel -> (pixel & 0xff) - ((pixel >> 16) & 0xff) > 80))
                    .isTrue();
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
