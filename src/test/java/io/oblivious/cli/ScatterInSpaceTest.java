package io.oblivious.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.awt.Color;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.xpath.XPathFactory;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ScatterInSpaceTest {
    /** A tetrahedron in the cube from −1 to 1. */
    private static final String BODY = "v 1 1 1\nv 1 -1 -1\nv -1 1 -1\nv -1 -1 1\nf 1 2 3\nf 1 2 4\nf 1 3 4\nf 2 3 4\n";

    private static final String CHEAP = "scatter --method backward-euler --tolerance 1e-4 ";

    @TempDir
    Path folder;

    private Outcome on(String mesh, String options, Object... more) throws IOException {
        Path file = Files.writeString(folder.resolve("body.obj"), mesh);
        Object[] words = Arrays.copyOf(more, more.length + 2);
        words[more.length] = "--boundary";
        words[more.length + 1] = file;
        return Outcome.of("", CHEAP + options, words);
    }

    @Test
    void aSphereThatIsHeldAtOneHasTheFieldOfACharge() {
        Outcome outcome = Outcome.of(
                        "",
                        CHEAP
                                + "--boundary sphere --elements 20 --step 1 --steps 40 --data tanh(t) --probe 0,0,-4 --density")
                .clean();
        assertThat(outcome.out()).startsWith("time,u(0 0 -4),density(");
        String[] last = outcome.rows().get(39).split(",", -1);
        assertThat(last).hasSize(22);
        // The icosahedron lies between spheres of the radii 0.79 and 1.
        assertThat(4 * Double.parseDouble(last[1])).isBetween(0.79, 1.0);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "--step 1 --probe 2,0 | 2 | write X,Y,Z",
                "--step 1 --probe 0,0,0.1 | 1 | is inside an obstacle",
                "--step 1 --density --elements 80 | 2 | has its own 4 triangles",
                "--step 1 --density --classes 1 | 2 | in the plane",
                "--step 1 --density --slice z=0 | 2 | --plot or --vtk",
                "--step 1 --vtk unused --slice w=0 | 2 | is not a plane",
                "--step 1 --vtk unused --slice z=99 | 2 | too far",
                "--step 1 --vtk unused --vtk-every 0 | 2 | at least 1",
                "--step 1 --density --state same --output same | 2 | would overwrite --state",
                "--step 1 --vtk pom.xml | 2 | name a folder"
            })
    void aMistakeIsNamedBeforeAnyOutput(String options, int status, String message) throws IOException {
        assertThat(on(BODY, "--steps 2 --data t*z " + options)
                        .failed(status, message)
                        .out())
                .isEmpty();
    }

    @Test
    void aStepThatDoesNotSuitTheMeshEarnsAWarningWhoseAdviceWorks() throws IOException {
        String options = "--steps 2 --data t --density --step ";
        on(BODY, options + 100).warned("far too long", "--step 2.8");
        on(BODY, options + 0.15).warned("far too short", "--step 2.8");
        on(BODY, options + 2.8).clean();
    }

    @Test
    void anObjThatMayHaveBeenCutOffEarnsAWarningAndABadOneItsLine() throws IOException {
        String options = "--steps 2 --data t --density --step 2";
        on(BODY.replace("\nf 2 3 4\n", ""), options).warned("may be truncated", "end the line");
        on(BODY.replace("f 2 3 4\n", ""), options).clean();
        on(BODY.replace("f 2 3 4", "f 2 3 5"), options).failed(1, "body.obj: line 8: the index 5");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {"--boundary disc --elements 5 --probe 2,0", "--boundary sphere --elements 20 --probe 2,0,0"})
    void aRunThatIsResumedWritesEachRowOnce(String problem) throws IOException {
        String command = CHEAP + problem + " --step 1 --damping 0.5 --data t*cos(t+x) --steps ";
        Path rows = folder.resolve("rows.csv");
        Path state = folder.resolve("run.state");
        Outcome.of("", command + 37, "--state", state, "--output", rows).clean();
        Outcome.of("", command + 50, "--state", state, "--output", rows).clean();
        assertThat(rows).hasContent(Outcome.of("", command + 50).clean().out());
    }

    @Tag("slow")
    @Test
    void aStateIsKeptFromOtherSettingsAndSurvivesBadData() throws IOException {
        Path state = folder.resolve("run.state");
        String options = "--step 2 --probe 2,0,0 --data t*sqrt(5-t) --steps ";
        on(BODY, options + 9, "--state", state).failed(1, "NaN at t = 6");
        byte[] saved = Files.readAllBytes(state);
        assertThat(on(BODY, options + 2, "--state", state)
                        .warned("taken 2 steps already")
                        .rows())
                .isEmpty();
        on(BODY, options.replace("5-t", "50-t") + 9, "--state", state).failed(1, "saved with \"--data t*sqrt(5-t)\"");
        on(BODY.replace("v 1 1 1", "v 1 1 2"), options + 9, "--state", state)
                .failed(1, "run.state", "another boundary");
        assertThat(state).hasBinaryContent(saved);
    }

    private static double[] numbers(Path file, String path) throws Exception {
        var document = DocumentBuilderFactory.newInstance().newDocumentBuilder().parse(file.toFile());
        String text = XPathFactory.newInstance().newXPath().evaluate(path, document);
        return Arrays.stream(text.strip().split("\\s+", -1))
                .mapToDouble(Double::parseDouble)
                .toArray();
    }

    @Tag("slow")
    @Test
    void theSeriesOfAResumedRunHasTheTablesDensityAndFieldFromTheStart() throws Exception {
        String options = "--step 2 --probe 1.5,0.25,0 --density --data t*(2+z) --steps ";
        Path state = folder.resolve("run.state");
        Path series = folder.resolve("new/series");
        Outcome first = on(BODY, options + 2, "--state", state).clean();
        on(BODY, options + "3 --slice y=0.25 --vtk-every 2", "--state", state, "--vtk", series)
                .warned("taken again");
        double[] row = Arrays.stream(first.rows().get(1).split(",", -1))
                .mapToDouble(Double::parseDouble)
                .toArray();
        assertThat(numbers(series.resolve("field.pvd"), "concat(//DataSet[1]/@timestep, ' ', //DataSet[2]/@timestep)"))
                .containsExactly(4, 6);
        assertThat(numbers(series.resolve("density-000002.vtu"), "//CellData"))
                .containsExactly(Arrays.copyOfRange(row, 2, 6));
        double[] points = numbers(series.resolve("field-000002.vtu"), "//Points");
        double[] field = numbers(series.resolve("field-000002.vtu"), "//PointData");
        assertThat(field.length).isEqualTo(points.length / 3).isBetween(6000, 81 * 81 - 200);
        assertThat(IntStream.range(0, field.length)
                        .filter(i -> Math.abs(points[3 * i] - 1.5)
                                        + Math.abs(points[3 * i + 1] - 0.25)
                                        + Math.abs(points[3 * i + 2])
                                < 1e-9)
                        .mapToDouble(i -> field[i])
                        .toArray())
                .containsExactly(new double[] {row[1]}, within(1e-3 * row[1]));
    }

    @Tag("slow")
    @Test
    void thePlotShowsTheTotalFieldOnEachSideOfAGreyBody() throws IOException {
        Path file = folder.resolve("field.png");
        on(BODY, "--step 2 --steps 1 --data t*z --slice x=0 --add-incident", "--plot", file)
                .clean();
        BufferedImage image = ImageIO.read(file.toFile());
        // The square from y = −3 and z = 3 starts at the pixel (56, 30), and has 280 each way. The incident wave is −t
        // z.
        Color above = new Color(image.getRGB(56 + 140, 30 + 20));
        Color below = new Color(image.getRGB(56 + 140, 30 + 260));
        assertThat(above.getBlue() - above.getRed()).isGreaterThan(60);
        assertThat(below.getRed() - below.getBlue()).isGreaterThan(60);
        assertThat(new Color(image.getRGB(56 + 140, 30 + 140))).isEqualTo(new Color(0xB0B0B0));
    }
}
