package io.oblivious.internal.planning;

import java.util.List;

/**
 * The planner's choices, which give a stream's state its meaning. A saved state is restored onto its own layout,
 * whatever the planner would choose by then.
 *
 * @param offset the paper's n0
 * @param block the steps in a block of level 0
 * @param base the paper's B
 * @param moments the number of Chebyshev moments in a block
 * @param hyperbolas the contour of each level
 */
public record Layout(int offset, int block, int base, int moments, List<Hyperbola> hyperbolas) {
    /** Copies the list. */
    public Layout {
        hyperbolas = List.copyOf(hyperbolas);
    }

    /** The steps in a block of a level: the paper's B^ℓ. */
    public long size(int level) {
        return size(block, base, level);
    }

    static long size(int block, int base, int level) {
        long size = block;
        for (int i = 0; i < level; i++) {
            size *= base;
        }
        return size;
    }

    /** The most steps that a stream can take before a level with blocks of this size adds to its output. */
    static long stepsWithout(int offset, long size) {
        return Math.max(2 * size, offset + size + 1);
    }

    /** Whether a layout that was read has the levels for a horizon, and sizes that are safe to build tables for. */
    public boolean serves(long horizon) {
        return within(offset, 0, 2 * Term.MAX_DELAY)
                && within(block, 2, 512)
                && within(base, 2, 16)
                && within(moments, 1, Scheme.TERMS)
                && within(horizon, 1, 1L << 53)
                && hyperbolas.size() == levels(offset, block, base, horizon)
                && hyperbolas.stream().allMatch(hyperbola -> within(hyperbola.nodes(), 0, 2048));
    }

    private static boolean within(long value, long least, long most) {
        return value >= least && value <= most;
    }

    /** The number of levels that a stream needs up to a horizon. */
    static int levels(int offset, int block, int base, long horizon) {
        int levels = 1;
        while (stepsWithout(offset, size(block, base, levels)) < horizon) {
            levels++;
        }
        return levels;
    }
}
