package io.oblivious.signal;

import io.oblivious.signal.BadReadingException.Reason;
import java.nio.ByteBuffer;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Where a sensor's readings fall on its grid, and the rules for their times. The grid starts at the first value. */
final class Timeline {
    static final int BYTES = 2 * Stamp.BYTES + 3 * Long.BYTES;

    private final SignalPlan plan;
    private @Nullable Grid grid;

    /** The time of the latest reading, with or without values. */
    private @Nullable Stamp latest;

    // The position of the latest reading that had a value.
    private long point;
    private double offset;

    /** The first step that any column can take. It is negative if the signal starts before its first reading. */
    private long firstStep;

    private long absent;

    Timeline(SignalPlan plan) {
        this.plan = plan;
    }

    /** Notes a reading whose values are all missing. */
    void pass(Reading reading) {
        checkOrder(reading);
        latest = reading.stamp();
    }

    /** Moves on to a reading. If it is refused, nothing has changed. */
    void place(Reading reading) {
        checkOrder(reading);
        if (grid == null) {
            begin(reading);
        } else {
            follow(reading, grid);
        }
        latest = reading.stamp();
    }

    private void checkOrder(Reading reading) {
        Stamp stamp = reading.stamp();
        double since = latest == null ? Double.NaN : stamp.since(latest);
        if (since > 0 && since < Double.POSITIVE_INFINITY) {
            return;
        }
        if (!Double.isFinite(stamp.number())) {
            throw refusal(Reason.BAD_TIME, reading, "is not finite");
        }
        if (latest != null && Double.isNaN(since)) {
            throw refusal(Reason.BAD_TIME, reading, "is not of the same kind as the one before it, " + latest);
        }
        if (since <= 0) {
            throw refusal(Reason.OUT_OF_ORDER, reading, since == 0 ? "repeats" : "goes back from " + latest);
        }
    }

    private void begin(Reading reading) {
        if (!plan.spacing.suits(reading.stamp())) {
            throw refusal(
                    Reason.BAD_TIME,
                    reading,
                    "needs a step from 1 ns to 100 years, not " + Numbers.text(plan.spacing.seconds()) + " s");
        }
        Grid first = plan.spacing.from(reading.stamp());
        Stamp start = plan.settings.start();
        if (start != null) {
            double lead = -first.steps(start);
            if (Double.isNaN(lead)) {
                throw refusal(Reason.BAD_TIME, reading, "is not of the same kind as the start, " + start);
            }
            if (lead < 0) {
                throw refusal(Reason.BEFORE_START, reading, "is before the start, " + start);
            }
            checkGap(reading, lead, "the start");
        }
        long step = firstStepOn(first);
        checkHorizon(reading, -step);
        grid = first;
        firstStep = step;
    }

    private long firstStepOn(Grid on) {
        return signalFrom(on, 0, 0).step();
    }

    private void follow(Reading reading, Grid on) {
        Stamp stamp = reading.stamp();
        double steps = on.steps(stamp);
        checkGap(reading, steps - point - offset, "the reading before it");
        long nearest = (long) Math.rint(steps);
        double rest = on.offset(stamp, nearest);
        if (plan.settings.resamples()) {
            if (!((nearest - point) + (rest - offset) > 0)) {
                throw refusal(Reason.OUT_OF_ORDER, reading, "repeats the one before it, but for rounding");
            }
            checkHorizon(reading, (rest < 0 ? nearest - 1 : nearest) - firstStep);
        } else {
            if (nearest == point || !on.holds(stamp, nearest, rest, point, offset)) {
                throw refusal(
                        Reason.OFF_GRID,
                        reading,
                        "is off the grid that starts at " + on.origin + " and has steps of " + Numbers.text(on.span)
                                + (reading.hasInstant() ? " s" : ""));
            }
            checkHorizon(reading, nearest - firstStep);
            absent += nearest - point - 1;
        }
        point = nearest;
        offset = rest;
    }

    private void checkGap(Reading reading, double steps, String since) {
        if (steps > plan.maxGap + 0.5) {
            throw refusal(
                    Reason.GAP_TOO_LONG,
                    reading,
                    "is " + Numbers.text(Math.rint(steps)) + " steps after " + since + ", over the limit of "
                            + plan.maxGap);
        }
    }

    private void checkHorizon(Reading reading, long steps) {
        if (steps > plan.horizon) {
            throw refusal(Reason.PAST_HORIZON, reading, "is past the horizon of " + plan.horizon + " steps");
        }
    }

    private static BadReadingException refusal(Reason reason, Reading reading, String problem) {
        return new BadReadingException(reason, reading, "the time " + reading.stamp() + " " + problem);
    }

    /** The signal of a column whose first value is in the latest reading. */
    Interpolant newSignal() {
        return signalFrom(grid(), point, offset());
    }

    private Interpolant signalFrom(Grid on, long firstPoint, double firstOffset) {
        Interpolation interpolation = plan.settings.interpolation();
        Stamp start = plan.settings.start();
        if (start != null) {
            long nearest = Math.round(on.steps(start));
            return new Interpolant(interpolation, plan.projection, nearest, on.offset(start, nearest));
        }
        int lead = interpolation == Interpolation.HOLD_BACKWARD ? 1 : 0;
        return new Interpolant(interpolation, plan.projection, firstPoint - lead, firstOffset);
    }

    /** The grid point nearest to the latest reading that had a value. */
    long point() {
        return point;
    }

    /** The steps from {@link #point()} to that reading. Unless resampling, they are rounding and do not count. */
    double offset() {
        return plan.settings.resamples() ? offset : 0;
    }

    /** The last grid point that the readings have reached, or −1 before the first value. */
    long lastRow() {
        return grid == null ? -1 : offset() < 0 ? point - 1 : point;
    }

    /** The grid point of a reading that was placed on the grid. */
    @SuppressWarnings("ReferenceEquality") // Only a short cut.
    long rowOf(Stamp stamp) {
        return stamp == latest ? point : Math.round(grid().steps(stamp));
    }

    Stamp timeOf(long row) {
        return grid().point(row);
    }

    long absent() {
        return absent;
    }

    boolean covers(Stamp stamp) {
        return latest != null && stamp.since(latest) <= 0;
    }

    /** Whether a stored column can have begun with a step, and have its last knot so far after {@link #point()}. */
    boolean spans(long begin, double reach) {
        return grid != null && begin >= firstStep && begin <= point && reach <= offset();
    }

    private Grid grid() {
        return Objects.requireNonNull(grid);
    }

    Timeline copy() {
        Timeline copy = new Timeline(plan);
        copy.grid = grid;
        copy.latest = latest;
        copy.point = point;
        copy.offset = offset;
        copy.firstStep = firstStep;
        copy.absent = absent;
        return copy;
    }

    void write(ByteBuffer buffer) {
        Stamp.write(buffer, grid == null ? null : grid.origin);
        Stamp.write(buffer, latest);
        buffer.putLong(point).putDouble(offset).putLong(absent);
    }

    static Timeline read(ByteBuffer buffer, SignalPlan plan) {
        Timeline read = new Timeline(plan);
        Stamp origin = Stamp.read(buffer);
        read.latest = Stamp.read(buffer);
        read.point = buffer.getLong();
        read.offset = buffer.getDouble();
        read.absent = buffer.getLong();
        boolean fits = read.absent >= 0 && read.absent <= read.point && Math.abs(read.offset) < 1;
        if (origin == null) {
            fits &= read.point == 0 && read.offset == 0;
        } else {
            Grid grid = plan.spacing.from(origin);
            Stamp start = plan.settings.start();
            fits &= plan.spacing.suits(origin)
                    && (start == null || origin.since(start) >= 0)
                    && read.latest != null
                    && read.point <= grid.steps(read.latest) + 1;
            read.grid = grid;
            read.firstStep = fits ? read.firstStepOn(grid) : 0;
        }
        SensorSnapshot.check(fits, "its times do not fit together");
        return read;
    }
}
