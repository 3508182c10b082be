package io.oblivious.internal.signal;

/** A linear system on a grid of time: all that the handling of readings needs to know of it. Immutable. */
public interface Transfer {
    /** The step, in the system's unit of time. */
    double step();

    /** The times of the stages, as fractions of a step. */
    double[] stageTimes();

    /** The most steps that a stream may take. */
    long horizon();

    /** The output at the very moment that the input jumps from 0 to 1, or 0 if that is not finite. */
    double instantGain();

    /** Whether a jump of the input causes an unbounded output, then or later. */
    boolean differentiates();

    /** A stream that has had no input. */
    Stepper start();

    /**
     * Goes on from {@link Stepper#toBytes()}.
     *
     * @throws IllegalArgumentException if the bytes are unreadable, or of another problem
     */
    Stepper resume(byte[] bytes);
}
