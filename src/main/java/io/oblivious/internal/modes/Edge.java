package io.oblivious.internal.modes;

import java.nio.ByteBuffer;

/**
 * A term's input where its last piece ended: the value, its derivatives from the left, and its repeated integrals. The
 * order −n stands for the n-fold integral. Each integral keeps its rounding error, so that it does not drift.
 */
final class Edge {
    private static final int DERIVATIVES = InputPiece.MAX_DEGREE + 1;

    /** The derivatives by order, and then each integral and its rounding error. */
    private final double[] values;

    Edge(int integrals) {
        this(new double[DERIVATIVES + 2 * integrals]);
    }

    private Edge(double[] values) {
        this.values = values;
    }

    Edge copy() {
        return new Edge(values.clone());
    }

    double get(int order) {
        return order < 0 ? values[indexOfIntegral(-order)] : order < DERIVATIVES ? values[order] : 0;
    }

    private static int indexOfIntegral(int n) {
        return DERIVATIVES + 2 * (n - 1);
    }

    /** Becomes the edge at the end of a piece that starts at {@code start}. */
    void setAfter(Edge start, InputPiece piece) {
        piece.putEnd(values);
        for (int n = 1, at = DERIVATIVES; at < start.values.length; n++, at += 2) {
            double growth = piece.growthOfIntegral(n, start) + start.values[at + 1];
            values[at] = start.values[at] + growth;
            values[at + 1] = roundingOfSum(start.values[at], growth);
        }
    }

    /** Takes the values of an edge that has at least as many integrals. */
    void set(Edge other) {
        // A bulk copy would wait for the single stores that have just been made.
        values[0] = other.values[0];
        values[1] = other.values[1];
        values[2] = other.values[2];
        values[3] = other.values[3];
        for (int at = DERIVATIVES; at < values.length; at += 2) {
            values[at] = other.values[at];
            values[at + 1] = other.values[at + 1];
        }
    }

    /** What rounding takes from a + b, exactly: Knuth's two-sum. */
    static double roundingOfSum(double a, double b) {
        double sum = a + b;
        double ofB = sum - a;
        return (a - (sum - ofB)) + (b - ofB);
    }

    int bytes() {
        return values.length * Double.BYTES;
    }

    void write(ByteBuffer buffer) {
        Stored.put(buffer, values, values.length);
    }

    void read(ByteBuffer buffer) {
        Stored.get(buffer, values, values.length);
    }
}
