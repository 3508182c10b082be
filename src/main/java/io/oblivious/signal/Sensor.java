package io.oblivious.signal;

import io.oblivious.internal.format.Frame;
import io.oblivious.signal.BadReadingException.Reason;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One sensor's stream, without Reactor. {@link #accept} takes a reading, and {@link #poll} then gives the outputs that
 * it makes possible, one at a time, so that a gap of any length takes no memory. It is for one thread at a time.
 *
 * <p>An output may have to wait for later readings. Those of a cubic's second and third readings wait for the fourth.
 * When resampling, a row waits for a column whose values are missing, but for no more than 1,000 readings. A column
 * that has no answer in a row is NaN there.
 */
public final class Sensor {
    private final SignalPlan plan;
    private final String key;
    private final Timeline timeline;
    private final double[] stages;

    /** Unless resampling, the readings that have not been answered. */
    private final ArrayDeque<Reading> unanswered = new ArrayDeque<>(1);

    /** Empty before the first reading. A column is null before its first value. */
    private @Nullable Column[] columns = {};

    /** When resampling, the grid point of the next output. */
    private long nextRow;

    private boolean justResumed;
    private boolean jumped;
    private boolean finished;
    private boolean failed;

    Sensor(SignalPlan plan, String key, Timeline timeline) {
        this.plan = plan;
        this.key = Objects.requireNonNull(key, "key");
        this.timeline = timeline;
        this.stages = new double[plan.projection.stages()];
    }

    /**
     * Takes a reading. Call {@link #poll} after it, until that gives null.
     *
     * @param reading the next reading, whose key is not looked at; the first one fixes the number of columns
     * @throws BadReadingException if the reading is refused, in which case nothing has changed
     * @throws IllegalStateException after {@link #finish}, or after an overflow
     */
    public void accept(Reading reading) {
        checkOpen();
        boolean hasValue = checkValues(reading);
        if (hasValue) {
            timeline.place(reading);
        } else {
            timeline.pass(reading);
        }
        justResumed = false;
        if (columns.length == 0) {
            columns = new Column[reading.columns()];
        }
        if (hasValue) {
            feedColumns(reading);
            if (!plan.settings.resamples()) {
                unanswered.add(reading);
            }
        }
    }

    /** Tells whether any value is there. */
    private boolean checkValues(Reading reading) {
        int count = reading.columns();
        if (count == 0 || (count != columns.length && columns.length > 0)) {
            throw new BadReadingException(
                    Reason.WRONG_COLUMNS,
                    reading,
                    "the number of values at " + reading.stamp() + " is " + count
                            + (columns.length > 0 ? ", where it was " + columns.length + " before" : ""));
        }
        boolean hasValue = false;
        for (int i = 0; i < count; i++) {
            double value = reading.value(i);
            if (Math.abs(value) <= SignalPlan.LARGEST_VALUE) {
                hasValue = true;
            } else if (Double.isFinite(value) || !plan.skipsMissing) {
                boolean large = Double.isFinite(value);
                throw new BadReadingException(
                        large ? Reason.VALUE_TOO_LARGE : Reason.MISSING_VALUE,
                        reading,
                        i,
                        "the value at " + reading.stamp() + " is " + value
                                + (large ? ", over the limit of " + SignalPlan.LARGEST_VALUE + " in size" : ""));
            }
        }
        return hasValue;
    }

    private void feedColumns(Reading reading) {
        for (int i = 0; i < columns.length; i++) {
            double value = reading.value(i);
            Column column = columns[i];
            if (column == null && Double.isFinite(value)) {
                column = newColumn(value);
                columns[i] = column;
            }
            if (column != null) {
                column.add(timeline.point(), timeline.offset(), value);
            }
        }
    }

    private Column newColumn(double first) {
        double baseline = Double.isNaN(plan.settings.baseline()) ? first : plan.settings.baseline();
        jumped |= first != baseline;
        long firstRow = timeline.offset() > 0 ? timeline.point() + 1 : timeline.point();
        // Adding 0 turns -0 into 0.
        double atOnce = plan.instantGain * (first - baseline) + 0.0;
        return new Column(timeline.newSignal(), plan.transfer.start(), baseline, firstRow, atOnce);
    }

    /**
     * Works out the next output.
     *
     * @return the output, with this sensor's key and a value for each column, or null if it takes another reading
     * @throws ArithmeticException if the output overflows, after which the sensor cannot go on
     */
    public @Nullable Reading poll() {
        if (failed) {
            throw closed();
        }
        try {
            return plan.settings.resamples() ? pollGrid() : pollReadings();
        } catch (RuntimeException e) {
            // A column may have stopped in mid-step.
            failed = true;
            throw e;
        }
    }

    private @Nullable Reading pollGrid() {
        // The columns use up their readings even if the row is not due, so that those of one step do not pile up.
        if (!advanceTo(nextRow, null) || nextRow > timeline.lastRow()) {
            return null;
        }
        long row = nextRow++;
        return output(row, timeline.timeOf(row), null);
    }

    private @Nullable Reading pollReadings() {
        Reading reading = unanswered.peek();
        if (reading == null) {
            return null;
        }
        long row = timeline.rowOf(reading.stamp());
        if (!advanceTo(row, reading)) {
            return null;
        }
        unanswered.remove();
        return output(row, reading.stamp(), reading);
    }

    private boolean advanceTo(long row, @Nullable Reading reading) {
        boolean ready = true;
        for (int i = 0; i < columns.length; i++) {
            Column column = answering(i, reading);
            ready &= column == null || column.advanceTo(row, stages);
        }
        return ready;
    }

    private Reading output(long row, Stamp time, @Nullable Reading reading) {
        double[] values = new double[columns.length];
        for (int i = 0; i < values.length; i++) {
            Column column = answering(i, reading);
            values[i] = column == null ? Double.NaN : column.outputAt(row);
        }
        return new Reading(key, time, values);
    }

    /** A column, unless it has not begun, or its value is missing from the reading that is being answered. */
    private @Nullable Column answering(int column, @Nullable Reading reading) {
        return reading == null || Double.isFinite(reading.value(column)) ? columns[column] : null;
    }

    /** {@return whether an output is due; once {@link #poll} has given null, it is one that waits for more readings} */
    public boolean isWaiting() {
        return plan.settings.resamples() ? nextRow <= timeline.lastRow() : !unanswered.isEmpty();
    }

    /**
     * Ends the input, so that {@link #poll} gives the outputs that were waiting. A cubic with too few readings is then
     * a parabola or a line, and a column whose last values were missing ends in NaN. More readings would have given
     * other outputs, so take any {@link #snapshot} first.
     */
    public void finish() {
        finished = true;
        Arrays.stream(columns).filter(Objects::nonNull).forEach(Column::end);
    }

    /**
     * Tells whether a source is repeating what the snapshot already holds, so that the reading should be skipped.
     *
     * @param reading a reading of this sensor
     * @return true if the sensor was resumed, has accepted nothing since, and had a reading at that time or later
     */
    public boolean covers(Reading reading) {
        return justResumed && timeline.covers(reading.stamp());
    }

    /** {@return the key that outputs and snapshots carry} */
    public String key() {
        return key;
    }

    /** {@return the number of steps so far, in the column that has taken the most} */
    public long steps() {
        long steps = 0;
        for (Column column : columns) {
            steps = column == null ? steps : Math.max(steps, column.steps());
        }
        return steps;
    }

    /** {@return how many grid points without a reading have been bridged, which is 0 when resampling} */
    public long absentRows() {
        return timeline.absent();
    }

    /**
     * Tells whether a column has begun away from its baseline, under a kernel that grows with s. The outputs then hold
     * the derivative of a jump, which is seldom meant. This is not kept in snapshots.
     *
     * @return whether to warn the user, and suggest a baseline
     */
    public boolean differentiatesJump() {
        return jumped && plan.transfer.differentiates();
    }

    /** {@return a sensor with the same past, which goes on independently of this one} */
    public Sensor copy() {
        Sensor copy = new Sensor(plan, key, timeline.copy());
        copy.unanswered.addAll(unanswered);
        copy.columns = Arrays.stream(columns)
                .map(column -> column == null ? null : column.copy())
                .toArray(Column[]::new);
        copy.nextRow = nextRow;
        copy.justResumed = justResumed;
        copy.jumped = jumped;
        copy.finished = finished;
        copy.failed = failed;
        return copy;
    }

    /**
     * Saves the state, at any moment. The sensor that is resumed from it gives just the outputs that this one has not
     * given yet.
     *
     * @return the state, for {@link SignalPlan#resume}
     * @throws IllegalStateException after {@link #finish}, or after an overflow
     */
    public SensorSnapshot snapshot() {
        checkOpen();
        List<byte[]> parts = Arrays.stream(columns)
                .map(column -> column == null ? new byte[0] : column.toBytes())
                .toList();
        // Without a column, an empty stream tells which system the snapshot belongs to.
        byte[] blank = columns.length == 0 ? plan.transfer.start().toBytes() : new byte[0];
        ByteBuffer buffer = ByteBuffer.allocate(Timeline.BYTES
                + blank.length
                + Long.BYTES
                + Integer.BYTES
                + unanswered.size() * (Stamp.BYTES + columns.length)
                + parts.stream().mapToInt(part -> 1 + part.length).sum());
        timeline.write(buffer);
        buffer.putLong(nextRow).putInt(unanswered.size());
        for (Reading reading : unanswered) {
            Stamp.write(buffer, reading.stamp());
            for (int i = 0; i < columns.length; i++) {
                buffer.put((byte) (Double.isFinite(reading.value(i)) ? 1 : 0));
            }
        }
        parts.forEach(part -> buffer.put((byte) (part.length > 0 ? 1 : 0)).put(part));
        return new SensorSnapshot(
                key, plan.settings, steps(), columns.length, buffer.put(blank).array());
    }

    static Sensor read(ByteBuffer buffer, SignalPlan plan, String key, int columns) {
        Timeline timeline = Timeline.read(buffer, plan);
        Sensor sensor = new Sensor(plan, key, timeline);
        sensor.justResumed = true;
        sensor.nextRow = buffer.getLong();
        SensorSnapshot.check(
                sensor.nextRow >= 0 && sensor.nextRow - 1 <= timeline.lastRow(), "its next row is out of range");
        for (int left = Frame.count(buffer, Stamp.BYTES + columns); left > 0; left--) {
            sensor.unanswered.add(readUnanswered(buffer, timeline, key, columns));
        }
        sensor.columns = new Column[columns];
        for (int i = 0; i < columns; i++) {
            sensor.columns[i] = buffer.get() == 0 ? null : Column.read(buffer, plan, timeline);
        }
        if (columns == 0) {
            byte[] blank = new byte[buffer.remaining()];
            buffer.get(blank);
            plan.transfer.resume(blank);
        }
        return sensor;
    }

    /** The columns hold the values, so all that is kept here is which of them were there. */
    private static Reading readUnanswered(ByteBuffer buffer, Timeline timeline, String key, int columns) {
        Stamp stamp = Stamp.read(buffer);
        SensorSnapshot.check(
                stamp != null && timeline.lastRow() >= 0 && timeline.covers(stamp), "a waiting row is out of range");
        double[] values = new double[columns];
        for (int i = 0; i < columns; i++) {
            values[i] = buffer.get() == 0 ? Double.NaN : 0;
        }
        return new Reading(key, Objects.requireNonNull(stamp), values);
    }

    private void checkOpen() {
        if (finished || failed) {
            throw closed();
        }
    }

    private IllegalStateException closed() {
        return new IllegalStateException(
                (failed ? "an output of the sensor could not be worked out" : "the sensor has finished")
                        + "; go on from an earlier snapshot or copy, or with a new sensor");
    }
}
