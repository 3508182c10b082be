package io.oblivious.internal.simd;

/** All the arithmetic of the engine's hot path. The two forms agree within rounding. */
public interface ArrayRoutines {
    /**
     * Adds to {@code y}, from {@code yAt} on, {@code count} rows from {@code firstRow} on, each times its entry of
     * {@code x} from {@code xAt} on. Rows are added one by one and in order, so splitting a call changes no bit.
     */
    void addRows(double[] y, int yAt, double[] x, int xAt, Rows rows, int firstRow, int count);

    /** The index of the first NaN or infinity among the first {@code count} values, or -1. */
    int firstNonFinite(double[] values, int count);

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
