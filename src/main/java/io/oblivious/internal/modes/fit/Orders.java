package io.oblivious.internal.modes.fit;

import java.util.ArrayList;
import java.util.List;

/**
 * The whole power of s that is taken out of a kernel at each frequency. A mode s^order / (s − pole) lies between
 * s^(order − 1) and s^order. A sum of such modes cancels unless the kernel does too, so s^1.5 has the order 2, and its
 * modes take the input's second derivative. A kernel such as 1/√s + √s needs a higher order from some frequency on.
 *
 * @param lowest the order of the slowest modes
 * @param crossovers the rising frequencies at which the order goes up by one
 */
public record Orders(int lowest, List<Float> crossovers) {
    /** No order is further from 0. */
    static final int LIMIT = 12;

    /** A slope this close to a whole number counts as that number. */
    private static final double SLACK = 1e-3;

    /** The most by which a kernel may rise above s^order before a higher order pays. */
    private static final double RISE = 8;

    /** Chooses the orders from the kernel's sizes at frequencies that are a factor e apart. */
    static Orders of(double[] frequencies, double[] sizes) {
        int last = sizes.length - 1;
        double low = slope(sizes[0], sizes[1]);
        double high = slope(sizes[last - 1], sizes[last]);
        // Of two orders that would do, this is the one nearer to 0. Above 0 it must not outgrow the kernel's high end.
        double order = low > SLACK
                ? Math.min(Math.ceil(low - SLACK), Math.max(0, Math.floor(high + SLACK) + 1))
                : Math.min(0, Math.floor(low + SLACK) + 1);
        double highest = Math.max(0, Math.ceil(high - SLACK));
        if (order < -LIMIT || highest > LIMIT || order > LIMIT) {
            throw Refusals.tooSteep(LIMIT);
        }
        List<Float> crossovers = new ArrayList<>();
        int from = 0;
        for (int current = (int) order; current < highest; current++) {
            from = footOfLargestRise(sizes, from, current);
            if (from < 0) {
                break;
            }
            crossovers.add((float) frequencies[from]);
        }
        return new Orders((int) order, crossovers);
    }

    private static double slope(double before, double after) {
        return before == 0 ? 0 : Math.log(after / before);
    }

    /** Where the largest rise of size / frequency^order begins, or −1 if there is none to speak of. */
    private static int footOfLargestRise(double[] sizes, int from, int order) {
        int foot = -1;
        double largest = Math.log(RISE);
        for (int i = from, least = from; i < sizes.length; i++) {
            double rise = Math.log(sizes[i] / sizes[least]) - order * (i - least);
            if (rise < 0) {
                least = i;
            } else if (rise > largest) {
                largest = rise;
                foot = least;
            }
        }
        return foot;
    }

    /** The order of a pole of this size. */
    int at(double frequency) {
        int order = lowest;
        for (int i = 0; i < crossovers.size() && frequency > crossovers.get(i); i++) {
            order++;
        }
        return order;
    }

    int highest() {
        return lowest + crossovers.size();
    }

    /** The lowest whole power of s that stands beside the modes. It is the slowest order's mode with a pole at 0. */
    public int lowestPower() {
        return lowest - 1;
    }

    /** The number of whole powers, up to the highest order. */
    int powers() {
        return crossovers.size() + 2;
    }
}
