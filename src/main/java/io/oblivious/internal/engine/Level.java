package io.oblivious.internal.engine;

import io.oblivious.internal.simd.ArrayRoutines;
import io.oblivious.internal.simd.Rows;
import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.List;

/**
 * One level's state in one stream: the paper's three copies of the Runge-Kutta solution at each node, touched once per
 * block. While block j runs, the level answers for the blocks from the start of its parent's last block up to j − 2.
 */
final class Level {
    final Cascade.Tables tables;
    private final ArrayRoutines routines;
    private final int terms;
    private final int base;

    /** Of the inputs of the running block. */
    final double[] moments;

    /** Of what this level and all above it add to the outputs of the running block. */
    final double[] coefficients;

    /** The solution for block j − 1 alone, which is still too near. */
    final double[] pending;

    /** The solution for the blocks up to j − 2 that share that block's parent. */
    private final double[] group;

    /** The solution for all the blocks that this level answers for. */
    final double[] active;

    /** The place of the running block in its parent's: j modulo the base. */
    int place;

    Level(Cascade cascade, int index, ArrayRoutines routines) {
        this.tables = cascade.levels().get(index);
        this.routines = routines;
        this.terms = cascade.moments();
        this.base = cascade.base();
        moments = new double[Rows.padded(terms)];
        coefficients = new double[Rows.padded(terms)];
        pending = new double[tables.advance.length];
        group = new double[pending.length];
        active = new double[pending.length];
    }

    /** Ends the running block, whose moments are complete, and begins the next. */
    void nextBlock() {
        advance(pending, active, 1);
        Arrays.fill(pending, 0);
        routines.addRows(pending, 0, moments, 0, tables.gather, 0, terms);
        Arrays.fill(moments, 0);
    }

    /** Moves on by some blocks, each of which takes in one of the pending solutions, and leaves an active one. */
    void advance(double[] pendings, double[] actives, int blocks) {
        routines.advance(group, active, tables.advance, pendings, actives, blocks, place, base);
        place = (place + blocks) % base;
    }

    /** Sets the coefficients to this level's own share. */
    void expand() {
        Arrays.fill(coefficients, 0);
        routines.addRows(coefficients, 0, active, 0, tables.scatter, 0, active.length);
    }

    /** Puts all that cannot be derived: it depends on the input and the layout, and not on the kernel. */
    void save(DoubleBuffer buffer) {
        buffer.put(moments, 0, terms);
        for (double[] solution : List.of(pending, group, active)) {
            buffer.put(solution, 0, tables.nodes).put(solution, solution.length / 2, tables.nodes);
        }
    }

    void load(DoubleBuffer buffer) {
        buffer.get(moments, 0, terms);
        for (double[] solution : List.of(pending, group, active)) {
            buffer.get(solution, 0, tables.nodes).get(solution, solution.length / 2, tables.nodes);
        }
    }

    int savedValues() {
        return EngineState.valuesOfLevel(terms, tables.nodes);
    }

    static long bytes(Cascade cascade, int index) {
        int values = 2 * Rows.padded(cascade.moments()) + 3 * cascade.levels().get(index).advance.length;
        return (long) values * Double.BYTES + 6 * Engine.OBJECT_BYTES;
    }
}
