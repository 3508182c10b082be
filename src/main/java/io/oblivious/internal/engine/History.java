package io.oblivious.internal.engine;

import io.oblivious.internal.simd.ArrayRoutines;
import io.oblivious.internal.simd.Rows;

/**
 * The delay line: a ring of the latest inputs, with their stages side by side. It holds whole blocks, so the current
 * block never wraps. Positions are counted in steps from the start of the current block, and are negative before it.
 */
final class History {
    final double[] values;
    private final int stages;
    private final int block;

    /** Where the current block starts in {@link #values}. */
    int head;

    History(int steps, int stages, int block) {
        this.values = new double[steps * stages];
        this.stages = stages;
        this.block = block;
    }

    void nextBlock() {
        head += block * stages;
        if (head == values.length) {
            head = 0;
        }
    }

    /** Adds to y each of the rows times its input, the first of which is at {@code position}. */
    void addRows(ArrayRoutines routines, double[] y, int position, Rows rows) {
        int at = index(position);
        int unwrapped = Math.min(rows.count(), values.length - at);
        routines.addRows(y, 0, values, at, rows, 0, unwrapped);
        if (unwrapped < rows.count()) {
            routines.addRows(y, 0, values, 0, rows, unwrapped, rows.count() - unwrapped);
        }
    }

    /** Where the first stage of a step is in {@link #values}. */
    int index(int position) {
        int at = head + position * stages;
        return at < 0 ? at + values.length : at;
    }
}
