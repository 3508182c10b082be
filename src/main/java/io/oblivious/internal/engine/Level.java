package io.oblivious.internal.engine;

import io.oblivious.internal.simd.ArrayRoutines;
import io.oblivious.internal.simd.Rows;
import java.nio.DoubleBuffer;
import java.util.Arrays;

/**
 * One level's state in one stream: the paper's three copies of the Runge-Kutta solution at each node, touched once per
 * block. While block j runs, the level answers for the blocks from the start of its parent's last block up to j − 2.
 */
final class Level {
    private final Cascade.Tables tables;
    private final ArrayRoutines routines;
    private final int terms;
    private final int base;

    /** Of the inputs of the running block. */
    final double[] moments;

    /** Of what this level and all above it add to the outputs of the running block. */
    final double[] coefficients;

    /** The solution for block j − 1 alone, which is still too near. */
    private final double[] pending;

    /** The solution for the blocks up to j − 2 that share that block's parent. */
    private final double[] group;

    /** The solution for all the blocks that this level answers for. */
    private final double[] active;

    /** The place of the running block in its parent's: j modulo the base. */
    int place;

    Level(Cascade cascade, int index, ArrayRoutines routines) {
        this.tables = cascade.levels().get(index);
        this.routines = routines;
        this.terms = cascade.moments();
        this.base = cascade.base();
        moments = new double[Rows.padded(terms)];
        coefficients = new double[Rows.padded(terms)];
        pending = new double[Rows.padded(2 * tables.nodes)];
        group = new double[pending.length];
        active = new double[pending.length];
    }

    /** Ends the running block, whose moments are complete, and begins the next. */
    void nextBlock() {
        place = place + 1 == base ? 0 : place + 1;
        if (place == 2 % base) {
            System.arraycopy(pending, 0, group, 0, group.length);
        } else {
            advanceAndAddPending(group);
        }
        if (place == 0) {
            System.arraycopy(group, 0, active, 0, active.length);
        } else {
            advanceAndAddPending(active);
        }
        Arrays.fill(pending, 0);
        routines.addRows(pending, 0, moments, 0, tables.gather, 0, terms);
        Arrays.fill(moments, 0);
    }

    private void advanceAndAddPending(double[] solution) {
        int nodes = tables.nodes;
        double[] factor = tables.advance;
        for (int re = 0, im = nodes; re < nodes; re++, im++) {
            double x = solution[re];
            double y = solution[im];
            solution[re] = factor[re] * x - factor[im] * y + pending[re];
            solution[im] = factor[re] * y + factor[im] * x + pending[im];
        }
    }

    /** Sets the coefficients to this level's own share. */
    void expand() {
        Arrays.fill(coefficients, 0);
        routines.addRows(coefficients, 0, active, 0, tables.scatter, 0, 2 * tables.nodes);
    }

    /** Puts all that cannot be derived: it depends on the input and the layout, and not on the kernel. */
    void save(DoubleBuffer buffer) {
        int parts = 2 * tables.nodes;
        buffer.put(moments, 0, terms)
                .put(pending, 0, parts)
                .put(group, 0, parts)
                .put(active, 0, parts);
    }

    void load(DoubleBuffer buffer) {
        int parts = 2 * tables.nodes;
        buffer.get(moments, 0, terms)
                .get(pending, 0, parts)
                .get(group, 0, parts)
                .get(active, 0, parts);
    }

    int savedValues() {
        return State.valuesOfLevel(terms, tables.nodes);
    }

    static long bytes(Cascade cascade, int index) {
        int values = 2 * Rows.padded(cascade.moments())
                + 3 * Rows.padded(2 * cascade.levels().get(index).nodes);
        return (long) values * Double.BYTES + 6 * Engine.OBJECT_BYTES;
    }
}
