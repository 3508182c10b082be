package io.oblivious.flink;

import io.oblivious.signal.BadReadingException;
import io.oblivious.signal.Reading;

/**
 * A reading that was left out, in the side output {@link SignalFunction#REFUSED}. It changed nothing.
 *
 * @param reading the reading as it came
 * @param reason {@link #LATE}, or the name of a {@link BadReadingException.Reason}
 * @param message what was wrong, and how to mend it
 */
public record Refusal(Reading reading, String reason, String message) {
    /** The reason for a reading that came after the watermark had reached its timestamp. */
    public static final String LATE = "LATE";
}
