package io.oblivious.internal.simd;

/** The routines in plain loops. They avoid {@link Math#fma}, which is very slow where the processor lacks it. */
final class PlainRoutines implements ArrayRoutines {
    static final PlainRoutines INSTANCE = new PlainRoutines();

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

    @Override
    public void addRowsToFour(double[] y, int yAt, int yStride, double[] x, int xAt, int xStride, Rows rows) {
        for (int column = 0; column < rows.columns; column += 4) {
            addFourToTwo(y, yAt + column, yStride, x, xAt, xStride, rows, column);
            addFourToTwo(y, yAt + 2 * yStride + column, yStride, x, xAt + 2 * xStride, xStride, rows, column);
        }
    }

    private static void addFourToTwo(
            double[] y, int to, int yStride, double[] x, int xAt, int xStride, Rows rows, int column) {
        double[] table = rows.table;
        int[] starts = rows.starts;
        double a0 = y[to];
        double a1 = y[to + 1];
        double a2 = y[to + 2];
        double a3 = y[to + 3];
        double b0 = y[to + yStride];
        double b1 = y[to + yStride + 1];
        double b2 = y[to + yStride + 2];
        double b3 = y[to + yStride + 3];
        for (int k = 0; k < starts.length; k++) {
            int at = starts[k] + column;
            double a = x[xAt + k];
            double b = x[xAt + xStride + k];
            a0 += a * table[at];
            b0 += b * table[at];
            a1 += a * table[at + 1];
            b1 += b * table[at + 1];
            a2 += a * table[at + 2];
            b2 += b * table[at + 2];
            a3 += a * table[at + 3];
            b3 += b * table[at + 3];
        }
        y[to] = a0;
        y[to + 1] = a1;
        y[to + 2] = a2;
        y[to + 3] = a3;
        y[to + yStride] = b0;
        y[to + yStride + 1] = b1;
        y[to + yStride + 2] = b2;
        y[to + yStride + 3] = b3;
    }

    @Override
    public double addProducts(double y, double[] x, int xAt, double[] weights, int weightAt, int count) {
        double sum = y;
        for (int k = 0; k < count; k++) {
            sum += x[xAt + k] * weights[weightAt + k];
        }
        return sum;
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
