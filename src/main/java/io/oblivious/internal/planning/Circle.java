package io.oblivious.internal.planning;

import io.oblivious.internal.engine.Taps;
import io.oblivious.internal.math.Fft;
import java.util.Arrays;
import org.hipparchus.complex.Complex;

/**
 * Exact Runge-Kutta weights: the Taylor coefficients of K(Δ(ζ)/h), by the trapezoidal rule on a circle. Ahead of a
 * delay they vanish faster than any exponential, so the series is shifted, and only a band around the front is paid for.
 */
final class Circle {
    /** The lags at each end of a band on which it is checked, as a share of its half-width. */
    private static final int CHECKED = 8;

    private Circle() {}

    /** Widens the band until it starts with zeros and ends in agreement with the contours. */
    static Front front(RungeKuttaScheme scheme, Survey survey, double tolerance) {
        double delay = survey.delay();
        // A method of order 1 smears a front most, over about 8 sqrt(delay) steps each way.
        double widest = 256 + 32 * Math.sqrt(delay);
        for (int half = 64; ; half *= 2) {
            Front front = band(scheme, survey, half, tolerance);
            double gain = Math.max(
                    survey.floor(0), size(front, front.first(), front.taps().end()));
            if (front.error() <= Math.max(0.05 * tolerance, 1e-13) * gain || half > widest) {
                return front;
            }
        }
    }

    private static Front band(RungeKuttaScheme scheme, Survey survey, int half, double tolerance) {
        int middle = (int) survey.delay();
        int first = Math.max(0, middle - half);
        int end = middle + half;
        Taps taps = new Taps(first, scheme.stages(), weights(scheme, survey, first, end - first, tolerance));
        double error = 0;
        // A few lags can stand for all: what is left of the front dies out, and rounding is worst here.
        for (int i = 0; i < CHECKED; i++) {
            int lag = end - 1 - i * half / (CHECKED * CHECKED);
            double[] expected = survey.weight(lag);
            // Too near the front a contour's ends blow up, and the witness's, which are farther out, do so first.
            error += survey.error(lag) * half / CHECKED;
            for (int stage = 0; stage < expected.length; stage++) {
                error += Math.abs(taps.at(lag, stage) - expected[stage]) * half / CHECKED;
            }
        }
        Front front = new Front(first, taps, error);
        return first == 0 ? front : new Front(first, taps, error + size(front, first, first + half / CHECKED));
    }

    private static double size(Front front, int from, int to) {
        double sum = 0;
        for (int lag = from; lag < to; lag++) {
            for (int stage = 0; stage < front.taps().stages(); stage++) {
                sum += Math.abs(front.taps().at(lag, stage));
            }
        }
        return sum;
    }

    private static double[] weights(RungeKuttaScheme scheme, Survey survey, int first, int count, double tolerance) {
        // Aliasing is radius^points, and rounding grows by radius^-count: at most 100 here, or 5 when it matters.
        boolean fine = tolerance < 1e-10;
        int points = (fine ? 32 : 8) * Fft.lengthFor(count);
        double logRadius = (fine ? -50.0 : -37.0) / points;
        int stages = scheme.stages();
        double[][] re = new double[stages][points];
        double[][] im = new double[stages][points];
        Complex[] roots = scheme.firstGuess();
        for (int k = 0; k <= points / 2; k++) {
            scheme.eigenvalues(new Complex(logRadius, 2 * Math.PI * k / points), roots);
            Complex[] row = lastRow(scheme, survey, roots, first);
            for (int stage = 0; stage < stages; stage++) {
                re[stage][(points - k) % points] = row[stage].getReal();
                im[stage][(points - k) % points] = -row[stage].getImaginary();
                re[stage][k] = row[stage].getReal();
                im[stage][k] = row[stage].getImaginary();
            }
        }
        Fft fft = new Fft(points);
        double[] weights = new double[count * stages];
        for (int stage = 0; stage < stages; stage++) {
            fft.transform(re[stage], im[stage]);
            for (int n = 0; n < count; n++) {
                weights[n * stages + stage] = re[stage][n] / points * Math.exp(-n * logRadius);
            }
        }
        return weights;
    }

    /** The last row of ζ^−shift K(Δ(ζ)/h). The projector of the eigenvalue z has the last row q(z) / (log r)'(z). */
    private static Complex[] lastRow(RungeKuttaScheme scheme, Survey survey, Complex[] roots, int shift) {
        Complex[] sum = new Complex[roots.length];
        Arrays.fill(sum, Complex.ZERO);
        for (Complex z : roots) {
            Complex share = factor(scheme, z, shift, survey.delay());
            if (!share.isZero()) {
                Complex factor = survey.term().finiteAt(z).multiply(share);
                Complex[] row = scheme.row(z);
                Arrays.setAll(sum, i -> sum[i].add(factor.multiply(row[i])));
            }
        }
        return sum;
    }

    /** ζ^−shift exp(−z delay) / (log r)'(z), at an eigenvalue z of Δ(ζ). */
    static Complex factor(RungeKuttaScheme scheme, Complex z, int shift, double delay) {
        Complex exponent = z.multiply(shift - delay);
        if (shift > 0) {
            exponent = exponent.add(scheme.excess(z).multiply(shift));
        }
        return exponent.getReal() > -700 ? exponent.exp().divide(scheme.logSlope(z)) : Complex.ZERO;
    }
}
