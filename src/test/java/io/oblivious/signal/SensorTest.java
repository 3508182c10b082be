package io.oblivious.signal;

import static io.oblivious.signal.Interpolation.CUBIC;
import static io.oblivious.signal.Interpolation.HOLD;
import static io.oblivious.signal.Interpolation.HOLD_BACKWARD;
import static io.oblivious.signal.Interpolation.LINEAR;
import static io.oblivious.signal.Signals.at;
import static io.oblivious.signal.Signals.evenly;
import static io.oblivious.signal.Signals.exactly;
import static io.oblivious.signal.Signals.feed;
import static io.oblivious.signal.Signals.half;
import static io.oblivious.signal.Signals.halfIntegral;
import static io.oblivious.signal.Signals.last;
import static io.oblivious.signal.Signals.run;
import static io.oblivious.signal.Signals.values;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.oblivious.support.Streams;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class SensorTest {
    @ParameterizedTest
    @EnumSource
    void readingsWithGapsGiveTheConvolutionOfTheirInterpolant(Interpolation interpolation) {
        SplittableRandom random = new SplittableRandom(1);
        for (int count : new int[] {1, 2, 3, 4, 5, 150}) {
            List<Reading> readings = new ArrayList<>();
            for (int time = 20; readings.size() < count; time += random.nextInt(4) == 0 ? random.nextInt(2, 7) : 1) {
                readings.add(Reading.of(time, random.nextDouble(-0.5, 1)));
            }
            matches(
                    half(interpolation),
                    new Superposition(readings, interpolation, interpolation == HOLD_BACKWARD ? 19 : 20));
            matches(half(interpolation).start(-50), new Superposition(readings, interpolation, -50));
        }
    }

    private static void matches(SignalPlan.Builder plan, Superposition exact) {
        assertThat(run(plan, exact.readings())).zipSatisfy(exact.readings(), (output, reading) -> {
            assertThat(output.time()).isEqualTo(reading.time());
            assertThat(output.value()).isCloseTo(exact.halfIntegral(reading.time()), within(2e-8));
        });
    }

    @ParameterizedTest
    @CsvSource({"HOLD, 0", "HOLD_BACKWARD, 0", "LINEAR, 0", "LINEAR, 1", "CUBIC, 0", "CUBIC, 1"})
    void resamplingKeepsTheIntegralAndTheHigherMomentsOfEachStep(Interpolation interpolation, int power) {
        SplittableRandom random = new SplittableRandom(2);
        List<Reading> readings = new ArrayList<>();
        for (double time = 3.3; time < 90; time += Math.exp(random.nextDouble(-3, 1.5))) {
            readings.add(Reading.of(time, Math.sin(time) + random.nextDouble(0.1)));
        }
        Superposition exact = new Superposition(readings, interpolation, 0.55);
        List<Reading> outputs = run(
                exactly(power == 0 ? "1/s" : "1/s^2", 1, interpolation)
                        .resample()
                        .keepGrid()
                        .start(0.55),
                readings);

        assertThat(outputs).hasSize((int) (readings.get(readings.size() - 1).time() - 3.3) + 1);
        for (int n = 0; n < outputs.size(); n++) {
            assertThat(outputs.get(n).time()).isEqualTo((33 + 10 * n) / 10.0);
            assertThat(outputs.get(n).value())
                    .isCloseTo(exact.repeatedIntegral(3.3 + n, power), within(1e-9 * Math.pow(n + 3, power + 1)));
        }
    }

    @ParameterizedTest
    @EnumSource
    void readingsOnTheGridAreNotChangedByResampling(Interpolation interpolation) {
        List<Reading> readings = evenly(Math::cos, 1, 70);
        assertThat(run(half(interpolation).resample().keepGrid(), readings))
                .isEqualTo(run(half(interpolation), readings));
    }

    @ParameterizedTest
    @CsvSource({
        "s^-0.5,             LINEAR,        0",
        "s^-0.5,             HOLD,          0",
        "s^-0.5,             HOLD_BACKWARD, 2.256758334191025",
        "3 + s^-0.5,         LINEAR,        6",
        "3 + s^-0.01,        CUBIC,         6",
        "3 + s^-0.5,         HOLD,          0",
        "s/(s+1),            LINEAR,        2",
        "3*exp(-2*s),        LINEAR,        0",
        "s^0.5,              LINEAR,        0"
    })
    void theFirstOutputIsWhatTheSignalHasCausedByThen(String kernel, Interpolation interpolation, double first) {
        assertThat(values(run(exactly(kernel, 1, interpolation), List.of(Reading.of(7, 2.0)))))
                .containsExactly(new double[] {first}, within(1e-8));
    }

    @Test
    void aHeldReadingActsOnlyAfterItsOwnTime() {
        assertThat(values(run(exactly("3 + 1/s", 1, HOLD), at(t -> t + 1, 0, 1, 2))))
                .containsExactly(new double[] {0, 3 + 1, 6 + 3}, within(1e-8));
    }

    @Test
    void aBaselineIsSubtractedFromEachColumn() {
        List<Reading> readings = List.of(Reading.of(0, 20, 5), Reading.of(1, 21, 7), Reading.of(4, 0, 0));
        Reading first = run(half(HOLD).baselineFirst(), readings).get(2);
        assertThat(first.value(0)).isCloseTo(halfIntegral(3), within(1e-8));
        assertThat(first.value(1)).isCloseTo(2 * halfIntegral(3), within(1e-8));
        assertThat(run(half(HOLD).baseline(7), readings).get(2).value(1))
                .isCloseTo(-2 * (halfIntegral(4) - halfIntegral(3)), within(1e-8));
    }

    @ParameterizedTest
    @CsvSource({"s^0.5, 0, true", "s^0.5, 20, false", "exp(-3*s)*s^0.1, 0, true", "s^-0.5, 0, false", "2, 0, false"})
    void theDerivativeOfAJumpIsNoticed(String kernel, double baseline, boolean noticed) {
        Sensor sensor = exactly(kernel, 1, LINEAR).baseline(baseline).build().newSensor("");
        sensor.accept(Reading.of(0, 20.0));
        assertThat(sensor.differentiatesJump()).isEqualTo(noticed);
    }

    @Test
    void instantsAreCountedInTheKernelsUnitOverCenturies() {
        Instant origin = Instant.parse("1650-03-01T06:00:00.000000001Z");
        List<Reading> readings = IntStream.of(0, 1, 2, 150_000)
                .mapToObj(day -> Reading.of(origin.plus(Duration.ofDays(day)), 1))
                .toList();
        List<Reading> outputs = run(half(HOLD).timeUnit(ChronoUnit.DAYS), readings);
        assertThat(outputs.get(3).instant()).isEqualTo(readings.get(3).instant());
        assertThat(last(outputs)).isCloseTo(halfIntegral(150_000), withinPercentage(1e-7));
    }

    @Test
    void aGridOfInstantsDoesNotDrift() {
        Instant origin = Instant.parse("2025-03-28T00:00:00Z");
        List<Reading> outputs = run(
                exactly("s^-0.5", 1.0 / 24, HOLD).timeUnit(ChronoUnit.DAYS).resample(),
                List.of(Reading.of(origin, 1), Reading.of(origin.plusSeconds(3600 * 2400 + 59), 1)));
        assertThat(outputs)
                .map(Reading::instant)
                .isEqualTo(IntStream.rangeClosed(0, 2400)
                        .mapToObj(hour -> origin.plusSeconds(3600L * hour))
                        .toList());
        assertThat(last(outputs)).isCloseTo(halfIntegral(100), withinPercentage(1e-7));
    }

    @Test
    void aMissingValueIsBridgedAndCounted() {
        Sensor sensor = half(LINEAR).skipMissing().build().newSensor("");
        List<Reading> outputs = feed(sensor, evenly(t -> t == 4 ? Double.NaN : 1, 1, 10));
        assertThat(outputs).map(Reading::time).hasSize(10).doesNotContain(4.0);
        assertThat(last(outputs)).isCloseTo(3.56824823231, within(1e-8));
        assertThat(sensor.absentRows()).isOne();
    }

    @ParameterizedTest
    @EnumSource
    void eachColumnIsAsIfItWereAlone(Interpolation interpolation) {
        SplittableRandom random = new SplittableRandom(3);
        List<Reading> readings = IntStream.range(0, 120)
                .mapToObj(n -> Reading.of(
                        n, Math.sin(n), n < 7 || n > 110 || random.nextInt(3) == 0 ? Double.NaN : random.nextDouble()))
                .toList();
        for (SignalPlan.Builder plan : List.of(
                half(interpolation).skipMissing(),
                half(interpolation).skipMissing().resample())) {
            List<Reading> both = run(plan, readings);
            assertThat(both).hasSize(120);
            assertThat(column(both, 0)).isEqualTo(run(plan, column(readings, 0)));
            assertThat(column(both, 1)).isEqualTo(run(plan, column(readings, 1)));
        }
    }

    private static List<Reading> column(List<Reading> rows, int column) {
        return rows.stream()
                .filter(row -> !Double.isNaN(row.value(column)))
                .map(row -> Reading.of(row.time(), row.value(column)))
                .toList();
    }

    @Test
    void aDeadProbeHoldsUpTheOtherColumnsForABoundedTimeAndMayComeBack() {
        Sensor sensor = half(LINEAR).skipMissing().resample().build().newSensor("");
        List<Reading> readings = IntStream.rangeClosed(0, 3000)
                .mapToObj(n -> Reading.of(n, 1, n < 5 || n == 3000 ? 2 : Double.NaN))
                .toList();
        assertThat(feed(sensor, readings.subList(0, 1004))).hasSize(5);
        assertThat(feed(sensor, readings.subList(1004, 3000)))
                .hasSize(2995)
                .allMatch(row -> row.value(0) > 0 && Double.isNaN(row.value(1)));
        assertThat(feed(sensor, readings.subList(3000, 3001)).get(0).value(1))
                .isCloseTo(2 * halfIntegral(3000), withinPercentage(1e-7));
    }

    @Test
    void aLaterReadingMovesNoEarlierOutput() {
        List<Reading> readings = new ArrayList<>(evenly(t -> t * t, 0.001, 1000));
        List<Reading> before = run(exactly("s^0.5", 0.001, CUBIC), readings);
        readings.add(Reading.of(1.001, 1e12));
        assertThat(last(before)).isCloseTo(1.50450555613, within(1e-7));
        assertThat(run(exactly("s^0.5", 0.001, CUBIC), readings)).startsWith(before.toArray(Reading[]::new));
    }

    @Test
    void theOutputIsRightJustAfterAPumpStops() {
        double step = 1.0 / 1440;
        double[] drawdown = values(run(
                exactly("theis(distance=10, transmissivity=500, storativity=1e-4)", step, HOLD),
                evenly(t -> t < 599.5 * step ? 1000 : 0, step, 1200)));
        assertThat(new double[] {drawdown[600], drawdown[601], drawdown[1200]})
                .containsExactly(new double[] {1.71145680376, 1.01722606311, 0.110316845151}, within(2e-9));
    }

    @ParameterizedTest
    @CsvSource({"1e-12, 0.0172614588068", "1e-3, 1.08912442106", "1e6, 68.7191052519"})
    void theSizeOfTheStepDoesNotMatter(double step, double expected) {
        assertThat(last(run(exactly("s^0.8", step, LINEAR), evenly(t -> t, step, 1000))))
                .isCloseTo(expected, withinPercentage(1e-4));
    }

    @Test
    void aRungeKuttaMethodReadsTheInterpolantAtItsStages() {
        SignalPlan.Builder plan = SignalPlan.builder(Streams.plan("1/s", 1, "radau-iia-3"), CUBIC);
        assertThat(last(run(plan, at(t -> t * t * t, 0, 1, 3, 4, 9, 10)))).isCloseTo(2500, within(1e-5));
    }

    @Test
    void aCopyGoesOnIndependently() {
        List<Reading> readings = evenly(Math::sin, 1, 99);
        Sensor sensor = half(CUBIC).build().newSensor("");
        feed(sensor, readings.subList(0, 2));
        Sensor copy = sensor.copy();
        feed(sensor, at(t -> 9, 2, 3, 4, 200));
        assertThat(feed(copy, readings.subList(2, 100)))
                .isEqualTo(run(half(CUBIC), readings).subList(1, 100));
    }

    @ParameterizedTest
    @CsvSource({"'zarc(1, 1, 0.05)', 0", "'zarc(1, 1e-6, 0.1)', 0", "'2 + zarc(1, 1, 0.06)', 2"})
    void aKernelThatCreepsToItsLimitActsAtOnceByThatLimit(String kernel, double limit) {
        assertThat(last(run(exactly(kernel, 1, LINEAR), at(t -> 1, 0)))).isCloseTo(limit, within(1e-12));
    }
}
