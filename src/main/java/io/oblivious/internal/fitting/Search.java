package io.oblivious.internal.fitting;

import java.util.List;
import java.util.function.DoubleConsumer;

/** The search for the least squares, and what it found. */
public final class Search {
    /** A fit of a few parameters takes 10 to 40. */
    public static final int MAX_ITERATIONS = 200;

    private final List<Unknown> unknowns;
    private final Objective objective;
    private final DoubleConsumer progress;
    private Descent best;
    private int iterations;

    /**
     * Searches from the guesses, or throws what the objective does if it refuses them.
     *
     * @param progress is told after each iteration how far the search has come, from 0 to 1
     */
    public Search(List<Unknown> unknowns, Objective objective, DoubleConsumer progress) {
        this.unknowns = unknowns;
        this.objective = objective;
        this.progress = progress;
        best = descend(unknowns.stream().mapToDouble(Unknown::guess).toArray());
    }

    private Descent descend(double[] start) {
        Descent descent = new Descent(unknowns, objective, start, progress);
        descent.run(MAX_ITERATIONS);
        iterations += descent.iterations();
        return descent;
    }

    public boolean hasConverged() {
        return best.hasConverged();
    }

    public int iterations() {
        return iterations;
    }

    /** Why the last refused trial point was refused, or nothing. */
    public String refusal() {
        return best.refusal();
    }

    /** The best point. An unknown that was stopped just short of the bound 0 is on it, if the objective allows. */
    public double[] point() {
        double[] point = best.reached().point.clone();
        for (int j = 0; j < point.length; j++) {
            Unknown unknown = unknowns.get(j);
            if (point[j] > unknown.min() && point[j] <= unknown.lowest()) {
                point[j] = unknown.min();
                try {
                    objective.at(point);
                } catch (IllegalArgumentException refused) {
                    point[j] = unknown.lowest();
                }
            }
        }
        return point;
    }

    /** The weighted residuals at the best point. */
    public double[] residuals() {
        return best.reached().residuals;
    }

    /** {@code ends} has the row after each output's last. */
    public Uncertainty uncertainty(int[] ends) {
        return new Uncertainty(best.reached(), ends, objective.size(), hasConverged());
    }
}
