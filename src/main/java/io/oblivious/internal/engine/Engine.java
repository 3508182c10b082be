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
    private final int stages;
    private final int block;

    private final History history;
    private final FarField far;
    private final Partition.Work[] partitions;
    private final @Nullable Resonators resonators;
    private final @Nullable Batch batch;

    /** The outputs of the running block. The tiles after the running one have none of the block's own inputs yet. */
    private final double[] outputs;

    private long blockStart;
    private int position;

    /** The inputs of the running block up to here are in the running tile. */
    private int spread;

    /** A stream that has had no input. {@code resonances} is null for a kernel that has none. */
    public Engine(NearField near, Cascade cascade, Resonators.@Nullable Tables resonances, ArrayRoutines routines) {
        this.near = near;
        this.cascade = cascade;
        this.routines = routines;
        this.stages = near.stages;
        this.block = near.block;
        this.history = new History(near.historySteps(), stages, block);
        this.far = new FarField(cascade, routines);
        this.outputs = new double[Rows.padded(block)];
        this.resonators = resonances == null ? null : new Resonators(resonances, routines);
        this.batch = resonances == null && Batch.serves(near, cascade)
                ? new Batch(near, cascade, routines, history, far, outputs)
                : null;
        this.partitions = new Partition.Work[near.partitions.length];
        for (int i = 0; i < partitions.length; i++) {
            partitions[i] = near.partitions[i].new Work();
        }
    }

    /** A stream that goes on from a state that was saved with the same layout. */
    public Engine(
            NearField near,
            Cascade cascade,
            Resonators.@Nullable Tables resonances,
            ArrayRoutines routines,
            EngineState state) {
        this(near, cascade, resonances, routines);
        position = (int) (state.steps() % block);
        blockStart = state.steps() - position;
        int saved = state.history().length / stages;
        for (int back = 1; back <= Math.min(saved, near.historySteps()); back++) {
            System.arraycopy(
                    state.history(), (saved - back) * stages, history.values, history.index(position - back), stages);
        }
        far.load(state.steps(), state.levels());
        if (resonators != null) {
            resonators.load(state.resonances());
        }
        sumThePast(true);
        spreadInputs(position);
    }

    /** About how many bytes a stream holds after this many steps. */
    public static long bytes(NearField near, Cascade cascade, Resonators.@Nullable Tables resonances, long steps) {
        long bytes = ((long) near.historySteps() * near.stages + Rows.padded(near.block)) * Double.BYTES;
        for (Partition partition : near.partitions) {
            bytes += partition.workBytes();
        }
        for (int level = 0; level < cascade.levelsAfter(steps); level++) {
            bytes += Level.bytes(cascade, level);
        }
        return bytes + (resonances == null ? 0 : resonances.streamBytes()) + 12 * OBJECT_BYTES;
    }

    /** The number of inputs so far. */
    public long steps() {
        return blockStart + position;
    }

    /** Sets one stage of the next step's input, which must be finite. */
    public void put(int stage, double value) {
        history.values[history.head + position * stages + stage] = value;
    }

    /** Takes the step whose stages were put, and gives its output. */
    public double step() {
        double output = outputs[position];
        position++;
        if (near.tiles.length > 0) {
            int count = (position - spread) * stages;
            int weightAt = NearField.HELD_BACK * stages - count;
            output = routines.addProducts(
                    output, history.values, history.head + spread * stages, near.newest, weightAt, count);
        }
        if (position % NearField.HELD_BACK == 0 || position == block) {
            moveOn();
        }
        return output;
    }

    /** Takes {@code output.length} steps, with the same bits as one by one. */
    public void process(double[] input, double[] output) {
        int whole = Batch.BLOCKS * block;
        int done = 0;
        while (done < output.length) {
            if (batch != null && output.length - done >= whole && steps() % whole == 0) {
                batch.process(input, output, done);
                blockStart += whole;
                done += whole;
                continue;
            }
            int count = Math.min(
                    Math.min(block - position, NearField.TILE - position % NearField.TILE), output.length - done);
            System.arraycopy(input, done * stages, history.values, history.head + position * stages, count * stages);
            position += count;
            spreadInputs(position - 1);
            System.arraycopy(outputs, position - count, output, done, count);
            done += count;
            moveOn();
        }
    }

    /** Brings the tile of the next output up to date. */
    private void moveOn() {
        if (position == block) {
            nextBlock();
        } else {
            spread = position % NearField.TILE == 0 ? 0 : spread;
            spreadInputs(position);
        }
    }

    /** Adds the inputs that it lacks to the tile of one output. */
    private void spreadInputs(int output) {
        if (near.tiles.length > 0) {
            int tile = output / NearField.TILE;
            int row = spread * stages;
            routines.addRows(
                    outputs,
                    tile * NearField.TILE,
                    history.values,
                    history.head + row,
                    near.tiles[tile],
                    row,
                    position * stages - row);
        }
        spread = position;
    }

    private void nextBlock() {
        position = 0;
        spread = 0;
        blockStart += block;
        history.nextBlock();
        // The far field sees the input n0 steps late.
        history.addRows(routines, far.moments(), -near.offset - block, cascade.inputs());
        far.nextBlock();
        if (resonators != null) {
            resonators.nextBlock(history, -near.offset - block);
        }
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
        if (resonators != null) {
            resonators.addTo(outputs);
        }
    }

    /** A copy of all that the stream remembers. */
    public EngineState save() {
        int kept = (int) Math.min(steps(), near.historySteps());
        double[] inputs = new double[kept * stages];
        for (int back = 1; back <= kept; back++) {
            System.arraycopy(history.values, history.index(position - back), inputs, (kept - back) * stages, stages);
        }
        return new EngineState(steps(), inputs, far.save(), resonators == null ? new double[0] : resonators.save());
    }
}
