package io.oblivious.internal.simd;

/** The routines in plain loops. They avoid {@link Math#fma}, which is very slow where the processor lacks it. */
final class PlainRoutines implements ArrayRoutines {
    static final PlainRoutines INSTANCE = new PlainRoutines();

    private PlainRoutines() {}

    @Override
    public void addRows(double[] y, int yAt, double[] x, int xAt, Rows rows, int firstRow, int count) {
        double[] table = rows.table;
        int[] starts = rows.starts;
        for (int column = 0; column < rows.width; column += Rows.LANES) {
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
    public int firstNonFinite(double[] values, int count) {
        for (int i = 0; i < count; i++) {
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
