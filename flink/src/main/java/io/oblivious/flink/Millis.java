package io.oblivious.flink;

import io.oblivious.signal.Reading;
import java.time.Duration;
import java.util.concurrent.TimeUnit;

/** Arithmetic on Flink's timestamps that stops at the ends of their range, where a {@code long} would wrap round. */
final class Millis {
    /** The watermark at the end of the input. */
    static final long END = Long.MAX_VALUE;

    /** The watermark before the first, and the timestamp of a record that has none. */
    static final long NONE = Long.MIN_VALUE;

    /** Half of the range, which is 146 million years. */
    private static final double FURTHEST = 0x1p62;

    private Millis() {}

    static long of(Duration duration, String what) {
        if (duration.isNegative()) {
            throw new IllegalArgumentException(what + " is " + duration + "; it must not be negative");
        }
        return TimeUnit.MILLISECONDS.convert(duration);
    }

    /** The duration is not negative, and {@link #END} is for ever. */
    static long plus(long timestamp, long duration) {
        return duration == END || timestamp > END - duration ? END : timestamp + duration;
    }

    /** The duration is not negative. */
    static long minus(long timestamp, long duration) {
        return timestamp < NONE + duration ? NONE : timestamp - duration;
    }

    /** Since 1970, for a reading whose time is an instant or a number of seconds. Never {@link #NONE} or {@link #END}. */
    static long timeOf(Reading reading) {
        double millis = Math.max(-FURTHEST, Math.min(FURTHEST, 1000 * reading.time()));
        return reading.hasInstant() && Math.abs(millis) < FURTHEST
                ? reading.instant().toEpochMilli()
                : Math.round(millis);
    }
}
