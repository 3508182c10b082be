package io.oblivious.internal.engine;

import io.oblivious.internal.simd.ArrayRoutines;
import io.oblivious.internal.simd.Rows;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * One stream. When a block begins, all that earlier inputs add to its outputs is worked out at once; each input then
 * adds its own share to the rest of the block. It checks nothing, and allocates only when it reaches a new level.
 */
public final class Engine {
    /** A generous size for an object's header and fields. */
    static final long OBJECT_BYTES = 32;

    private final NearField near;
    private final Cascade cascade;
    private final ArrayRoutines routines;
    private final @Nullable Rows current;
    private final int stages;
    private final int block;

    private final History history;
    private final FarField far;
    private final Partition.Work[] partitions;

    /** The outputs of the running block, complete up to {@link #position}. */
    private final double[] outputs;

    private long blockStart;
    private int position;

    /** A stream that has had no input. */
    public Engine(NearField near, Cascade cascade, ArrayRoutines routines) {
        this.near = near;
        this.cascade = cascade;
        this.routines = routines;
        this.current = near.current;
        this.stages = near.stages;
        this.block = near.block;
        this.history = new History(near.historySteps(), stages, block);
        this.far = new FarField(cascade, routines);
        this.outputs = new double[Rows.padded(block)];
        this.partitions = new Partition.Work[near.partitions.length];
        for (int i = 0; i < partitions.length; i++) {
            partitions[i] = near.partitions[i].new Work();
        }
    }

    /** A stream that goes on from a state that was saved with the same layout. */
    public Engine(NearField near, Cascade cascade, ArrayRoutines routines, State state) {
        this(near, cascade, routines);
        position = (int) (state.steps() % block);
        blockStart = state.steps() - position;
        int saved = state.history().length / stages;
        for (int back = 1; back <= Math.min(saved, near.historySteps()); back++) {
            System.arraycopy(
                    state.history(), (saved - back) * stages, history.values, history.index(position - back), stages);
        }
        far.load(state.steps(), state.levels());
        sumThePast(true);
        if (current != null) {
            routines.addRows(outputs, 0, history.values, history.head, current, 0, position * stages);
        }
    }

    /** About how many bytes a stream holds after this many steps. */
    public static long bytes(NearField near, Cascade cascade, long steps) {
        long bytes = ((long) near.historySteps() * near.stages + Rows.padded(near.block)) * Double.BYTES;
        for (Partition partition : near.partitions) {
            bytes += partition.workBytes();
        }
        for (int level = 0; level < cascade.levelsAfter(steps); level++) {
            bytes += Level.bytes(cascade, level);
        }
        return bytes + 10 * OBJECT_BYTES;
    }

    /** The number of inputs so far. */
    public long steps() {
        return blockStart + position;
    }

    /** Takes the stages of one step, and gives its output. */
    public double next(double[] input) {
        int row = position * stages;
        for (int stage = 0; stage < stages; stage++) {
            history.values[history.head + row + stage] = input[stage];
        }
        if (current != null) {
            routines.addRows(outputs, 0, input, 0, current, row, stages);
        }
        double output = outputs[position];
        if (++position == block) {
            nextBlock();
        }
        return output;
    }

    /** Takes {@code output.length} steps, with the same bits as one by one. */
    public void process(double[] input, double[] output) {
        int done = 0;
        while (done < output.length) {
            int count = Math.min(block - position, output.length - done);
            int row = position * stages;
            System.arraycopy(input, done * stages, history.values, history.head + row, count * stages);
            if (current != null) {
                routines.addRows(outputs, 0, input, done * stages, current, row, count * stages);
            }
            System.arraycopy(outputs, position, output, done, count);
            done += count;
            position += count;
            if (position == block) {
                nextBlock();
            }
        }
    }

    private void nextBlock() {
        position = 0;
        blockStart += block;
        history.nextBlock();
        // The far field sees the input n0 steps late.
        history.addRows(routines, far.moments(), -near.offset - block, cascade.inputs());
        far.nextBlock();
        sumThePast(false);
    }

    private void sumThePast(boolean resuming) {
        Arrays.fill(outputs, 0);
        for (NearField.Band band : near.bands) {
            history.addRows(routines, outputs, band.position(), band.rows());
        }
        for (Partition.Work partition : partitions) {
            partition.addTo(outputs, blockStart, history, resuming);
        }
        routines.addRows(outputs, 0, far.coefficients(), 0, cascade.outputs(), 0, cascade.moments());
    }

    /** A copy of all that the stream remembers. */
    public State save() {
        int kept = (int) Math.min(steps(), near.historySteps());
        double[] inputs = new double[kept * stages];
        for (int back = 1; back <= kept; back++) {
            System.arraycopy(history.values, history.index(position - back), inputs, (kept - back) * stages, stages);
        }
        return new State(steps(), inputs, far.save());
    }
}
