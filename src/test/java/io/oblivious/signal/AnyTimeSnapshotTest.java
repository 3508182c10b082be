package io.oblivious.signal;

import static io.oblivious.signal.Interpolation.CUBIC;
import static io.oblivious.signal.Interpolation.HOLD;
import static io.oblivious.signal.Interpolation.LINEAR;
import static io.oblivious.signal.Signals.anyTime;
import static io.oblivious.signal.Signals.at;
import static io.oblivious.signal.Signals.drain;
import static io.oblivious.signal.Signals.feed;
import static io.oblivious.signal.Signals.halfIntegral;
import static io.oblivious.signal.Signals.last;
import static io.oblivious.signal.Signals.pairs;
import static io.oblivious.signal.Signals.run;
import static io.oblivious.signal.Signals.uneven;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import io.oblivious.support.Frames;
import java.io.IOException;
import java.io.InputStream;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The snapshots of plans without a step. */
class AnyTimeSnapshotTest {
    private static Sensor reopened(SignalPlan plan, Sensor sensor) {
        return plan.resume(SensorSnapshot.fromBytes(sensor.snapshot().toBytes()));
    }

    /** Two columns, with missing values and repeated stamps. */
    private static List<Reading> log(long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        List<Reading> readings = new ArrayList<>();
        for (Reading reading : uneven(seed, 40, 0.01, 4)) {
            for (int copies = random.nextInt(5) == 0 ? 3 : 1; copies > 0; copies--) {
                readings.add(Reading.of(
                        reading.time(),
                        random.doubles(2).map(x -> x < 0.2 ? Double.NaN : x).toArray()));
            }
        }
        return readings;
    }

    @Tag("forms")
    @ParameterizedTest
    @EnumSource
    void aStreamThatIsCutAnywhereGivesTheSameBitsWithOrWithoutAReplay(Interpolation interpolation) {
        for (Repeats repeats : List.of(Repeats.JUMP, Repeats.FIRST, Repeats.LAST)) {
            SignalPlan.Builder builder = anyTime("s^0.5 + exp(-1.5*s)/s", interpolation)
                    .skipMissing()
                    .repeats(repeats);
            SignalPlan plan = (repeats == Repeats.FIRST ? builder.resample(0.3) : builder).build();
            List<Reading> log = log(repeats.toString().length());
            List<Reading> unbroken = run(plan, log);
            for (int cut = 0; cut <= log.size(); cut++) {
                Sensor before = plan.newSensor("");
                List<Reading> outputs = feed(before, log.subList(0, cut));
                Sensor after = reopened(plan, before);
                for (Reading reading : log.subList(cut % 2 == 0 ? 0 : cut, log.size())) {
                    after.offer(reading);
                    outputs.addAll(drain(after));
                }
                after.finish();
                outputs.addAll(drain(after));
                assertThat(outputs).as("%s, cut at %d", repeats, cut).isEqualTo(unbroken);
            }
        }
    }

    @Test
    void disorderAmongTheReadingsThatASnapshotCoversIsRefused() {
        SignalPlan plan = anyTime("1/s", HOLD).build();
        Sensor first = plan.newSensor("");
        feed(first, at(t -> 1, 0, 1, 2, 3));
        Sensor sensor = reopened(plan, first);

        assertThat(sensor.offer(Reading.of(2, 1.0))).isFalse();
        assertThatExceptionOfType(BadReadingException.class)
                .isThrownBy(() -> sensor.offer(Reading.of(1, 1.0)))
                .withMessageContaining("goes back from 2");
        assertThat(sensor.offer(Reading.of(5, 1.0))).isTrue();
        assertThat(last(drain(sensor))).isCloseTo(5, within(1e-9));
    }

    @ParameterizedTest
    @ValueSource(strings = {"heat_flux(1800)", "s^-0.5", "theis(10, 500, 1e-4)", "gamma_response(1, 2.5, 86400)"})
    void afterAYearOfJitteredReadingsASnapshotIsAboutAKilobyte(String kernel) {
        Sensor sensor = anyTime(kernel, LINEAR).build().newSensor("probe 17");
        SplittableRandom random = new SplittableRandom(1);
        Instant time = Instant.parse("2025-01-01T00:00:00Z");
        for (int n = 0; n < 365 * 144; n++) {
            time = time.plusMillis(random.nextLong(590_000, 610_000));
            feed(sensor, List.of(Reading.of(time, random.nextDouble())));
        }
        assertThat(sensor.snapshot().toBytes()).hasSizeLessThanOrEqualTo(1600);
    }

    @ParameterizedTest
    @CsvSource({"false", "true"})
    void aSensorThatWasSavedOnAGridGoesOnThereUnderAPlanWithoutAStep(boolean resamples) {
        SignalPlan.Builder old = resamples ? Signals.half(HOLD).resample().keepGrid() : Signals.half(HOLD);
        Sensor first = old.build().newSensor("");
        feed(first, at(t -> 1, 0, 1, 2));
        SignalPlan.Builder plan = anyTime("s^-0.5", HOLD);
        Sensor sensor = reopened((resamples ? plan.resample(1) : plan).build(), first);

        assertThat(last(feed(sensor, at(t -> 1, 9)))).isCloseTo(halfIntegral(9), within(1e-8));
        assertThat(sensor.snapshot().isOnGrid()).isTrue();
    }

    @Test
    void otherSettingsAreRefused() {
        Sensor sensor = anyTime("s^-0.5", LINEAR).build().newSensor("");
        SensorSnapshot blank = sensor.snapshot();
        feed(sensor, pairs(0, 1, 0.3, 2));
        for (SignalPlan.Builder other : List.of(
                anyTime("s^-0.4", LINEAR),
                anyTime("s^-0.5", HOLD),
                anyTime("s^-0.5", LINEAR).tolerance(1e-4),
                anyTime("s^-0.5", LINEAR).resample(1),
                anyTime("s^-0.5", LINEAR).nominalStep(1),
                anyTime("s^-0.5", HOLD).deconvolve(),
                Signals.half(LINEAR))) {
            SignalPlan plan = other.build();
            for (SensorSnapshot snapshot : List.of(blank, sensor.snapshot())) {
                assertThatIllegalArgumentException()
                        .isThrownBy(() -> plan.resume(snapshot))
                        .withMessageContaining("was saved with");
            }
        }
    }

    /** The plan of the golden file, which must never change. */
    static SignalPlan goldenPlan() {
        return anyTime("s^-0.5", CUBIC).repeats(Repeats.LAST).start(-2).build();
    }

    /** Its input, which must never change either. The file was saved after the first 50 readings. */
    static List<Reading> goldenLog() {
        List<Reading> log = new ArrayList<>();
        for (int n = 0; n < 80; n++) {
            log.add(Reading.of(n + (n * 37 % 16) / 32.0, (n * 7919 % 1009) / 1009.0));
        }
        return log;
    }

    private static byte[] golden() throws IOException {
        try (InputStream in = AnyTimeSnapshotTest.class.getResourceAsStream("golden/any-time.v2.bin")) {
            return in.readAllBytes();
        }
    }

    @Tag("forms")
    @Test
    void aGoldenFileGoesOnRightly() throws IOException {
        Sensor sensor = goldenPlan().resume(SensorSnapshot.fromBytes(golden()));
        Superposition exact = new Superposition(goldenLog(), CUBIC, -2);

        assertThat(feed(sensor, goldenLog().subList(50, 80)))
                .hasSize(30)
                .allSatisfy(row -> assertThat(row.value()).isCloseTo(exact.halfIntegral(row.time()), within(2e-8)));
    }

    @Timeout(60)
    @Test
    void bytesThatAreChangedUnderAValidChecksumAreRefusedOrRun() throws IOException {
        SignalPlan plan = goldenPlan();
        byte[] good = golden();
        SplittableRandom random = new SplittableRandom(6);
        int refused = 0;
        for (int round = 0; round < 2000; round++) {
            byte[] bytes = good.clone();
            bytes[random.nextInt(16, bytes.length - 4)] = (byte) random.nextInt(256);
            try {
                feed(
                        plan.resume(SensorSnapshot.fromBytes(Frames.resealed(bytes))),
                        goldenLog().subList(50, 55));
            } catch (IllegalArgumentException | ArithmeticException refusal) {
                assertThat(refusal.getMessage()).containsAnyOf("snapshot", "the time", "overflows");
                refused++;
            }
        }
        assertThat(refused).isGreaterThan(200);
    }
}
