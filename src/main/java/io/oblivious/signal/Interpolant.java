package io.oblivious.signal;

import io.oblivious.internal.format.Frame;
import java.nio.ByteBuffer;
import java.util.Arrays;

/**
 * One column's signal: knots go in, and stage vectors come out step by step, as far as the knots determine them.
 *
 * <p>Segment j ends at knot j. Segment 0 is the lead-in, over which the signal already has its first value, and which
 * may be empty. The segments before {@link #segment} have been used up, some of them into the moments of this step.
 */
final class Interpolant {
    private static final int CUBIC = 3;

    private final Interpolation interpolation;
    private final Projection projection;
    private final Knots knots;
    private final double[] moments;
    private final Piece piece = new Piece();

    /** The step whose stage vector comes next. It begins at the grid point of the same number. */
    private long step;

    /** The part of this step that passes before the signal starts. It is 0 after the first step. */
    private double idle;

    private int segment;
    private boolean ended;

    /** A signal that starts {@code offset} steps, at most half of one, from a grid point. It needs a knot next. */
    Interpolant(Interpolation interpolation, Projection projection, long point, double offset) {
        this(interpolation, projection, new Knots(), new double[projection.stages()]);
        step = offset < 0 ? point - 1 : point;
        idle = offset < 0 ? 1 + offset : offset;
    }

    private Interpolant(Interpolation interpolation, Projection projection, Knots knots, double[] moments) {
        this.interpolation = interpolation;
        this.projection = projection;
        this.knots = knots;
        this.moments = moments;
    }

    /** Adds a knot that is later than all the others. */
    void add(long point, double offset, double value) {
        knots.add(point, offset, value);
    }

    /** No knot will follow, so a cubic that lacks its first four makes do with a lower degree. */
    void end() {
        ended = true;
    }

    long step() {
        return step;
    }

    /** The steps from a grid point to the latest knot. */
    double reach(long point) {
        return knots.after(knots.size() - 1, point);
    }

    /** Puts the next step's stage vector into the array, or returns false if that takes more knots. */
    boolean next(double[] stages) {
        while (segment < knots.size() && fit()) {
            double from = segment == 0 ? idle : knots.after(segment - 1, step);
            double to = knots.after(segment, step);
            if (from <= 0 && to >= 1) {
                projection.whole(piece, moments, stages);
            } else {
                projection.add(piece, Math.max(from, 0), Math.min(to, 1), moments);
                if (to >= 1) {
                    projection.close(moments, stages);
                }
            }
            if (to <= 1) {
                nextSegment();
            }
            if (to >= 1) {
                step++;
                idle = 0;
                return true;
            }
        }
        return false;
    }

    private boolean fit() {
        if (segment == 0 || interpolation == Interpolation.HOLD_BACKWARD) {
            piece.fit(knots, segment, 0, step);
        } else if (interpolation == Interpolation.HOLD) {
            piece.fit(knots, segment - 1, 0, step);
        } else if (interpolation == Interpolation.LINEAR) {
            piece.fit(knots, segment, 1, step);
        } else if (knots.size() > CUBIC || ended) {
            int degree = Math.min(CUBIC, knots.size() - 1);
            piece.fit(knots, degree, degree, step);
        } else {
            return false;
        }
        return true;
    }

    /** No piece looks back further than a cubic does, so the first four knots are always those that a cubic needs. */
    private void nextSegment() {
        if (segment < CUBIC) {
            segment++;
        } else {
            knots.removeFirst();
        }
    }

    Interpolant copy() {
        Interpolant copy = new Interpolant(interpolation, projection, knots.copy(), moments.clone());
        copy.step = step;
        copy.idle = idle;
        copy.segment = segment;
        copy.ended = ended;
        return copy;
    }

    int bytes() {
        return knots.bytes() + Frame.bytesOf(moments) + Long.BYTES + Double.BYTES + Integer.BYTES;
    }

    void write(ByteBuffer buffer) {
        knots.write(buffer);
        Frame.putDoubles(buffer, moments);
        buffer.putLong(step).putDouble(idle).putInt(segment);
    }

    static Interpolant read(ByteBuffer buffer, Interpolation interpolation, Projection projection) {
        Interpolant read = new Interpolant(interpolation, projection, Knots.read(buffer), Frame.getDoubles(buffer));
        read.step = buffer.getLong();
        read.idle = buffer.getDouble();
        read.segment = buffer.getInt();
        SensorSnapshot.check(read.isConsistent(), "its interpolation does not fit its readings");
        return read;
    }

    private boolean isConsistent() {
        return moments.length == projection.stages()
                && Arrays.stream(moments).allMatch(Double::isFinite)
                && idle >= 0
                && idle <= 1
                && segment >= 0
                && segment <= Math.min(CUBIC, knots.size())
                && (segment == 0 || knots.after(segment - 1, step) < 1)
                && (segment == knots.size() || knots.after(segment, step) > -1);
    }
}
