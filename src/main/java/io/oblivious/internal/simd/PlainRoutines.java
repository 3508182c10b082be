package io.oblivious.internal.simd;

import static io.oblivious.internal.simd.Lanes.GROUP;

import java.util.Arrays;

/** The routines in plain loops. They avoid {@link Math#fma}, which is very slow where the processor lacks it. */
final class PlainRoutines implements ArrayRoutines {
    static final PlainRoutines INSTANCE = new PlainRoutines();

    private static final ThreadLocal<double[][]> SUMS = ThreadLocal.withInitial(() -> new double[2][0]);

    private PlainRoutines() {}

    @Override
    public void addRows(double[] y, int yAt, double[] x, int xAt, Rows rows, int firstRow, int count) {
        double[] table = rows.table;
        int[] starts = rows.starts;
        for (int column = 0; column < rows.columns; column += Rows.LANES) {
            int to = yAt + column;
            double y0 = y[to];
            double y1 = y[to + 1];
            double y2 = y[to + 2];
            double y3 = y[to + 3];
            double y4 = y[to + 4];
            double y5 = y[to + 5];
            double y6 = y[to + 6];
            double y7 = y[to + 7];
            for (int k = 0; k < count; k++) {
                double factor = x[xAt + k];
                int at = starts[firstRow + k] + column;
                y0 += factor * table[at];
                y1 += factor * table[at + 1];
                y2 += factor * table[at + 2];
                y3 += factor * table[at + 3];
                y4 += factor * table[at + 4];
                y5 += factor * table[at + 5];
                y6 += factor * table[at + 6];
                y7 += factor * table[at + 7];
            }
            y[to] = y0;
            y[to + 1] = y1;
            y[to + 2] = y2;
            y[to + 3] = y3;
            y[to + 4] = y4;
            y[to + 5] = y5;
            y[to + 6] = y6;
            y[to + 7] = y7;
        }
    }

    /** The JIT turns a loop into vector code only if all its arrays share one index, so rows and sums are copied out. */
    @Override
    public void addRowsToFour(double[] y, int yAt, int yStride, double[] x, int xAt, int xStride, Rows rows) {
        double[][] matrix = rows.separate();
        int columns = rows.columns;
        double[][] sums = SUMS.get();
        if (sums[0].length < columns) {
            Arrays.setAll(sums, i -> new double[columns]);
        }
        for (int i = 0; i < 4; i += 2) {
            System.arraycopy(y, yAt + i * yStride, sums[0], 0, columns);
            System.arraycopy(y, yAt + (i + 1) * yStride, sums[1], 0, columns);
            for (int k = 0; k < matrix.length; k += 2) {
                int at = xAt + i * xStride + k;
                // An odd row out goes with itself, times 0.
                boolean pair = k + 1 < matrix.length;
                addTwoToTwo(
                        sums[0],
                        sums[1],
                        rows.firstColumn(k),
                        matrix[k],
                        matrix[pair ? k + 1 : k],
                        x[at],
                        pair ? x[at + 1] : 0,
                        x[at + xStride],
                        pair ? x[at + xStride + 1] : 0);
            }
            System.arraycopy(sums[0], 0, y, yAt + i * yStride, columns);
            System.arraycopy(sums[1], 0, y, yAt + (i + 1) * yStride, columns);
        }
    }

    /** Java 17 leaves a loop with a larger body scalar. */
    private static void addTwoToTwo(
            double[] y, double[] z, int from, double[] first, double[] second, double a, double b, double c, double d) {
        for (int i = from; i < first.length; i++) {
            double u = first[i];
            double v = second[i];
            y[i] = y[i] + a * u + b * v;
            z[i] = z[i] + c * u + d * v;
        }
    }

    @Override
    public void addRowsToGroup(double[] y, double[] x, int xAt, Rows rows, int column, int firstRow, int count) {
        double[] table = rows.table;
        int[] starts = rows.starts;
        for (int lane = 0; lane < GROUP; lane += 2) {
            int to = column * GROUP + lane;
            double a0 = y[to];
            double a1 = y[to + 1];
            double b0 = y[to + GROUP];
            double b1 = y[to + GROUP + 1];
            double c0 = y[to + 2 * GROUP];
            double c1 = y[to + 2 * GROUP + 1];
            double d0 = y[to + 3 * GROUP];
            double d1 = y[to + 3 * GROUP + 1];
            for (int k = 0; k < count; k++) {
                int at = starts[firstRow + k] + column;
                double x0 = x[xAt + k * GROUP + lane];
                double x1 = x[xAt + k * GROUP + lane + 1];
                a0 += x0 * table[at];
                a1 += x1 * table[at];
                b0 += x0 * table[at + 1];
                b1 += x1 * table[at + 1];
                c0 += x0 * table[at + 2];
                c1 += x1 * table[at + 2];
                d0 += x0 * table[at + 3];
                d1 += x1 * table[at + 3];
            }
            y[to] = a0;
            y[to + 1] = a1;
            y[to + GROUP] = b0;
            y[to + GROUP + 1] = b1;
            y[to + 2 * GROUP] = c0;
            y[to + 2 * GROUP + 1] = c1;
            y[to + 3 * GROUP] = d0;
            y[to + 3 * GROUP + 1] = d1;
        }
    }

    @Override
    public double multiplyAdd(double x, double weight, double y) {
        return x * weight + y;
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
        for (int at = 0, now = place; at < blocks * factor.length; at += factor.length) {
            now = now + 1 == base ? 0 : now + 1;
            if (now == restart) {
                System.arraycopy(addends, at, group, 0, group.length);
            } else {
                multiplyAdd(group, factor, addends, at);
            }
            if (now == 0) {
                System.arraycopy(group, 0, active, 0, active.length);
            } else {
                multiplyAdd(active, factor, addends, at);
            }
            System.arraycopy(active, 0, actives, at, active.length);
        }
    }

    private static void multiplyAdd(double[] y, double[] factor, double[] addends, int at) {
        int half = y.length / 2;
        for (int re = 0, im = half; re < half; re++, im++) {
            double c = y[re];
            double d = y[im];
            y[re] = factor[re] * c - factor[im] * d + addends[at + re];
            y[im] = factor[re] * d + factor[im] * c + addends[at + im];
        }
    }

    @Override
    public int firstNonFinite(double[] values) {
        return firstNonFinite(values, 0);
    }

    static int firstNonFinite(double[] values, int from) {
        for (int i = from; i < values.length; i++) {
            if (!Double.isFinite(values[i])) {
                return i;
            }
        }
        return -1;
    }

    @Override
    public String form() {
        return "plain";
    }
}
