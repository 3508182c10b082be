package io.oblivious.internal.engine;

import io.oblivious.internal.simd.ArrayRoutines;
import io.oblivious.internal.simd.Rows;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;

/**
 * The levels of a matrix kernel. Their states depend on the input alone, so each column has a {@link FarField} for the
 * kernel 1. Once in each block of a level, the matrices at its nodes turn the columns' solutions into the rows'.
 */
final class MatrixFarField {
    private final Cascade cascade;
    private final int[][] pattern;
    private final IntFunction<double[][]> source;
    private final ArrayRoutines routines;
    private final FarField[] columns;

    /** For each level that answers, and each row: for each entry, the real and then the imaginary parts at the nodes. */
    private final List<double[][]> matrices = new ArrayList<>();

    /** For each level that answers, and each row: the coefficients of the running block. */
    private final List<double[][]> coefficients = new ArrayList<>();

    private long blocks;

    /** The number of blocks after which the next level answers. */
    private long threshold = 2;

    MatrixFarField(MatrixTaps near, Cascade cascade, IntFunction<double[][]> source, ArrayRoutines routines) {
        this.cascade = cascade;
        this.pattern = near.pattern;
        this.source = source;
        this.routines = routines;
        this.columns = new FarField[near.columns];
        Arrays.setAll(columns, column -> new FarField(cascade, routines));
    }

    /** Where a column's moments of the block that ends go, before {@link #nextBlock()}. */
    double[] moments(int column) {
        return columns[column].moments();
    }

    /** Fetches the matrices that {@link #nextBlock()} will need. If that fails, nothing has changed. */
    void prepare() {
        if (blocks + 1 == threshold && matrices.size() < cascade.levels().size()) {
            matrices.add(source.apply(matrices.size()));
            coefficients.add(new double[pattern.length][Rows.padded(cascade.moments())]);
            threshold *= cascade.base();
        }
    }

    void nextBlock() {
        blocks++;
        for (FarField column : columns) {
            column.nextBlock();
        }
        int top = 0;
        while (top + 1 < matrices.size() && columns[0].level(top).place == 0) {
            top++;
        }
        for (int level = Math.min(top, matrices.size() - 1); level >= 0; level--) {
            expand(level);
        }
    }

    /** Adds the far field to a row's block of outputs. */
    void addTo(int row, double[] outputs) {
        if (!coefficients.isEmpty()) {
            routines.addRows(outputs, 0, coefficients.get(0)[row], 0, cascade.outputs(), 0, cascade.moments());
        }
    }

    private void expand(int index) {
        Level first = columns[0].level(index);
        double[][] solutions = new double[columns.length][];
        Arrays.setAll(solutions, column -> columns[column].level(index).active);
        double[] product = new double[first.active.length];
        for (int row = 0; row < pattern.length; row++) {
            multiply(matrices.get(index)[row], pattern[row], solutions, first.tables.nodes, product);
            double[] series = coefficients.get(index)[row];
            Arrays.fill(series, 0);
            routines.addRows(series, 0, product, 0, first.tables.scatter, 0, product.length);
            if (index + 1 < coefficients.size()) {
                Rows down = cascade.down().get(first.place);
                routines.addRows(series, 0, coefficients.get(index + 1)[row], 0, down, 0, cascade.moments());
            }
        }
    }

    private static void multiply(double[] row, int[] columns, double[][] solutions, int nodes, double[] product) {
        Arrays.fill(product, 0);
        int half = product.length / 2;
        for (int entry = 0; entry < columns.length; entry++) {
            double[] x = solutions[columns[entry]];
            int at = 2 * nodes * entry;
            for (int k = 0; k < nodes; k++) {
                double re = row[at + k];
                double im = row[at + nodes + k];
                product[k] += re * x[k] - im * x[half + k];
                product[half + k] += re * x[half + k] + im * x[k];
            }
        }
    }
}
