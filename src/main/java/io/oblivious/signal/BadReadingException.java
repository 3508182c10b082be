package io.oblivious.signal;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A reading that was refused. It changed nothing, so its sensor can go on with the next. */
public final class BadReadingException extends IllegalArgumentException {
    private static final long serialVersionUID = 1;

    /** Why a reading was refused. */
    public enum Reason {
        /** A value is NaN or infinite, and missing values are not skipped. */
        MISSING_VALUE("mend it, or bridge missing values with skipMissing()"),

        /** A value is over 1e250 in size, so that outputs might overflow. */
        VALUE_TOO_LARGE("scale the readings down, or give NaN if it stands for a missing value"),

        /** The time is not finite, or numbers and instants are mixed, or instants cannot express the step. */
        BAD_TIME("give finite times of one kind, and check the time unit"),

        /** The time goes back or repeats. */
        OUT_OF_ORDER("give each sensor's readings once, in the order of their times"),

        /** The time is between two points of the grid. */
        OFF_GRID("check the step, or take readings at any time with resample()"),

        /** Too many steps have passed since the last reading, or since the start. */
        GAP_TOO_LONG("check the time and the step, or raise maxGap()"),

        /** The time is earlier than the signal's start. */
        BEFORE_START("set a start that is no later than the first reading"),

        /** The time is beyond the horizon of the convolution's plan. */
        PAST_HORIZON("build the plan with a longer horizon, or with a longer step"),

        /** There are no values, or not as many as in the sensor's first reading. */
        WRONG_COLUMNS("give a value for each column, with NaN for one that is missing"),

        /** The key is new, and the operator has all the sensors that it may have. */
        TOO_MANY_KEYS("check the keys, or raise maxKeys()");

        private final String cure;

        Reason(String cure) {
            this.cure = cure;
        }
    }

    /** The kind of fault. */
    private final Reason reason;

    /** The column at fault, or −1. */
    private final int column;

    /** The fault in words. */
    private final String problem;

    private final transient @Nullable Reading reading;

    BadReadingException(Reason reason, Reading reading, String problem) {
        this(reason, reading, -1, problem);
    }

    BadReadingException(Reason reason, Reading reading, int column, String problem) {
        super((reading.key().isEmpty() ? "" : "sensor \"" + reading.key() + "\": ")
                + (column >= 0 && reading.columns() > 1 ? "column " + column + ": " : "")
                + problem + "; " + reason.cure);
        this.reason = reason;
        this.reading = reading;
        this.column = column;
        this.problem = problem;
    }

    /** {@return the kind of fault} */
    public Reason reason() {
        return reason;
    }

    /** {@return the reading that was refused} */
    public Reading reading() {
        return Objects.requireNonNull(reading, "Java serialisation does not keep the reading");
    }

    /** {@return the column at fault, counted from 0, or −1 if the fault is not in a value} */
    public int column() {
        return column;
    }

    /** {@return the message without the key, the column and the cure, for a caller that has its own words for them} */
    public String problem() {
        return problem;
    }
}
