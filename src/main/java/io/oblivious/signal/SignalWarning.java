package io.oblivious.signal;

/**
 * A reason why a sensor's outputs may not be what was meant, although they are what was asked for. See
 * {@link Sensor#warns}. The operators log each once. Later releases may add more.
 */
public enum SignalWarning {
    /** A column has begun away from its baseline, under a kernel that grows with s. */
    DERIVATIVE_OF_JUMP("the kernel takes a derivative, and the signal jumps from 0 at its start; if it was at rest "
            + "before, set baselineFirst() or baseline()"),

    /** The kernel takes a derivative that the interpolation does not have, as s^1.5 does of straight lines. */
    INTERPOLATION_TOO_ROUGH("the interpolation cannot carry the derivative that the kernel takes; use LINEAR for up to "
            + "a first derivative, and CUBIC for up to a third"),

    /** Under {@link Interpolation#HOLD_BACKWARD} and uneven times, nothing says how long the first reading held. */
    FIRST_INTERVAL_GUESSED(
            "the times are uneven, so how long the first reading held is a guess; say when it began with start()"),

    /** Under {@link Interpolation#HOLD_BACKWARD}, a column has ended with values at only one time. Its output is NaN. */
    LONE_READING("one reading does not tell how long it held, so it has no output; say when it began with start()"),

    /** The sensor runs on a grid, and a reading or its start fell inside a step, where the signal was smoothed. */
    SMOOTHED_INSIDE_STEP("this stream runs on a grid, so a signal that changes inside a step is replaced there by a "
            + "polynomial with the same integral; for exact outputs start afresh with SignalPlan.builder(kernel, "
            + "interpolation), or else take a shorter step"),

    /** The stream is older than a measured response whose table had not levelled out. */
    OUTLIVES_TABLE("the stream is older than the measured response, whose table had not levelled out, so the response "
            + "to its oldest readings is a guess; extend the table");

    private final String message;

    @SuppressWarnings("EnumOrdinal") // It is never stored.
    private final int bit = 1 << ordinal();

    SignalWarning(String message) {
        this.message = message;
    }

    /** {@return the cause and the cure, in words} */
    public String message() {
        return message;
    }

    /** Its place in a set that is one number. */
    int bit() {
        return bit;
    }
}
