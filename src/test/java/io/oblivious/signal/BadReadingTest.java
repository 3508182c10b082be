package io.oblivious.signal;

import static io.oblivious.signal.Interpolation.CUBIC;
import static io.oblivious.signal.Interpolation.LINEAR;
import static io.oblivious.signal.Signals.at;
import static io.oblivious.signal.Signals.feed;
import static io.oblivious.signal.Signals.half;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import io.oblivious.signal.BadReadingException.Reason;
import io.oblivious.support.Streams;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class BadReadingTest {
    static List<Arguments> faults() {
        return List.of(
                arguments(Reading.of(3, 1, Double.NaN), Reason.MISSING_VALUE, "column 1: the value at 3 is NaN; mend"),
                arguments(Reading.of(3, -1e300, 1), Reason.VALUE_TOO_LARGE, "column 0: the value at 3 is -1.0E300"),
                arguments(Reading.of(Double.NaN, 1, 1), Reason.BAD_TIME, "the time NaN is not finite"),
                arguments(Reading.of(Instant.EPOCH, 1, 1), Reason.BAD_TIME, "not of the same kind"),
                arguments(Reading.of(2, 1, 1), Reason.OUT_OF_ORDER, "the time 2 repeats"),
                arguments(Reading.of("a", 1, 1, 1), Reason.OUT_OF_ORDER, "sensor \"a\": the time 1 goes back from 2"),
                arguments(Reading.of(3.01, 1, 1), Reason.OFF_GRID, "starts at 0 and has steps of 1; check the step"),
                arguments(Reading.of(2 + 1e-9, 1, 1), Reason.OFF_GRID, "off the grid"),
                arguments(Reading.of(1e8 + 3, 1, 1), Reason.GAP_TOO_LONG, "100000001 steps after"),
                arguments(Reading.of(1e308, 1, 1), Reason.GAP_TOO_LONG, "over the limit of 100000000"),
                arguments(Reading.of(3, 1.0), Reason.WRONG_COLUMNS, "is 1, where it was 2"));
    }

    @ParameterizedTest
    @MethodSource("faults")
    void aBadReadingIsNamedAndChangesNothing(Reading reading, Reason reason, String words) {
        Sensor sensor = half(CUBIC).build().newSensor("");
        feed(sensor, List.of(Reading.of(0, 1, 2), Reading.of(2, 3, 4)));
        refuses(sensor, reading, reason, words);
    }

    @Test
    void aBadFirstReadingFixesNeitherTheGridNorTheColumns() {
        Sensor sensor = half(LINEAR).start(10).maxGap(50).build().newSensor("");
        refuses(sensor, Reading.of(9, 1, 1, 1), Reason.BEFORE_START, "before the start, 10");
        refuses(sensor, Reading.of(61, 1.0), Reason.GAP_TOO_LONG, "51 steps after the start");
        refuses(sensor, Reading.of(Instant.EPOCH, 1), Reason.BAD_TIME, "same kind as the start");
        refuses(sensor, Reading.of(11), Reason.WRONG_COLUMNS, "is 0");
        assertThat(feed(sensor, at(t -> 1, 60, 110))).hasSize(2);
    }

    @Test
    void aStepThatInstantsCannotExpressIsRefused() {
        Sensor sensor = Signals.exactly("s^0.8", 1e-12, LINEAR).build().newSensor("");
        refuses(sensor, Reading.of(Instant.EPOCH, 1), Reason.BAD_TIME, "from 1 ns to 100 years");
    }

    @Test
    void theHorizonCanBeReachedButNotPassed() {
        SignalPlan.Builder plan = SignalPlan.builder(
                        Streams.builder("s^-0.5", 1, "exact-linear")
                                .horizon(100)
                                .build(),
                        LINEAR)
                .start(-10);
        Sensor onGrid = plan.build().newSensor("");
        assertThat(feed(onGrid, at(t -> 1, 0, 90))).hasSize(2);
        refuses(onGrid, Reading.of(91, 1.0), Reason.PAST_HORIZON, "horizon of 100 steps");
        Sensor resampled = plan.resample().build().newSensor("");
        assertThat(feed(resampled, at(t -> 1, 0, 90.9))).hasSize(91);
        refuses(resampled, Reading.of(91, 1.0), Reason.PAST_HORIZON, "horizon of 100 steps");
    }

    private static void refuses(Sensor sensor, Reading reading, Reason reason, String words) {
        byte[] before = sensor.snapshot().toBytes();
        assertThatExceptionOfType(BadReadingException.class)
                .isThrownBy(() -> sensor.accept(reading))
                .withMessageContaining(words)
                .returns(reason, BadReadingException::reason)
                .returns(reading, BadReadingException::reading);
        assertThat(sensor.snapshot().toBytes()).isEqualTo(before);
    }

    @Test
    void anOverflowIsAnErrorAndClosesTheSensor() {
        Sensor sensor = Signals.exactly("1e100/s", 1, LINEAR).build().newSensor("");
        assertThatExceptionOfType(ArithmeticException.class).isThrownBy(() -> feed(sensor, at(t -> 1e250, 0, 1)));
        assertThatIllegalStateException().isThrownBy(sensor::poll).withMessageContaining("could not be worked out");
    }

    @Test
    void aSensorThatHasFinishedTakesNoMore() {
        Sensor sensor = half(LINEAR).build().newSensor("");
        sensor.finish();
        assertThatIllegalStateException().isThrownBy(() -> sensor.accept(Reading.of(0, 1.0)));
        assertThatIllegalStateException().isThrownBy(sensor::snapshot).withMessageContaining("has finished");
    }

    @Test
    void settingsOutOfRangeAreRefused() {
        assertThatIllegalArgumentException()
                .isThrownBy(half(LINEAR).baseline(Double.NaN)::build)
                .withMessageContaining("baseline");
        assertThatIllegalArgumentException()
                .isThrownBy(half(LINEAR).start(Double.NaN)::build)
                .withMessageContaining("start");
        assertThatIllegalArgumentException()
                .isThrownBy(half(LINEAR).maxGap(0)::build)
                .withMessageContaining("gap");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Interpolation.named("spline"))
                .withMessageContaining("[linear, hold, hold-backward, cubic]");
    }
}
