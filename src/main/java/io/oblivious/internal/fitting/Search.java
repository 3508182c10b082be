package io.oblivious.internal.fitting;

import java.util.List;
import java.util.function.DoubleConsumer;

/** The search for the least squares, and what it found. */
public final class Search {
    private final List<Unknown> unknowns;
    private final Objective objective;
    private final Descent descent;

    /**
     * Searches from the guesses, or throws what the objective does if it refuses them.
     *
     * @param progress is told after each iteration how far the search has come, from 0 to 1
     */
    public Search(List<Unknown> unknowns, Objective objective, DoubleConsumer progress) {
        this.unknowns = unknowns;
        this.objective = objective;
        descent = new Descent(
                unknowns,
                objective,
                unknowns.stream().mapToDouble(Unknown::guess).toArray(),
                progress);
        descent.run();
    }

    public boolean hasConverged() {
        return descent.hasConverged();
    }

    public int iterations() {
        return descent.iterations();
    }

    /** Why the last refused trial point was refused, or nothing. */
    public String refusal() {
        return descent.refusal();
    }

    /** The best point. An unknown that was stopped just short of the bound 0 is on it, if the objective allows. */
    public double[] point() {
        double[] point = descent.reached().point.clone();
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
        return descent.reached().residuals;
    }

    /** {@code ends} has the row after each output's last. */
    public Uncertainty uncertainty(int[] ends) {
        return new Uncertainty(descent.reached(), ends, objective.size(), hasConverged());
    }
}
