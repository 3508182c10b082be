package io.oblivious.internal.simd;

import static io.oblivious.internal.simd.Lanes.GROUP;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/** The routines on the Vector API. No other class may name this one: see {@link Forms}. */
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
        double[] table = rows.table;
        int[] starts = rows.starts;
        int column = 0;
        for (; column + 8 * LANES <= rows.columns; column += 8 * LANES) {
            addEight(y, yAt + column, x, xAt, rows, column, firstRow, count);
        }
        for (; column + 2 * LANES < rows.columns; column += 4 * LANES) {
            int to = yAt + column;
            DoubleVector y0 = DoubleVector.fromArray(SPECIES, y, to);
            DoubleVector y1 = DoubleVector.fromArray(SPECIES, y, to + LANES);
            DoubleVector y2 = DoubleVector.fromArray(SPECIES, y, to + 2 * LANES);
            DoubleVector y3 = DoubleVector.fromArray(SPECIES, y, to + 3 * LANES);
            for (int k = 0; k < count; k++) {
                DoubleVector factor = DoubleVector.broadcast(SPECIES, x[xAt + k]);
                int at = starts[firstRow + k] + column;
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
        if (column < rows.columns) {
            int to = yAt + column;
            DoubleVector y0 = DoubleVector.fromArray(SPECIES, y, to);
            DoubleVector y1 = DoubleVector.fromArray(SPECIES, y, to + LANES);
            for (int k = 0; k < count; k++) {
                DoubleVector factor = DoubleVector.broadcast(SPECIES, x[xAt + k]);
                int at = starts[firstRow + k] + column;
                y0 = DoubleVector.fromArray(SPECIES, table, at).fma(factor, y0);
                y1 = DoubleVector.fromArray(SPECIES, table, at + LANES).fma(factor, y1);
            }
            y0.intoArray(y, to);
            y1.intoArray(y, to + LANES);
        }
    }

    /** Eight sums at once keep two multipliers busy, where four would wait for their own results. */
    private static void addEight(double[] y, int to, double[] x, int xAt, Rows rows, int column, int row, int count) {
        double[] table = rows.table;
        int[] starts = rows.starts;
        DoubleVector y0 = DoubleVector.fromArray(SPECIES, y, to);
        DoubleVector y1 = DoubleVector.fromArray(SPECIES, y, to + LANES);
        DoubleVector y2 = DoubleVector.fromArray(SPECIES, y, to + 2 * LANES);
        DoubleVector y3 = DoubleVector.fromArray(SPECIES, y, to + 3 * LANES);
        DoubleVector y4 = DoubleVector.fromArray(SPECIES, y, to + 4 * LANES);
        DoubleVector y5 = DoubleVector.fromArray(SPECIES, y, to + 5 * LANES);
        DoubleVector y6 = DoubleVector.fromArray(SPECIES, y, to + 6 * LANES);
        DoubleVector y7 = DoubleVector.fromArray(SPECIES, y, to + 7 * LANES);
        for (int k = 0; k < count; k++) {
            DoubleVector factor = DoubleVector.broadcast(SPECIES, x[xAt + k]);
            int at = starts[row + k] + column;
            y0 = DoubleVector.fromArray(SPECIES, table, at).fma(factor, y0);
            y1 = DoubleVector.fromArray(SPECIES, table, at + LANES).fma(factor, y1);
            y2 = DoubleVector.fromArray(SPECIES, table, at + 2 * LANES).fma(factor, y2);
            y3 = DoubleVector.fromArray(SPECIES, table, at + 3 * LANES).fma(factor, y3);
            y4 = DoubleVector.fromArray(SPECIES, table, at + 4 * LANES).fma(factor, y4);
            y5 = DoubleVector.fromArray(SPECIES, table, at + 5 * LANES).fma(factor, y5);
            y6 = DoubleVector.fromArray(SPECIES, table, at + 6 * LANES).fma(factor, y6);
            y7 = DoubleVector.fromArray(SPECIES, table, at + 7 * LANES).fma(factor, y7);
        }
        y0.intoArray(y, to);
        y1.intoArray(y, to + LANES);
        y2.intoArray(y, to + 2 * LANES);
        y3.intoArray(y, to + 3 * LANES);
        y4.intoArray(y, to + 4 * LANES);
        y5.intoArray(y, to + 5 * LANES);
        y6.intoArray(y, to + 6 * LANES);
        y7.intoArray(y, to + 7 * LANES);
    }

    @Override
    public void addRowsToFour(double[] y, int yAt, int yStride, double[] x, int xAt, int xStride, Rows rows) {
        for (int column = 0; column < rows.columns; column += 2 * LANES) {
            addTwoToFour(y, yAt + column, yStride, x, xAt, xStride, rows, column);
        }
    }

    private static void addTwoToFour(
            double[] y, int to, int yStride, double[] x, int xAt, int xStride, Rows rows, int column) {
        double[] table = rows.table;
        int[] starts = rows.starts;
        DoubleVector a0 = DoubleVector.fromArray(SPECIES, y, to);
        DoubleVector a1 = DoubleVector.fromArray(SPECIES, y, to + LANES);
        DoubleVector b0 = DoubleVector.fromArray(SPECIES, y, to + yStride);
        DoubleVector b1 = DoubleVector.fromArray(SPECIES, y, to + yStride + LANES);
        DoubleVector c0 = DoubleVector.fromArray(SPECIES, y, to + 2 * yStride);
        DoubleVector c1 = DoubleVector.fromArray(SPECIES, y, to + 2 * yStride + LANES);
        DoubleVector d0 = DoubleVector.fromArray(SPECIES, y, to + 3 * yStride);
        DoubleVector d1 = DoubleVector.fromArray(SPECIES, y, to + 3 * yStride + LANES);
        int count = rows.rowsBefore(column + 2 * LANES);
        for (int k = 0; k < count; k++) {
            int at = starts[k] + column;
            DoubleVector row0 = DoubleVector.fromArray(SPECIES, table, at);
            DoubleVector row1 = DoubleVector.fromArray(SPECIES, table, at + LANES);
            DoubleVector a = DoubleVector.broadcast(SPECIES, x[xAt + k]);
            a0 = row0.fma(a, a0);
            a1 = row1.fma(a, a1);
            DoubleVector b = DoubleVector.broadcast(SPECIES, x[xAt + xStride + k]);
            b0 = row0.fma(b, b0);
            b1 = row1.fma(b, b1);
            DoubleVector c = DoubleVector.broadcast(SPECIES, x[xAt + 2 * xStride + k]);
            c0 = row0.fma(c, c0);
            c1 = row1.fma(c, c1);
            DoubleVector d = DoubleVector.broadcast(SPECIES, x[xAt + 3 * xStride + k]);
            d0 = row0.fma(d, d0);
            d1 = row1.fma(d, d1);
        }
        a0.intoArray(y, to);
        a1.intoArray(y, to + LANES);
        b0.intoArray(y, to + yStride);
        b1.intoArray(y, to + yStride + LANES);
        c0.intoArray(y, to + 2 * yStride);
        c1.intoArray(y, to + 2 * yStride + LANES);
        d0.intoArray(y, to + 3 * yStride);
        d1.intoArray(y, to + 3 * yStride + LANES);
    }

    @Override
    public void addRowsToGroup(double[] y, double[] x, int xAt, Rows rows, int column, int firstRow, int count) {
        for (int lane = 0; lane < GROUP; lane += 2 * LANES) {
            addFourToLanes(y, column * GROUP + lane, x, xAt + lane, rows, column, firstRow, count);
        }
    }

    private static void addFourToLanes(
            double[] y, int to, double[] x, int xAt, Rows rows, int column, int row, int count) {
        double[] table = rows.table;
        int[] starts = rows.starts;
        DoubleVector a0 = DoubleVector.fromArray(SPECIES, y, to);
        DoubleVector a1 = DoubleVector.fromArray(SPECIES, y, to + LANES);
        DoubleVector b0 = DoubleVector.fromArray(SPECIES, y, to + GROUP);
        DoubleVector b1 = DoubleVector.fromArray(SPECIES, y, to + GROUP + LANES);
        DoubleVector c0 = DoubleVector.fromArray(SPECIES, y, to + 2 * GROUP);
        DoubleVector c1 = DoubleVector.fromArray(SPECIES, y, to + 2 * GROUP + LANES);
        DoubleVector d0 = DoubleVector.fromArray(SPECIES, y, to + 3 * GROUP);
        DoubleVector d1 = DoubleVector.fromArray(SPECIES, y, to + 3 * GROUP + LANES);
        for (int k = 0; k < count; k++) {
            int at = starts[row + k] + column;
            DoubleVector x0 = DoubleVector.fromArray(SPECIES, x, xAt + k * GROUP);
            DoubleVector x1 = DoubleVector.fromArray(SPECIES, x, xAt + k * GROUP + LANES);
            DoubleVector a = DoubleVector.broadcast(SPECIES, table[at]);
            a0 = x0.fma(a, a0);
            a1 = x1.fma(a, a1);
            DoubleVector b = DoubleVector.broadcast(SPECIES, table[at + 1]);
            b0 = x0.fma(b, b0);
            b1 = x1.fma(b, b1);
            DoubleVector c = DoubleVector.broadcast(SPECIES, table[at + 2]);
            c0 = x0.fma(c, c0);
            c1 = x1.fma(c, c1);
            DoubleVector d = DoubleVector.broadcast(SPECIES, table[at + 3]);
            d0 = x0.fma(d, d0);
            d1 = x1.fma(d, d1);
        }
        a0.intoArray(y, to);
        a1.intoArray(y, to + LANES);
        b0.intoArray(y, to + GROUP);
        b1.intoArray(y, to + GROUP + LANES);
        c0.intoArray(y, to + 2 * GROUP);
        c1.intoArray(y, to + 2 * GROUP + LANES);
        d0.intoArray(y, to + 3 * GROUP);
        d1.intoArray(y, to + 3 * GROUP + LANES);
    }

    @Override
    public double multiplyAdd(double x, double weight, double y) {
        return Math.fma(x, weight, y);
    }

    @Override
    public void advance(
            double[] group,
            double[] active,
            double[] factor,
            double[] addends,
            double[] actives,
            int blocks,
            int place,
            int base) {
        int restart = base == 2 ? 0 : 2;
        int half = factor.length / 2;
        for (int re = 0, im = half; re < half; re += LANES, im += LANES) {
            DoubleVector factorRe = DoubleVector.fromArray(SPECIES, factor, re);
            DoubleVector factorIm = DoubleVector.fromArray(SPECIES, factor, im);
            DoubleVector minusIm = factorIm.neg();
            DoubleVector groupRe = DoubleVector.fromArray(SPECIES, group, re);
            DoubleVector groupIm = DoubleVector.fromArray(SPECIES, group, im);
            DoubleVector activeRe = DoubleVector.fromArray(SPECIES, active, re);
            DoubleVector activeIm = DoubleVector.fromArray(SPECIES, active, im);
            for (int at = 0, now = place; at < blocks * factor.length; at += factor.length) {
                now = now + 1 == base ? 0 : now + 1;
                DoubleVector addendRe = DoubleVector.fromArray(SPECIES, addends, at + re);
                DoubleVector addendIm = DoubleVector.fromArray(SPECIES, addends, at + im);
                if (now == restart) {
                    groupRe = addendRe;
                    groupIm = addendIm;
                } else {
                    DoubleVector nextRe = factorRe.fma(groupRe, minusIm.fma(groupIm, addendRe));
                    groupIm = factorRe.fma(groupIm, factorIm.fma(groupRe, addendIm));
                    groupRe = nextRe;
                }
                if (now == 0) {
                    activeRe = groupRe;
                    activeIm = groupIm;
                } else {
                    DoubleVector nextRe = factorRe.fma(activeRe, minusIm.fma(activeIm, addendRe));
                    activeIm = factorRe.fma(activeIm, factorIm.fma(activeRe, addendIm));
                    activeRe = nextRe;
                }
                activeRe.intoArray(actives, at + re);
                activeIm.intoArray(actives, at + im);
            }
            groupRe.intoArray(group, re);
            groupIm.intoArray(group, im);
            activeRe.intoArray(active, re);
            activeIm.intoArray(active, im);
        }
    }

    @Override
    public int firstNonFinite(double[] values) {
        // Zero times a value is zero, unless the value is not finite.
        DoubleVector zero = DoubleVector.zero(SPECIES);
        DoubleVector even = zero;
        DoubleVector odd = zero;
        int at = 0;
        for (; at <= values.length - 2 * LANES; at += 2 * LANES) {
            even = even.add(DoubleVector.fromArray(SPECIES, values, at).mul(zero));
            odd = odd.add(DoubleVector.fromArray(SPECIES, values, at + LANES).mul(zero));
        }
        boolean clean = even.add(odd).reduceLanes(VectorOperators.ADD) == 0;
        return PlainRoutines.firstNonFinite(values, clean ? at : 0);
    }

    @Override
    public String form() {
        return "vector";
    }
}
