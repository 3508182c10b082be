package io.oblivious.internal.engine;

import io.oblivious.internal.simd.ArrayRoutines;
import java.util.Arrays;
import java.util.function.IntFunction;

/**
 * One stream through one part of a matrix kernel. A step is {@link #begin()}, then {@link #push}; {@link #addOutput}
 * gives the history if it comes between them, and the whole convolution after both. Vectors hold stage after stage.
 */
public final class MatrixEngine {
    private final MatrixTaps near;
    private final Cascade cascade;
    private final ArrayRoutines routines;
    private final MatrixFarField far;
    private final int stages;
    private final int block;

    /** For each column, the inputs of the near field's reach and then of the running block. */
    private final double[][] history;

    /** For each row, the stages of the running block's outputs. */
    private final double[][] outputs;

    private final double[] gathered;
    private int place = -1;
    private boolean pushed = true;

    /**
     * A stream that has had no input.
     *
     * @param cascade the tables for the kernel 1, with all the stages of the output
     * @param matrices gives a level's matrices, when the stream reaches it
     */
    public MatrixEngine(MatrixTaps near, Cascade cascade, IntFunction<double[][]> matrices, ArrayRoutines routines) {
        this.near = near;
        this.cascade = cascade;
        this.routines = routines;
        this.far = new MatrixFarField(near, cascade, matrices, routines);
        this.stages = near.stages;
        this.block = near.block;
        this.history = new double[near.columns][(near.reach + block) * stages];
        this.outputs = new double[near.pattern.length][block * stages + MatrixTaps.OVERRUN];
        this.gathered = new double[near.columns * near.window() * stages];
    }

    /** Moves on to the next step, unless that has been done. If a level's matrices cannot be had, nothing changes. */
    public void begin() {
        if (pushed) {
            if (place + 1 == block) {
                nextBlock();
            }
            place = (place + 1) % block;
            pushed = false;
        }
    }

    /** Takes the input of the step. */
    public void push(double[] input) {
        for (int column = 0; column < history.length; column++) {
            for (int stage = 0; stage < stages; stage++) {
                double value = input[stage * history.length + column];
                gathered[column * stages + stage] = value;
                history[column][(near.reach + place) * stages + stage] = value;
            }
        }
        for (int row = 0; row < outputs.length; row++) {
            near.addPresent(routines, row, outputs[row], gathered, place);
        }
        pushed = true;
    }

    /** Adds to a vector what the inputs so far contribute to the step. */
    public void addOutput(double[] sum) {
        for (int row = 0; row < outputs.length; row++) {
            for (int stage = 0; stage < stages; stage++) {
                sum[stage * outputs.length + row] += outputs[row][place * stages + stage];
            }
        }
    }

    private void nextBlock() {
        far.prepare();
        int window = near.window() * stages;
        for (int column = 0; column < history.length; column++) {
            double[] inputs = history[column];
            System.arraycopy(inputs, block * stages, inputs, 0, near.reach * stages);
            // The far field sees the input n0 steps late.
            routines.addRows(far.moments(column), 0, inputs, 0, cascade.inputs(), 0, block * stages);
            System.arraycopy(inputs, 0, gathered, column * window, window);
        }
        far.nextBlock();
        for (int row = 0; row < outputs.length; row++) {
            Arrays.fill(outputs[row], 0);
            near.addPast(routines, row, outputs[row], gathered);
            far.addTo(row, outputs[row]);
        }
    }
}
