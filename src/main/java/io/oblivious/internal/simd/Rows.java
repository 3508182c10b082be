package io.oblivious.internal.simd;

/**
 * An immutable matrix, as the start of each row in one array. Rows may overlap, so a Toeplitz matrix takes no more
 * room than its diagonals. The width is a whole number of vectors.
 */
public final class Rows {
    /** The most doubles that one vector holds. */
    static final int LANES = 8;

    final double[] table;
    final int[] starts;
    final int width;

    /** Takes over the arrays. Each row has {@code padded(columns)} readable entries. */
    public Rows(double[] table, int[] starts, int columns) {
        this.table = table;
        this.starts = starts;
        this.width = padded(columns);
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

    /** The length that an array needs to receive this many columns. */
    public static int padded(int columns) {
        return (columns + LANES - 1) / LANES * LANES;
    }

    /** The number of rows. */
    public int count() {
        return starts.length;
    }
}
