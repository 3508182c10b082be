package io.oblivious.internal.simd;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * An immutable matrix, as the start of each row in one array. Rows may overlap, so a Toeplitz matrix takes no more
 * room than its diagonals. A routine may work on columns up to the {@linkplain #padded padded} width.
 */
public final class Rows {
    /** The most doubles that one vector holds. */
    static final int LANES = 8;

    final double[] table;
    final int[] starts;
    final int columns;

    /** Each column has this many more rows that are not zero than the one before; 0 if the matrix is full. */
    private final int stair;

    private volatile double @Nullable [][] separate;

    /** Takes over the arrays. Each row has {@code padded(columns)} readable entries. */
    public Rows(double[] table, int[] starts, int columns) {
        this(table, starts, columns, 0);
    }

    private Rows(double[] table, int[] starts, int columns, int stair) {
        this.stair = stair;
        this.table = table;
        this.starts = starts;
        this.columns = columns;
    }

    /** This matrix, with the knowledge that row r is zero before column r / stair. A routine may skip those zeros. */
    public Rows triangular(int stair) {
        return new Rows(table, starts, columns, stair);
    }

    /** The number of rows after which the columns before this one have only zeros. */
    int rowsBefore(int column) {
        return stair == 0 ? starts.length : Math.min(starts.length, column * stair);
    }

    /** The column before which a row and all later ones have only zeros. */
    int firstColumn(int row) {
        return stair == 0 ? 0 : row / stair;
    }

    /** The first {@code count} rows, in {@code width} columns from {@code column} on. It shares the table. */
    public Rows part(int count, int column, int width) {
        return new Rows(
                table,
                Arrays.stream(starts, 0, count).map(start -> start + column).toArray(),
                width);
    }

    /** A copy of a dense matrix, padded with zeros. */
    public static Rows of(double[][] rows, int columns) {
        int width = padded(columns);
        double[] table = new double[rows.length * width];
        int[] starts = new int[rows.length];
        for (int row = 0; row < rows.length; row++) {
            starts[row] = row * width;
            System.arraycopy(rows[row], 0, table, starts[row], columns);
        }
        return new Rows(table, starts, columns);
    }

    /** The length that an array needs to receive this many columns: a whole number of pairs of vectors. */
    public static int padded(int columns) {
        return 2 * wholeVectors((columns + 1) / 2);
    }

    /** The least length from {@code length} on that is a whole number of vectors. */
    public static int wholeVectors(int length) {
        return (length + LANES - 1) / LANES * LANES;
    }

    /** Each row as an array of its own. They are copied on first use, which may happen twice without harm. */
    double[][] separate() {
        double[][] rows = separate;
        if (rows == null) {
            rows = Arrays.stream(starts)
                    .mapToObj(start -> Arrays.copyOfRange(table, start, start + columns))
                    .toArray(double[][]::new);
            separate = rows;
        }
        return rows;
    }

    /** The number of rows. */
    public int count() {
        return starts.length;
    }
}
