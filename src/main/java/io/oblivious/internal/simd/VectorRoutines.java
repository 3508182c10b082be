package io.oblivious.internal.simd;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/** The routines on the Vector API. No other class may name this one: see {@link BestRoutines}. */
final class VectorRoutines implements ArrayRoutines {
    private static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED;
    private static final int LANES = SPECIES.length();

    private VectorRoutines() {}

    /** Where vectors are emulated, they are far slower than plain loops. x86 has fused multiply-add from 256 bits on. */
    static ArrayRoutines ifFaster() {
        int least = "aarch64".equals(System.getProperty("os.arch")) ? 2 : 4;
        return LANES >= least && LANES <= Rows.LANES ? new VectorRoutines() : PlainRoutines.INSTANCE;
    }

    @Override
    public void addRows(double[] y, int yAt, double[] x, int xAt, Rows rows, int firstRow, int count) {
        int column = 0;
        for (; column + 4 * LANES <= rows.width; column += 4 * LANES) {
            addFour(y, yAt + column, x, xAt, rows, column, firstRow, count);
        }
        if (column + 2 * LANES <= rows.width) {
            addTwo(y, yAt + column, x, xAt, rows, column, firstRow, count);
            column += 2 * LANES;
        }
        if (column < rows.width) {
            addOne(y, yAt + column, x, xAt, rows, column, firstRow, count);
        }
    }

    private static void addFour(double[] y, int to, double[] x, int xAt, Rows rows, int column, int row, int count) {
        double[] table = rows.table;
        int[] starts = rows.starts;
        DoubleVector y0 = DoubleVector.fromArray(SPECIES, y, to);
        DoubleVector y1 = DoubleVector.fromArray(SPECIES, y, to + LANES);
        DoubleVector y2 = DoubleVector.fromArray(SPECIES, y, to + 2 * LANES);
        DoubleVector y3 = DoubleVector.fromArray(SPECIES, y, to + 3 * LANES);
        for (int k = 0; k < count; k++) {
            DoubleVector factor = DoubleVector.broadcast(SPECIES, x[xAt + k]);
            int at = starts[row + k] + column;
            y0 = DoubleVector.fromArray(SPECIES, table, at).fma(factor, y0);
            y1 = DoubleVector.fromArray(SPECIES, table, at + LANES).fma(factor, y1);
            y2 = DoubleVector.fromArray(SPECIES, table, at + 2 * LANES).fma(factor, y2);
            y3 = DoubleVector.fromArray(SPECIES, table, at + 3 * LANES).fma(factor, y3);
        }
        y0.intoArray(y, to);
        y1.intoArray(y, to + LANES);
        y2.intoArray(y, to + 2 * LANES);
        y3.intoArray(y, to + 3 * LANES);
    }

    private static void addTwo(double[] y, int to, double[] x, int xAt, Rows rows, int column, int row, int count) {
        double[] table = rows.table;
        int[] starts = rows.starts;
        DoubleVector y0 = DoubleVector.fromArray(SPECIES, y, to);
        DoubleVector y1 = DoubleVector.fromArray(SPECIES, y, to + LANES);
        for (int k = 0; k < count; k++) {
            DoubleVector factor = DoubleVector.broadcast(SPECIES, x[xAt + k]);
            int at = starts[row + k] + column;
            y0 = DoubleVector.fromArray(SPECIES, table, at).fma(factor, y0);
            y1 = DoubleVector.fromArray(SPECIES, table, at + LANES).fma(factor, y1);
        }
        y0.intoArray(y, to);
        y1.intoArray(y, to + LANES);
    }

    private static void addOne(double[] y, int to, double[] x, int xAt, Rows rows, int column, int row, int count) {
        DoubleVector y0 = DoubleVector.fromArray(SPECIES, y, to);
        for (int k = 0; k < count; k++) {
            y0 = DoubleVector.fromArray(SPECIES, rows.table, rows.starts[row + k] + column)
                    .fma(DoubleVector.broadcast(SPECIES, x[xAt + k]), y0);
        }
        y0.intoArray(y, to);
    }

    @Override
    public int firstNonFinite(double[] values, int count) {
        return PlainRoutines.INSTANCE.firstNonFinite(values, count);
    }

    @Override
    public String form() {
        return "vector";
    }
}
