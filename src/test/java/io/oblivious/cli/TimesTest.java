package io.oblivious.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The command on readings at any time. All the tables are synthetic. */
class TimesTest {
    private static final String INTEGRAL = "convolve --kernel 1/s ";
    private static final String CYCLER = "t,amps\n0,0\n43200,0\n43200,2\n86400,2\n90000,2\n";
    private static final String MONTHLY = "date,m3_per_day\n2021-02-01,100\n2021-03-01,0\n2021-04-01,0\n";

    private static void gives(Outcome outcome, double tolerance, double... expected) {
        assertThat(outcome.values()).containsExactly(expected, within(tolerance));
    }

    @Test
    void aStepChangesNoAnswerOfTheSampleLog() {
        String command =
                "convolve --kernel heat_flux(effusivity=1500) --baseline first samples/surface-temperature.csv";
        Outcome hourly = Outcome.of("", command + " --step 3600").clean();

        assertThat(hourly.values()[hourly.times().indexOf("2025-06-02T13:00:00")])
                .isCloseTo(39.431955, within(1e-6));
        assertThat(Outcome.of("", command).clean().rows()).containsAll(hourly.rows());
    }

    @Test
    void aPulseInsideAStepIsFollowedExactly() {
        String pulse = "t,amps\n0,0\n3,0\n3.001,10\n13,10\n13.001,0\n20,0\n30,0\n";
        double[] volts = Outcome.of(pulse, "convolve --kernel 0.02+zarc(0.01,30,0.8) --step 10")
                .clean()
                .values();

        assertThat(volts[1]).isCloseTo(0.227607868, within(1e-9));
        assertThat(volts[2]).isCloseTo(0.0192134097, within(1e-9));
        gives(
                Outcome.of("0,0\n9.9,0\n9.93,1\n20,1\n30,1\n", "convolve --kernel s^0.5 --step 10")
                        .clean(),
                1e-8,
                0,
                1.942791905,
                0.1776590079,
                0.1258894035);
    }

    @Test
    void unevenRowsAreAnsweredAtTheirOwnStamps() {
        gives(
                Outcome.of("0,0\n30,0\n60,0\n60.03,1\n89.48,1\n119.48,1\n", INTEGRAL)
                        .clean(),
                1e-9,
                0,
                0,
                0,
                0.015,
                29.465,
                59.465);
        gives(
                Outcome.of("0,1\n30,1\n60,1\n90.0001,1\n120,1\n150,1\n", INTEGRAL)
                        .clean(),
                1e-9,
                0,
                30,
                60,
                90.0001,
                120,
                150);
    }

    @ParameterizedTest
    @ValueSource(strings = {"0 60 120 180 3787 3847", "0 19.8 40", "0 1.3 2.7 4", "0 60 120 8640007 8640067"})
    void stampsThatFitAGridOnlyByChanceAreNotMovedOntoIt(String stamps) {
        double[] times =
                Stream.of(stamps.split(" ")).mapToDouble(Double::parseDouble).toArray();

        gives(Outcome.of(stamps.replace(" ", ",1\n") + ",1\n", INTEGRAL).clean(), 1e-8, times);
    }

    @Test
    void underAStepStampsAreTakenAsTheyArePrinted() {
        String pulses = "0,0\n10,5\n21,0\n31,5\n42,0\n52,5\n63,0\n73,5\n84,0\n";
        String since1970 = "1700000000,1\n1700000000.0013,1\n1700000000.0031,1\n";

        assertThat(Outcome.of(pulses, INTEGRAL + "--interpolation hold --step 1")
                        .clean()
                        .last())
                .isCloseTo(220, within(1e-9));
        gives(Outcome.of(since1970, INTEGRAL + "--step 0.001").clean(), 1e-14, 0, 0.001, 0.002, 0.003);
    }

    @Test
    void aFirstReadingHoldsBackwardOverTheReadingsOwnStep() {
        String command = INTEGRAL + "--interpolation hold-backward --step ";

        gives(Outcome.of("0,1\n20,1\n", command + "10").clean(), 1e-9, 20, 30, 40);
        gives(Outcome.of("0,1\n20,1\n30,1\n40,1\n", command + "10").warned("--start"), 1e-9, 10, 20, 30, 40, 50);
        gives(Outcome.of("0,1\n5,1\n10,1\n", command + "10").clean(), 1e-9, 5, 15);
    }

    @Test
    void aLoneReadingThatIsHeldBackwardIsNamed() {
        String table = "0,a,1\n3,a,1\n10,a,1\n11.7,a,1\n5,b,7\n";
        String command = INTEGRAL + "--key 2 --interpolation hold-backward";

        assertThat(Outcome.of(table, command).warned("key \"b\"", "--start").rows())
                .endsWith("5,b,");
        assertThat(Outcome.of(table, command + " --start -1").clean().last()).isCloseTo(42, within(1e-9));
    }

    @Test
    void aLimitOnGapsHoldsAfterResuming(@TempDir Path folder) {
        String command = INTEGRAL + "--max-gap 10 --state " + folder.resolve("state");
        Outcome.of("0,1\n1,1\n2.5,1\n", command).clean();

        Outcome.of("5000,1\n", command).failed(1, "--max-gap");
    }

    @Test
    void aDateIsNotJoinedWithTheTimeOfAValueOrWithAHumidity() {
        String maxima = "date,v,time\n2025-01-01,1,14:30\n2025-01-02,1,11:10\n";

        gives(Outcome.of(maxima, INTEGRAL + "--value v").warned("--time 1 --time 3"), 1e-6, 0, 86400);
        gives(Outcome.of(maxima, INTEGRAL + "--value v --time 1 --time 3").clean(), 1e-6, 0, 74400);
        gives(
                Outcome.of("date,HR,v\n2025-01-01,20,1\n2025-01-02,9,1\n", INTEGRAL + "--value v")
                        .clean(),
                1e-6,
                0,
                86400);
    }

    @Test
    void logarithmicTimesEarnNoWarningOfAbsentRows() {
        double[] times = DoubleStream.iterate(1, decade -> decade < 1e9, decade -> 10 * decade)
                .flatMap(decade -> DoubleStream.of(decade / 1e6, 2 * decade / 1e6, 3 * decade / 1e6, 5 * decade / 1e6))
                .toArray();

        gives(
                Outcome.of(Outcome.lines(0, times.length, n -> times[n] + ",1"), INTEGRAL)
                        .clean(),
                1e-9,
                DoubleStream.of(times).map(time -> time - 1e-6).toArray());
    }

    @Test
    void aRepeatedStampNamesTheOptionAndEachOfItsChoicesWorks() {
        Outcome.of(CYCLER, INTEGRAL).failed(1, "line 4", "repeats", "--repeats jump", "first or last");

        gives(Outcome.of(CYCLER, INTEGRAL + "--repeats jump").clean(), 1e-6, 0, 0, 0, 86400, 93600);
        gives(Outcome.of(CYCLER, INTEGRAL + "--repeats first").clean(), 1e-6, 0, 0, 43200, 50400);
        gives(Outcome.of(CYCLER, INTEGRAL + "--repeats last").clean(), 1e-6, 0, 43200, 129600, 136800);
    }

    @Test
    void aRunThatStoppedAtARepeatGoesOnWithTheOption(@TempDir Path folder) throws IOException {
        Path output = folder.resolve("out.csv");
        Object[] files = {"--state", folder.resolve("state"), "--output", output};
        Outcome.of(CYCLER, INTEGRAL, files).failed(1, "--repeats jump");
        Outcome.of(CYCLER, INTEGRAL + "--repeats jump", files).warned("skipped 2 rows");

        assertThat(Files.readString(output))
                .isEqualTo(Outcome.of(CYCLER, INTEGRAL + "--repeats jump").out());
    }

    @ParameterizedTest
    @ValueSource(strings = {"", " --step 1"})
    void aFirstIntervalThatIsAGuessEarnsAWarning(String step) {
        String command = INTEGRAL + "--time-unit d --interpolation hold-backward" + step;
        Outcome.of(MONTHLY, command).warned("--start");

        assertThat(Outcome.of(MONTHLY, command + " --start 2021-01-01").clean().last())
                .isCloseTo(3100, within(1e-6));
    }

    @ParameterizedTest
    @CsvSource({"s^1.5, linear, cubic, 2.256758", "s^2, linear, cubic, 2", "s, hold, linear, 1.9"})
    void anInterpolationThatCannotCarryTheDerivativeNamesOneThatCan(
            String kernel, String rough, String cure, double atOne) {
        String squares = Outcome.lines(0, 11, n -> n / 10.0 + "," + n * n / 100.0);
        String command = "convolve --kernel " + kernel + " --interpolation ";
        Outcome.of(squares, command + rough).warned("cannot carry", "--interpolation " + cure);

        assertThat(Outcome.of(squares, command + cure).clean().last()).isCloseTo(atOne, within(1e-6));
    }

    @Test
    void rowsGoOnUntilATimeButNotIntoTheState(@TempDir Path folder) throws IOException {
        Path output = folder.resolve("out.csv");
        Object[] files = {"--state", folder.resolve("state"), "--output", output};
        String command = INTEGRAL + "--interpolation hold --step 2 --until 8";
        gives(Outcome.of("0,1\n3,2\n", command).clean(), 1e-9, 0, 2, 5, 9, 13);

        Outcome.of("0,1\n3,2\n", command, files).clean();
        assertThat(Files.readString(output))
                .isEqualTo(Outcome.of("0,1\n3,2\n", command).out());
        Outcome.of("5,0\n", command, files).clean();
        gives(new Outcome(0, Files.readString(output), ""), 1e-9, 0, 2, 5, 7, 7);
        Outcome.of("0,1\n", INTEGRAL + "--until 8").failed(2, "--until needs --step");
    }

    @Test
    void aSteadyStartNeedsAKernelThatSettles() {
        gives(
                Outcome.of("0,2\n1.5,2\n4,2\n", "convolve --kernel 3/(s+1) --start steady")
                        .clean(),
                1e-9,
                6,
                6,
                6);
        Outcome.of("0,2\n1,2\n", INTEGRAL + "--start steady").failed(1, "no steady start");
    }

    @Test
    void pastTheRangeTheErrorNamesTheOption() {
        String table = "0,1\n0.001,1\n500.0005,1\n";
        Outcome.of(table, INTEGRAL + "--resolution 0.01").failed(1, "line 2", "--resolution");
        Outcome.of(table, INTEGRAL + "--span 100").failed(1, "line 3", "--span");
        Outcome.of(table, INTEGRAL + "--span -1").failed(2, "--span");

        gives(Outcome.of(table, INTEGRAL + "--resolution 0.001 --span 501").clean(), 1e-7, 0, 0.001, 500.0005);
    }

    @Test
    void whereRoundingLimitsTheSpanALooserToleranceLengthensIt() {
        String table = "0,1\n1.5,1\n1e8,1\n";
        Outcome.of(table, "convolve --kernel 1/(s^2+1)").failed(1, "line 3", "--span", "looser --tolerance");

        assertThat(Outcome.of(table, "convolve --kernel 1/(s^2+1) --tolerance 1e-6")
                        .clean()
                        .last())
                .isCloseTo(1 - Math.cos(1e8), within(1e-5));
    }

    @Test
    void aHeldSignalIsDeconvolvedOnUnevenStamps() {
        String options = " --kernel s^-0.5 --interpolation hold-backward --start -1";
        String response = Outcome.of("0,3\n0.7,1\n0.75,4\n9.1,1\n30,5\n", "convolve" + options)
                .clean()
                .out();

        gives(Outcome.of(response, "deconvolve" + options).clean(), 1e-9, 3, 1, 4, 1, 5);
    }

    @Test
    void whatStaysOnAGridSaysWhyAndWarnsOfWhatItSmooths() {
        String table = "0,0\n1,0\n2,0\n2.5,1\n4,1\n5,1\n";
        for (String options : new String[] {"1/s --method radau-iia-2", "1/(s-0.0001) --horizon 100"}) {
            Outcome.of(table, "convolve --kernel " + options).failed(1, "off the grid", "on a grid", "--step");

            assertThat(Outcome.of(table, "convolve --step 1 --kernel " + options)
                            .warned("inside a step")
                            .last())
                    .isCloseTo(2.75, within(1e-3));
        }
    }
}
