package io.oblivious.cli;

import static io.oblivious.cli.Outcome.INTEGRAL;
import static io.oblivious.cli.Outcome.lines;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import java.util.Random;
import java.util.stream.IntStream;
import org.assertj.core.data.Offset;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The options' meanings. Expected values are areas worked out by hand, or closed forms. */
class ConvolveTest {
    private static final Offset<Double> CLOSE = within(1e-8);

    @ParameterizedTest
    @CsvSource({
        "'', 0 6 16",
        "--interpolation hold, 0 4 12",
        "--interpolation hold-backward, 4 12 24",
        "--interpolation cubic, 0 6 16",
        "--baseline first, 0 2 8",
        "--baseline -1, 0 8 20",
        "--start 7, 6 12 22",
        "--method radau-iia-3, 0 6 16",
        "--step 1, 0 2.5 6 10.5 16",
        "--step 4/3, 0 3.555555555556 8.888888888889 16"
    })
    void integratesTheSignalThatTheOptionsDescribe(String options, String areas) {
        assertThat(Outcome.of("t,v\n10,2\n12,4\n14,6\n", INTEGRAL + options)
                        .clean()
                        .values())
                .containsExactly(
                        Arrays.stream(areas.split(" "))
                                .mapToDouble(Double::parseDouble)
                                .toArray(),
                        CLOSE);
    }

    @Test
    void theSampleLogGivesItsClosedForm() {
        double[] flux = Outcome.of(
                        "",
                        "convolve --kernel heat_flux(effusivity=1500) --baseline first samples/surface-temperature.csv")
                .clean()
                .values();
        double omega = 2 * Math.PI / 86_400;
        assertThat(flux).hasSize(433);
        for (int n = 0; n < flux.length; n++) {
            double t = 600.0 * n;
            // The half-derivative of the sine is a Fresnel integral, here by the midpoint rule.
            double width = Math.sqrt(t) / 2000;
            double sine = IntStream.range(0, 2000)
                            .mapToDouble(i -> omega * Math.cos(omega * (t - Math.pow((i + 0.5) * width, 2))))
                            .sum()
                    * width
                    * 2
                    / Math.sqrt(Math.PI);
            double shower = (ramp(t, 28.5) - ramp(t, 28)) / 1800 + (ramp(t, 28.5) - ramp(t, 30.5)) / 7200;
            // Straight lines between the readings of the sine cost 0.17 W/m² of its 77.
            assertThat(flux[n]).isCloseTo(1500 * (6 * sine + 4 * shower), within(0.2));
        }
    }

    private static double ramp(double time, double hour) {
        return 2 * Math.sqrt(Math.max(0, time - 3600 * hour) / Math.PI);
    }

    @ParameterizedTest
    @CsvSource({"s, 7200", "min, 120", "h, 2", "d, 0.08333333333333"})
    void calendarStampsAreInTheKernelsUnit(String unit, double span) {
        Outcome run = Outcome.of("2025-01-01 00:00,1\n2025-01-01 02:00,1\n", INTEGRAL + "--time-unit " + unit);
        assertThat(run.clean().last()).isCloseTo(span, withinPercentage(1e-7));
    }

    @Test
    void aStartMayBeOnTheCalendar() {
        String table = "2025-01-03,1\n2025-01-04,1\n";
        Outcome run =
                Outcome.of(table, INTEGRAL + "--time-unit d --start 2025-01-01").clean();
        assertThat(run.values()).containsExactly(new double[] {2, 3}, CLOSE);
        assertThat(run.times()).containsExactly("2025-01-03", "2025-01-04");
        Outcome.of(table, INTEGRAL + "--start 0").failed(2, "--start", "calendar");
        Outcome.of(table, INTEGRAL + "--start 2025-02-01").failed(1, "line 1", "--start");
        assertThat(Outcome.of(table, INTEGRAL + "--time-unit h --step 12")
                        .clean()
                        .times())
                .containsExactly("2025-01-03T00:00:00", "2025-01-03T12:00:00", "2025-01-04T00:00:00");
    }

    @Test
    void valuesAloneAreAStepApart() {
        Outcome run = Outcome.of("1\n1\n1\n1\n", INTEGRAL + "--step 0.1").clean();
        assertThat(run.out()).startsWith("time,value\n");
        assertThat(run.times()).containsExactly("0", "0.1", "0.2", "0.3");
        assertThat(run.last()).isCloseTo(0.3, CLOSE);
        Outcome.of("1\n1\n", INTEGRAL).failed(2, "--step");
        assertThat(Outcome.of("name,v\na,2\nb,2\n", INTEGRAL + "--time none --value v --step 1")
                        .clean()
                        .last())
                .isCloseTo(2, CLOSE);
    }

    @Test
    void roundedStampsKeepTheirTextAndGiveTheTrueStep() {
        Outcome run = Outcome.of(lines(0, 100, n -> String.format(Locale.ROOT, "%.3f,1", n / 3.0)), INTEGRAL);
        assertThat(run.clean().times()).startsWith("0", "0.333", "0.667", "1");
        assertThat(run.values()[98]).isCloseTo(98 / 3.0, within(1e-7));
    }

    @Test
    void absentRowsAreBridgedAndCounted() {
        Outcome run = Outcome.of("0,0\n1,1\n2,2\n5,5\n", INTEGRAL).warned("2 absent rows");
        assertThat(run.values()).containsExactly(new double[] {0, 0.5, 2, 12.5}, CLOSE);
    }

    @Test
    void keysAndColumnsAreIndependentStreams() {
        String table = "id,t,x,y\na,0,1,10\nb,5,2,20\nb,6,2,20\na,1,1,\na,2,1,10\n";
        Outcome run = Outcome.of(table, "convolve --kernel 2 --key id --value y --value 3 --missing skip");
        assertThat(run.warned("1 missing value")
                        .out()
                        .replaceAll("(\\d)\\.0{9}\\d+", "$1")
                        .lines())
                .containsExactly("t,id,y,x", "0,a,20,2", "5,b,40,4", "6,b,40,4", "1,a,,2", "2,a,20,2");
    }

    @Test
    void keysWithoutTimesCountTheirOwnRows() {
        assertThat(Outcome.of("a,1\nb,2\na,1\nb,2\n", INTEGRAL + "--key 1 --step 3")
                        .clean()
                        .values())
                .containsExactly(new double[] {0, 0, 3, 6}, CLOSE);
    }

    @Test
    void aDerivativeOfAJumpEarnsAWarning() {
        Outcome.of("0,5\n1,6\n", "convolve --kernel s^0.5 --horizon 99").warned("--baseline");
        Outcome.of("0,5\n1,6\n", "convolve --kernel s^0.5 --horizon 99 --baseline first")
                .clean();
    }

    @Test
    void stageVectorsAreAnsweredAtTheEndOfTheirStep() {
        String ramp = lines(0, 4, n -> (n + 1 / 3.0) / 2 + "," + (n + 1) / 2.0);
        Outcome run = Outcome.of(ramp, INTEGRAL + "--input stages --method radau-iia-2 --step 0.5")
                .clean();
        assertThat(run.times()).containsExactly("0.5", "1", "1.5", "2");
        assertThat(run.values()).containsExactly(new double[] {0.125, 0.5, 1.125, 2}, CLOSE);
        Outcome.of(ramp, INTEGRAL + "--input stages --step 1").failed(1, "line 1", "2 values", "3 stages");
        Outcome.of("1,1,1\n1,nan,1\n", INTEGRAL + "--input stages --step 1").failed(1, "line 2", "column 2");
        Outcome.of("1,1,1\n1,1,1\n", "convolve --kernel 1/s --horizon 1 --input stages --step 1")
                .failed(1, "line 2", "--horizon");
    }

    @Test
    void deconvolvingUndoesConvolving() {
        double[] signal = new Random(1).doubles(3000).toArray();
        String options = " --kernel s^-0.5 --horizon 1e4 --interpolation hold-backward";
        Outcome forward = Outcome.of(lines(0, signal.length, n -> n + "," + signal[n]), "convolve" + options);
        assertThat(Outcome.of(forward.clean().out(), "deconvolve" + options)
                        .clean()
                        .values())
                .containsExactly(signal, within(1e-6));
    }

    @Test
    void deconvolvesStageVectorsAndCubics() {
        String options = "deconvolve --kernel 1/s --horizon 1e4 ";
        String squares = lines(0, 4, n -> Math.pow(n + 1 / 3.0, 2) + "," + (n + 1) * (n + 1));
        assertThat(Outcome.of(squares, options + "--input stages --method radau-iia-2 --step 1")
                        .clean()
                        .values())
                .containsExactly(new double[] {2, 4, 6, 8}, within(1e-6));
        assertThat(Outcome.of(lines(0, 6, n -> n + "," + n * n * n), options + "--interpolation cubic")
                        .clean()
                        .last())
                .isCloseTo(75, within(1e-5));
        Outcome.of("0,1\n", options + "--interpolation hold").failed(1, "--step");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            t,v;0,1;1,1;2,1;1,1     |               | line 5: in column "t", the time 1 goes back | sort
            t,v;0,1;1,1;2,1;2,1     |               | line 5: in column "t", the time 2 repeats   | --key
            t,v;0,1;1,1;2,1;3.5,1   | --method exact-cubic | line 5: in column "t", the time 3.5 is off  | --step
            t,v;0,1;1,1;2,1;3,abc   |               | line 5: "abc" in column "v" is not a number | mend it
            t,v;0,1;1,1;2,1;3,1f    | --missing skip| line 5: "1f" in column "v" is not a number  | mend it
            t,v;0,1;1,1;2,1;3,1e999 |               | line 5: "1e999" in column "v"               | --missing skip
            t,v;0,1;1,1;2,1;3,1e300 |               | line 5: in column "v", the value            | scale
            t,v;0,1;1,1;2,1;3x,1    |               | line 5: "3x" in column "t" is not a time    | mend it
            t,v;0,1;1,1;2,1;x,1;4,1 |               | line 5: "x" in column "t" is not a time     | mend it
            t,v;0,1;1,1;2,1;,1      |               | line 5: the empty cell in column "t"        | mend it
            t,v;0,1;1,1;2,1;3,1,5   |               | line 5: the row has 3 cells                 | quotes
            t,v;0,1;1,1;2,1;3,"1    |               | line 5: a quote does not close              | close it
            t,v;0,1;1,1;2,1;1e9,1   | --step 1      | line 5: in column "t", the time             | --max-gap
            t,v;0,1;1,1;2,1;9,1     | --max-gap 6   | over the limit of 6                         | --max-gap
            t,v;0,1;1,1;2,1;99999,1 | --method exact-cubic | line 5                                      | --horizon
            """)
    void aBadRowIsNamedAndTheRowsBeforeItStay(String table, String options, String what, String cure) {
        Outcome run = Outcome.of(table.replace(';', '\n'), INTEGRAL + (options == null ? "" : options));
        assertThat(run.failed(1, what, cure).values()).containsExactly(new double[] {0, 1, 2}, CLOSE);
    }

    @Test
    void limitsAreRefused() {
        String table = "0,a,1\n0,b,1\n0,c,1\n";
        Outcome.of(table, INTEGRAL + "--key 2 --max-keys 2").failed(1, "line 3", "--max-keys");
        Outcome.of(table, INTEGRAL + "--key 2 --max-keys 2 --step 1").failed(1, "line 3", "--max-keys");
        Outcome.of("0,1\n1,1\n2," + " ".repeat(1 << 20) + "1\n", INTEGRAL).failed(1, "line 3", "1 MiB");
        Outcome.of("0,1\n1,1\n2," + " ".repeat((1 << 20) - 3) + "1\n", INTEGRAL).clean();
        Outcome.of("0,1e249\n1,1e249\n", "convolve --kernel 1e100/s --horizon 9")
                .failed(1, "line 2", "overflow");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            2 | name a command  | ''
            2 | convolve        | convolv
            2 | --kernel        | convolve
            2 | --tolerance     | convolve --kernel s --tolerence 1
            2 | --tolerance is  | convolve --kernel s --tolerance 1
            2 | --step is       | convolve --kernel s --step -1
            2 | is not a number | convolve --kernel s --step nan
            2 | whole number    | convolve --kernel s --horizon 1.5
            2 | radau-iia-3     | convolve --kernel s --method radau
            2 | hold-backward   | convolve --kernel s --interpolation spline
            2 | s, min, h or d  | convolve --kernel s --time-unit year
            2 | fail, skip      | convolve --kernel s --missing drop
            2 | --baseline      | convolve --kernel s --baseline last
            2 | Europe/Vienna   | convolve --kernel s --zone Mars
            2 | .png            | convolve --kernel s --plot picture.jpg
            2 | --step          | convolve --kernel s --input stages
            2 | --key           | convolve --kernel s --input stages --step 1 --key 1
            2 | --step          | plan --kernel s --horizon 9
            1 | No such file    | convolve --kernel s no-such-file.csv
            1 | Is a directory  | convolve --kernel s samples
            1 | "t", "v"        | convolve --kernel s --value w
            1 | --horizon       | plan --kernel 1/(s-0.001) --step 1
            """)
    void aMistakeGetsAMessageAndAStatus(int status, String words, String command) {
        assertThat(Outcome.of("t,v\n0,1\n1,1\n", command).failed(status, words).out())
                .isEmpty();
    }

    @Test
    void aMistakeInAKernelKeepsItsPointer() {
        Outcome.of("", "convolve --kernel wave2d(1,dampng=2)").failed(1, "\n  wave2d(1,dampng=2)\n           ^\n");
    }

    @Test
    void planKernelsAndHelpGoToStandardOutput() {
        assertThat(Outcome.of("", "plan --kernel wave2d(2) --step 1/4 --horizon 1e6")
                        .clean()
                        .out())
                .containsPattern("delays +2\n")
                .containsPattern("step +0.25\n")
                .contains("radau-iia-3", "1000000 steps", "estimated error", "state (bytes)");
        assertThat(Outcome.of("", "kernels").clean().out()).contains("theis(", "zarc(");
        assertThat(Outcome.of("", "--help").clean().out()).contains("deconvolve");
        assertThat(Outcome.of("", "convolve --help").clean().out()).contains("Examples:", "--interpolation");
    }

    @Test
    void outputNeverOverwritesTheInputOrIsLostToARefusal(@TempDir Path folder) throws IOException {
        Path input = Files.writeString(folder.resolve("in.csv"), "0,1\n1,1\n");
        Path link = Files.createSymbolicLink(folder.resolve("link.csv"), input);
        Outcome.of("", INTEGRAL, input, "--output", link).failed(2, "would overwrite the input");
        Outcome.of("", INTEGRAL, input, "--state", input).failed(2, "would overwrite the input");
        assertThat(input).hasContent("0,1\n1,1\n");

        Path output = folder.resolve("out.csv");
        assertThat(Outcome.of("", INTEGRAL, input, "--output", output).clean().out())
                .isEmpty();
        Outcome.of("", "convolve --kernel 1/(s-1)", input, "--output", output).failed(1, "kernel");
        assertThat(output).hasContent(Outcome.of("", INTEGRAL, input).out());
    }

    @Test
    void namesAndKeysStayTextInASpreadsheet() {
        String table = "+t,@k,\"=v\"\"\"\n0,=1+1,0\n0,-2,0\n0,\"a,\nb\",0\n";
        assertThat(Outcome.of(table, INTEGRAL + "--key 2").clean().out())
                .isEqualTo("'+t,'@k,\"'=v\"\"\"\n0,'=1+1,0\n0,'-2,0\n0,\"a,\nb\",0\n");
        assertThat(Outcome.of("0,1\n1,a\u001b[2J\n", INTEGRAL)
                        .failed(1, "a\\x1b[2J")
                        .err())
                .doesNotContain("\u001b");
    }
}
