package io.oblivious.internal.simd;

/** All the arithmetic of the engine's hot path. The two forms agree within rounding. */
public interface ArrayRoutines {
    /**
     * Adds to {@code y}, from {@code yAt} on, {@code count} rows from {@code firstRow} on, each times its entry of
     * {@code x} from {@code xAt} on. Rows are added one by one and in order, so splitting a call changes no bit.
     */
    void addRows(double[] y, int yAt, double[] x, int xAt, Rows rows, int firstRow, int count);

    /**
     * Four calls of {@link #addRows} over all the rows, with the same bits, whose x and y are each a stride further on.
     * It is about twice as fast, since each entry of the matrix is loaded once for all four. Loads are what limits
     * {@link #addRows}: Java does not align arrays to a cache line, so many of them are split in two.
     */
    void addRowsToFour(double[] y, int yAt, int yStride, double[] x, int xAt, int xStride, Rows rows);

    /**
     * Does as {@link #addRows} for each stream of a {@linkplain Lanes group}, with the same bits, but only in the
     * {@link Lanes#COLUMNS} columns from {@code column} on. y starts with column 0.
     */
    void addRowsToGroup(double[] y, double[] x, int xAt, Rows rows, int column, int firstRow, int count);

    /** x × weight + y, with the bits that {@link #addRows} would give. */
    double multiplyAdd(double x, double weight, double y);

    /**
     * Moves two running sums on by some blocks. In each, a sum is multiplied by the factor and takes in that block's
     * addend. But at place 2, modulo the base, {@code group} starts again from the addend, and at place 0
     * {@code active} becomes {@code group}. A vector is stored as its real parts and then its imaginary parts, each
     * {@linkplain Rows#wholeVectors padded}.
     *
     * @param addends one vector for each block
     * @param actives receives {@code active} after each block; it may be either of the two
     * @param place the place before the first of the blocks
     */
    void advance(
            double[] group,
            double[] active,
            double[] factor,
            double[] addends,
            double[] actives,
            int blocks,
            int place,
            int base);

    /** The index of the first NaN or infinity among the values, or -1. */
    int firstNonFinite(double[] values);

    /** "vector" or "plain". */
    String form();

    /** The form that always works. */
    static ArrayRoutines plain() {
        return PlainRoutines.INSTANCE;
    }

    /** The Vector API form where the JVM has the module and the processor gains by it, and else the plain form. */
    static ArrayRoutines best() {
        return BestRoutines.INSTANCE;
    }
}
