package io.oblivious.internal.planning;

import io.oblivious.internal.math.Chebyshev;
import java.util.Arrays;

/** The lags n0 + (M, 2BM) of one level, with the reference's weights on them. It measures the level's two errors. */
final class LevelCheck {
    /** The number of steps in a block on which the moments are checked. */
    private static final int PLACES = 12;

    final Reference reference;
    final int offset;
    final long size;
    final long firstLag;
    final long lastLag;

    /** The time from the first front to the last lag. */
    final double end;

    /** The sum of |ω| over the level's lags. */
    final double mass;

    private final int base;
    private final long[] lags;
    private final double[][] expected;

    LevelCheck(Reference reference, int offset, long size, int base) {
        this.reference = reference;
        this.offset = offset;
        this.size = size;
        this.base = base;
        this.firstLag = offset + size + 1;
        this.lastLag = offset + 2L * base * size - 1;
        this.end = lastLag + 1 - reference.shortestDelay;
        this.lags = Sums.sampleLags(firstLag, lastLag, reference.longestDelay);
        this.expected = new double[lags.length][reference.scheme.stages()];
        double sum = 0;
        for (int i = 0; i < lags.length; i++) {
            double share = (lags[Math.min(i + 1, lags.length - 1)] - lags[Math.max(i - 1, 0)]) / 2.0;
            for (double[] weight : reference.termWeights(lags[i])) {
                sum += share * Sums.size(weight);
                for (int stage = 0; stage < weight.length; stage++) {
                    expected[i][stage] += weight[stage];
                }
            }
        }
        this.mass = sum;
    }

    Contour contour(Hyperbola hyperbola, boolean centred) {
        return new Contour(new Samples(hyperbola, reference.terms, centred), reference.scheme);
    }

    /** A bound on the sum of the quadrature's errors, from the worst of them beside a weight that falls as 1/t. */
    double quadratureError(Contour contour) {
        double delay = reference.longestDelay;
        double worst = 0;
        for (int i = 0; i < lags.length; i++) {
            worst = Math.max(worst, (lags[i] - delay) * Sums.distance(contour.weight(lags[i]), expected[i]));
        }
        return orInfinite(worst * Math.log((lastLag - delay) / (firstLag - delay)));
    }

    /**
     * The sum of the errors that come from standing a polynomial in for a block. The nearest block of inputs is the
     * hardest, and the block of outputs adds as much again; a resonance is as hard in the farthest.
     */
    double momentError(Contour contour, Chebyshev basis) {
        double nearest = blockError(contour, basis, offset + 2 * size + 1);
        double farthest = blockError(contour, basis, lastLag + 1);
        return orInfinite(2.5 * nearest + 4 * base * farthest);
    }

    private double blockError(Contour contour, Chebyshev basis, long lagOfStart) {
        double[] coefficients = basis.fit(x -> contour.profile(lagOfStart - x * size));
        double sum = 0;
        for (int i = 1; i <= PLACES; i++) {
            long step = Math.max(1, Math.round((double) size * i / PLACES));
            double[] weight = contour.weight(lagOfStart - step);
            double[] interpolated = new double[weight.length];
            Arrays.setAll(
                    interpolated,
                    stage -> Sums.dot(coefficients, Translations.moments(reference.scheme, stage, basis, step, size)));
            sum += Sums.distance(weight, interpolated);
        }
        return sum * size / PLACES;
    }

    private static double orInfinite(double error) {
        return Double.isNaN(error) ? Double.POSITIVE_INFINITY : error;
    }
}
