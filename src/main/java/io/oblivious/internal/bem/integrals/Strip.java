package io.oblivious.internal.bem.integrals;

import java.util.stream.IntStream;

/**
 * The moments of the entries in a few rows of an {@link Assembly}, column after column. In that order a product finds
 * most of its vector in the processor's cache.
 */
final class Strip {
    static final int ROWS = 16;

    /** What an entry takes beside its moments. */
    static final int INDEX_BYTES = 4 * Integer.BYTES;

    private final int[] rows;
    private final int[] columns;

    /** For each entry, the polynomial that its first moment is of. */
    private final int[] firstPolynomials;

    /** Where each entry's moments begin, and then where the last one's end. */
    private final int[] starts;

    private final double[] moments;

    /** Does the integrals of these entries, on all cores. */
    Strip(int[] rows, int[] columns, Panels panels, Means means) {
        this.rows = rows;
        this.columns = columns;
        this.firstPolynomials = new int[rows.length];
        this.starts = new int[rows.length + 1];
        for (int entry = 0; entry < rows.length; entry++) {
            starts[entry + 1] = Math.addExact(starts[entry], panels.countMoments(means, rows[entry], columns[entry]));
        }
        this.moments = new double[starts[rows.length]];
        // Near pairs cost a hundred times as much as the rest, and lie side by side, so each task takes scattered ones.
        int tasks = 8 * Runtime.getRuntime().availableProcessors();
        IntStream.range(0, tasks).parallel().forEach(task -> {
            for (int entry = task; entry < rows.length; entry += tasks) {
                Moments rule = panels.moments(means, rows[entry], columns[entry]);
                firstPolynomials[entry] = rule.firstCoefficient();
                System.arraycopy(rule.values(), 0, moments, starts[entry], starts[entry + 1] - starts[entry]);
            }
        });
    }

    void forEach(double[] coefficients, Assembly.Visitor visitor) {
        for (int entry = 0; entry < rows.length; entry++) {
            double value =
                    Moments.dot(moments, starts[entry], starts[entry + 1], coefficients, firstPolynomials[entry]);
            visitor.accept(rows[entry], columns[entry], value);
        }
    }

    /** See {@link Assembly#addProducts}. Each entry is read once, for itself and for its mirror image. */
    void addProducts(double[] x, int elementStride, int vectorStride, double[] y) {
        for (int entry = 0; entry < rows.length; entry++) {
            int row = rows[entry];
            int column = columns[entry];
            int shift = firstPolynomials[entry] - starts[entry];
            int ofColumn = column * elementStride + shift;
            int ofRow = row * elementStride + shift;
            double row0 = 0;
            double row1 = 0;
            double row2 = 0;
            double column0 = 0;
            double column1 = 0;
            double column2 = 0;
            for (int k = starts[entry], end = starts[entry + 1]; k < end; k++) {
                double moment = moments[k];
                row0 += moment * x[ofColumn + k];
                row1 += moment * x[ofColumn + vectorStride + k];
                row2 += moment * x[ofColumn + 2 * vectorStride + k];
                column0 += moment * x[ofRow + k];
                column1 += moment * x[ofRow + vectorStride + k];
                column2 += moment * x[ofRow + 2 * vectorStride + k];
            }
            y[3 * row] += row0;
            y[3 * row + 1] += row1;
            y[3 * row + 2] += row2;
            if (column != row) {
                y[3 * column] += column0;
                y[3 * column + 1] += column1;
                y[3 * column + 2] += column2;
            }
        }
    }
}
