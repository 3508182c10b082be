package io.oblivious.internal.problem;

import java.util.Locale;

/** The ranges of the settings that every plan has. */
public final class Limits {
    /** The default horizon, and the longest. */
    public static final long HORIZON = 1L << 53;

    /** The default tolerance. */
    public static final double TOLERANCE = 1e-9;

    /** The longest delay, in steps. */
    public static final int DELAY = 1 << 22;

    private Limits() {}

    /** Refuses a setting that is out of its range. */
    public static void check(double step, double tolerance, long horizon) {
        if (!(step >= 1e-100 && step <= 1e100)) {
            throw new IllegalArgumentException(
                    "the step is " + step + "; it must be a positive time in the kernel's unit, from 1e-100 to 1e100");
        }
        if (!(tolerance >= 1e-12 && tolerance <= 1e-3)) {
            throw new IllegalArgumentException("the tolerance is " + tolerance + "; it must be from 1e-12 to 1e-3");
        }
        if (horizon < 1 || horizon > HORIZON) {
            throw new IllegalArgumentException("the horizon is " + horizon + "; it must be from 1 to 2^53 steps");
        }
    }

    /**
     * Refuses a problem that the heap cannot hold.
     *
     * @param needs the problem and its verb, as in "100 elements need about"
     * @param parts what to have fewer of
     */
    public static void requireHeap(double bytes, String needs, String parts) {
        long heap = Runtime.getRuntime().maxMemory();
        if (bytes > heap) {
            throw new IllegalArgumentException(String.format(
                    Locale.ROOT,
                    "%s %,.0f MB of memory, and the heap has %,.0f MB; use fewer %s, a longer step or fewer stages, "
                            + "or give Java more with -Xmx",
                    needs,
                    bytes / 1e6,
                    heap / 1e6,
                    parts));
        }
    }
}
