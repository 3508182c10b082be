package io.oblivious.internal.engine;

import io.oblivious.internal.simd.ArrayRoutines;
import io.oblivious.internal.simd.Rows;
import java.util.Arrays;

/**
 * Takes a whole block of level 2 at once. It does the same sums in the same order as block by block, but each table
 * serves four blocks for one load, which turns products that wait for memory into ones that wait for arithmetic.
 */
final class Batch {
    private static final int BASE = 4;
    private static final int LEVELS = 2;
    static final int BLOCKS = BASE * BASE;

    /** Scratch belongs to the thread, so that streams stay small, and many of them share one warm cache. */
    private static final ThreadLocal<double[][]> SCRATCH = ThreadLocal.withInitial(() -> new double[3 * LEVELS + 1][0]);

    private static final int WINDOW = 0;
    private static final int OUTPUTS = 1;
    private static final int SOLUTIONS = 2;
    private static final int SERIES = SOLUTIONS + LEVELS;

    private final NearField near;
    private final Cascade cascade;
    private final ArrayRoutines routines;
    private final Past past;
    private final History history;
    private final FarField far;

    Batch(NearField near, Cascade cascade, ArrayRoutines routines, Past past) {
        this.near = near;
        this.cascade = cascade;
        this.routines = routines;
        this.past = past;
        this.history = past.history;
        this.far = past.far;
    }

    static boolean serves(NearField near, Cascade cascade) {
        return cascade.base() == BASE
                && cascade.levels().size() > LEVELS
                && near.block == Rows.padded(near.block)
                && near.partitions.length == 0;
    }

    /** Takes the steps from {@code done} on, and begins the block after them. */
    void process(double[] input, double[] output, int done) {
        double[][] scratch = SCRATCH.get();
        int block = near.block;
        int stride = block * near.stages;
        int from = done * near.stages;
        int width = Rows.padded(cascade.moments());

        double[] series = zeros(scratch, SERIES, (BLOCKS + 1) * width);
        double[] window = window(scratch, input, from, -near.offset, stride);
        add(series, 0, width, window, 0, stride, cascade.inputs(), BLOCKS);
        advance(scratch, 0, BLOCKS);

        double[] outputs = zeros(scratch, OUTPUTS, (BLOCKS + 1) * block);
        System.arraycopy(past.outputs, 0, outputs, 0, block);
        for (NearField.Band band : near.bands) {
            window = window(
                    scratch, input, from, block + band.position(), band.rows().count());
            add(outputs, block, block, window, 0, stride, band.rows(), BLOCKS);
        }
        add(outputs, block, block, series, width, width, cascade.outputs(), BLOCKS);
        if (near.tiles.length > 0) {
            add(outputs, 0, block, input, from, stride, near.own, BLOCKS);
        }
        history.append(input, from, BLOCKS * stride);
        System.arraycopy(outputs, 0, output, done, BLOCKS * block);
        System.arraycopy(outputs, BLOCKS * block, past.outputs, 0, block);
        past.blockStart += (long) BLOCKS * block;
    }

    /**
     * Ends some blocks of a level. Its series holds their moments at first, and at last the coefficients of the block
     * that was running and of each block that has begun.
     */
    private void advance(double[][] scratch, int index, int blocks) {
        Level level = far.level(index);
        double[] series = scratch[SERIES + index];
        int width = level.moments.length;
        if (index == LEVELS) {
            System.arraycopy(series, 0, level.moments, 0, width);
            System.arraycopy(level.coefficients, 0, series, 0, width);
            far.nextBlock(index);
            System.arraycopy(level.coefficients, 0, series, width, width);
            return;
        }
        int parents = blocks / BASE;
        double[] above = zeros(scratch, SERIES + index + 1, (parents + 1) * width);
        for (int place = 0; place < BASE; place++) {
            add(
                    above,
                    0,
                    width,
                    series,
                    place * width,
                    BASE * width,
                    cascade.up().get(place),
                    parents);
        }
        advance(scratch, index + 1, parents);

        int parts = level.pending.length;
        double[] solutions = zeros(scratch, SOLUTIONS + index, (blocks + 1) * parts);
        System.arraycopy(level.pending, 0, solutions, 0, parts);
        add(solutions, parts, parts, series, 0, width, level.tables.gather, blocks);
        level.advance(solutions, solutions, blocks);
        System.arraycopy(solutions, blocks * parts, level.pending, 0, parts);

        System.arraycopy(level.coefficients, 0, series, 0, width);
        Arrays.fill(series, width, (blocks + 1) * width, 0);
        add(series, width, width, solutions, 0, parts, level.tables.scatter, blocks);
        for (int next = 1; next <= BASE; next++) {
            Rows down = cascade.down().get(next % BASE);
            add(series, next * width, BASE * width, above, next / BASE * width, width, down, parents);
        }
        System.arraycopy(series, blocks * width, level.coefficients, 0, width);
    }

    /** The inputs that a product reads for all the blocks, if for the first it reads {@code count} from a position. */
    private double[] window(double[][] scratch, double[] input, int from, int position, int count) {
        int length = count + (BLOCKS - 1) * near.block * near.stages;
        double[] window = array(scratch, WINDOW, length);
        int earlier = Math.max(0, Math.min(length, -position * near.stages));
        history.read(Math.min(0, position), window, earlier);
        System.arraycopy(input, from + Math.max(0, position * near.stages), window, earlier, length - earlier);
        return window;
    }

    /** One product, or a multiple of four. */
    private void add(double[] y, int yAt, int yStride, double[] x, int xAt, int xStride, Rows rows, int times) {
        if (times == 1) {
            routines.addRows(y, yAt, x, xAt, rows, 0, rows.count());
            return;
        }
        for (int i = 0; i < times; i += 4) {
            routines.addRowsToFour(y, yAt + i * yStride, yStride, x, xAt + i * xStride, xStride, rows);
        }
    }

    private static double[] zeros(double[][] scratch, int which, int length) {
        double[] array = array(scratch, which, length);
        Arrays.fill(array, 0, length, 0);
        return array;
    }

    private static double[] array(double[][] scratch, int which, int length) {
        if (scratch[which].length < length) {
            scratch[which] = new double[length];
        }
        return scratch[which];
    }
}
