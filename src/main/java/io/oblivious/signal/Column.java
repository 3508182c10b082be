package io.oblivious.signal;

import io.oblivious.internal.format.Frame;
import io.oblivious.internal.signal.Stepper;
import java.nio.ByteBuffer;

/** One column of a sensor from its first value on: its signal, and the stream that the signal is fed to. */
final class Column {
    /**
     * Rows wait for a column that needs a later value, until it has been missing from this many readings in a row. So a
     * dead probe holds up neither the other columns nor more than a bounded number of readings.
     */
    static final int PATIENCE = 1000;

    private final Interpolant signal;
    private final Stepper stepper;
    private final double baseline;

    /** The first grid point that is not before the column's first value. */
    private final long firstRow;

    /** The output at the grid point that the signal has reached. */
    private double output;

    private int missed;

    /** A column whose signal has no knot yet. */
    Column(Interpolant signal, Stepper stepper, double baseline, long firstRow, double output) {
        this.signal = signal;
        this.stepper = stepper;
        this.baseline = baseline;
        this.firstRow = firstRow;
        this.output = output;
    }

    void add(long point, double offset, double value) {
        if (Double.isFinite(value)) {
            signal.add(point, offset, value - baseline);
            missed = 0;
        } else if (missed < PATIENCE) {
            missed++;
        }
    }

    void end() {
        signal.end();
        missed = PATIENCE;
    }

    /** Steps towards a grid point, with {@code stages} as scratch, and tells whether its row can do without waiting. */
    boolean advanceTo(long row, double[] stages) {
        while (signal.step() < row) {
            if (!signal.next(stages)) {
                return row < firstRow || missed == PATIENCE;
            }
            output = stepper.next(stages);
        }
        return true;
    }

    /** The output at a grid point after {@link #advanceTo}, or NaN if there is none. */
    double outputAt(long row) {
        return row >= firstRow && signal.step() == row ? output : Double.NaN;
    }

    long steps() {
        return stepper.steps();
    }

    Column copy() {
        Column copy = new Column(signal.copy(), stepper.copy(), baseline, firstRow, output);
        copy.missed = missed;
        return copy;
    }

    byte[] toBytes() {
        byte[] stream = stepper.toBytes();
        ByteBuffer buffer = ByteBuffer.allocate(2 * Integer.BYTES + stream.length + signal.bytes() + 3 * Long.BYTES);
        signal.write(buffer.putInt(stream.length).put(stream));
        return buffer.putDouble(baseline)
                .putLong(firstRow)
                .putDouble(output)
                .putInt(missed)
                .array();
    }

    static Column read(ByteBuffer buffer, SignalPlan plan, Timeline timeline) {
        byte[] stream = new byte[Frame.count(buffer, 1)];
        buffer.get(stream);
        Stepper stepper = plan.transfer.resume(stream);
        Interpolant signal = Interpolant.read(buffer, plan.settings.interpolation(), plan.projection);
        Column column = new Column(signal, stepper, buffer.getDouble(), buffer.getLong(), buffer.getDouble());
        column.missed = buffer.getInt();
        SensorSnapshot.check(
                Math.abs(column.baseline) <= SignalPlan.LARGEST_VALUE
                        && Double.isFinite(column.output)
                        && column.missed >= 0
                        && column.missed <= PATIENCE
                        && column.firstRow >= 0
                        && timeline.spans(signal.step() - stepper.steps(), signal.reach(timeline.point())),
                "a column does not fit its times");
        return column;
    }
}
