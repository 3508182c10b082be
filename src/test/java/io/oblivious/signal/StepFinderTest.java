package io.oblivious.signal;

import static io.oblivious.signal.Interpolation.HOLD;
import static io.oblivious.signal.Interpolation.HOLD_BACKWARD;
import static io.oblivious.signal.Interpolation.LINEAR;
import static io.oblivious.signal.Signals.at;
import static io.oblivious.signal.Signals.exactly;
import static io.oblivious.signal.Signals.run;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StepFinderTest {
    private static StepFinder finder(Interpolation interpolation, List<Reading> readings) {
        StepFinder finder = new StepFinder(interpolation, ChronoUnit.SECONDS);
        readings.forEach(finder::add);
        return finder;
    }

    private static List<Reading> times(String times) {
        return at(
                t -> 1,
                Arrays.stream(times.split(" ")).mapToDouble(Double::parseDouble).toArray());
    }

    @ParameterizedTest
    @CsvSource({
        "0 1,                               1",
        "0.1 0.2 0.3,                       0.1",
        "0 0.333 0.667 1,                   0.3333333333333333",
        "0 120 180 240 300,                 60",
        "0 60 120 300 360,                  60",
        "0 10 20 30 35 40 50 60,            10",
        "1700000000.1 1700000000.2,         0.1",
        "0 1e-12 2e-12,                     1e-12",
        "5 6 6 4 7,                         1"
    })
    void theStepIsTheUsualInterval(String times, double step) {
        assertThat(finder(LINEAR, times(times)).step()).hasValue(step);
    }

    @ParameterizedTest
    @CsvSource({
        "0,          1,    3,     %.3f",
        "0,          1,    128,   %.3f",
        "0,          1,    60,    %.4f",
        "0,          2,    75,    %.6f",
        "0,          1,    1440,  %.6g",
        "45000,      1,    24,    %.5f",
        "45000.3,    1,    144,   %.6f",
        "1700000000, 1,    30,    %.3f",
        "1700000000, 1,    100,   %.2f",
        "-7,         1,    7,     %.17g",
        "0,          1,    44100, %.8f",
        "12.5,       3.14159265358979, 10, %.5f"
    })
    void roundedStampsWithGapsGiveAStepOnWhoseGridTheyAllLie(double origin, double top, double bottom, String format) {
        SplittableRandom random = new SplittableRandom(4);
        List<Reading> readings = IntStream.range(0, 3000)
                .filter(n -> random.nextInt(20) > 0)
                .mapToObj(n -> Reading.of(
                        Double.parseDouble(String.format(Locale.ROOT, format, origin + n * top / bottom)), 1.0))
                .toList();
        double step = finder(HOLD, readings).step().orElseThrow();
        assertThat(step).isCloseTo(top / bottom, withinPercentage(1e-5));
        assertThat(run(exactly("1/s", step, HOLD), readings)).hasSameSizeAs(readings);
    }

    @ParameterizedTest
    @CsvSource({
        "1, 3, %.3f",
        "1, 128, %.3f",
        "1, 60, %.4f",
        "1, 24, %.5f",
        "1, 30, %.3f",
        "1, 10, %.1f",
        "1, 1440, %.8f"
    })
    void aLiveSourceSettlesOnTheRightStep(double top, double bottom, String format) {
        StepFinder finder = finder(LINEAR, List.of());
        for (int n = 0; !finder.isSettled(); n++) {
            assertThat(n).isLessThanOrEqualTo(64);
            finder.add(Reading.of(Double.parseDouble(String.format(Locale.ROOT, format, n * top / bottom)), 1.0));
        }
        assertThat(finder.step().orElseThrow()).isCloseTo(top / bottom, withinPercentage(1e-12));
    }

    @Test
    void stampsThatWereSummedUpStayOnTheGrid() {
        List<Reading> readings = new ArrayList<>();
        for (double time = 0; readings.size() < 100_000; time += 0.1) {
            readings.add(Reading.of(time, 1.0));
        }
        assertThat(finder(HOLD, readings).step()).hasValue(0.1);
        assertThat(run(exactly("1/s", 0.1, HOLD), readings)).hasSameSizeAs(readings);
    }

    @Test
    void jitterIsNotTakenForRounding() {
        List<Reading> readings = times("0 60 120 181 240 300");
        double step = finder(HOLD, readings).step().orElseThrow();
        assertThatExceptionOfType(BadReadingException.class)
                .isThrownBy(() -> run(exactly("1/s", step, HOLD), readings))
                .withMessageContaining("the time 181 is off the grid");
    }

    @Test
    void oneRoundIntervalSettlesItUnlessTheFirstOutputDependsOnIt() {
        assertThat(finder(LINEAR, times("0")).step()).isEmpty();
        assertThat(finder(LINEAR, times("0")).isSettled()).isFalse();
        assertThat(finder(LINEAR, times("0 60")).isSettled()).isTrue();
        assertThat(finder(HOLD_BACKWARD, times("0 120 180")).isSettled()).isFalse();
        assertThat(finder(HOLD_BACKWARD, times("0 120 180 240")).isSettled()).isTrue();
    }

    @Test
    void intervalsAreWithinEachKeyAndInTheKernelsUnit() {
        StepFinder finder = new StepFinder(LINEAR, ChronoUnit.HOURS);
        for (int n = 0; n < 9; n++) {
            finder.add(Reading.of("probe " + n % 3, Instant.EPOCH.plusSeconds(300L * n), 1));
        }
        assertThat(finder.step()).hasValue(0.25);
    }

    @Test
    void anyTimesGiveAPositiveStepOrNone() {
        double[] odd = {0, -0.0, 1, 1e-320, 4.9e-324, 1e308, -1e308, 0.1, 1e15, 1e15 + 0.125, 1e-300, Double.NaN};
        SplittableRandom random = new SplittableRandom(5);
        for (int round = 0; round < 600; round++) {
            double[] times = random.doubles(random.nextInt(2, 7))
                    .map(x -> x < 0.5 ? odd[random.nextInt(odd.length)] : Math.exp(60 * x - 45))
                    .sorted()
                    .toArray();
            assertThat(finder(LINEAR, at(t -> 1, times)).step().orElse(1))
                    .as(Arrays.toString(times))
                    .isPositive();
        }
    }
}
