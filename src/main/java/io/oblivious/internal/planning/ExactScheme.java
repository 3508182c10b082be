package io.oblivious.internal.planning;

import io.oblivious.internal.engine.Taps;
import io.oblivious.internal.math.Polynomials;
import java.util.Arrays;
import org.hipparchus.complex.Complex;

/** Exact for piecewise polynomials: r = exp(z), and q_i = ∫ exp(z (1 − x)) ℓ_i(x) dx over the Lagrange basis ℓ. */
final class ExactScheme implements Scheme {
    /** Below this |z| the closed form of q cancels, and its Taylor series is used. */
    private static final double SERIES_RADIUS = 3;

    /** A step that starts this far behind the front spans times that one contour serves. */
    private static final double FRONT_STEPS = 1.25;

    /** For each stage, the derivatives of ℓ at the start and at the end of the step. */
    private final double[][] atStart;

    private final double[][] atEnd;
    private final double[][] series;

    ExactScheme(double[] stageTimes) {
        int stages = stageTimes.length;
        atStart = new double[stages][];
        atEnd = new double[stages][];
        series = new double[stages][TERMS];
        for (int i = 0; i < stages; i++) {
            atStart[i] = derivatives(stageTimes, i, 0);
            atEnd[i] = derivatives(stageTimes, i, 1);
            double factorial = 1;
            for (int k = 0; k < TERMS; k++) {
                // The integral of (1 - x)^k / k! times x^j / j! is 1 / (k + j + 1)!.
                factorial *= k + 1;
                double divisor = factorial;
                for (int j = 0; j < stages; j++) {
                    series[i][k] += atStart[i][j] / divisor;
                    divisor *= k + j + 2;
                }
            }
        }
    }

    private static double[] derivatives(double[] nodes, int index, double x) {
        double[] taylor = {1};
        for (int k = 0; k < nodes.length; k++) {
            if (k != index) {
                double gap = nodes[index] - nodes[k];
                taylor = Polynomials.product(taylor, new double[] {(x - nodes[k]) / gap, 1 / gap}, taylor.length + 1);
            }
        }
        double factorial = 1;
        for (int k = 1; k < taylor.length; k++) {
            factorial *= k;
            taylor[k] *= factorial;
        }
        return taylor;
    }

    @Override
    public int stages() {
        return series.length;
    }

    @Override
    public Complex excess(Complex z) {
        return Complex.ZERO;
    }

    @Override
    public Complex[] row(Complex z) {
        Complex[] row = new Complex[stages()];
        if (z.norm() < SERIES_RADIUS) {
            Arrays.setAll(row, i -> Polynomials.at(series[i], z));
        } else {
            Complex inverse = z.reciprocal();
            Complex growth = z.exp();
            Arrays.setAll(
                    row,
                    i -> Polynomials.at(atStart[i], inverse)
                            .multiply(growth)
                            .subtract(Polynomials.at(atEnd[i], inverse))
                            .multiply(inverse));
        }
        return row;
    }

    @Override
    public double[] stageSeries(int stage) {
        return series[stage];
    }

    /** ℓ on one step is a sum of powers that start at its two ends, and the response to each is an inverse transform. */
    @Override
    public Front front(Survey survey, double tolerance) {
        int first = (int) survey.delay();
        double elapsed = first + 1 - survey.delay();
        int lags = elapsed + 1 < FRONT_STEPS ? 2 : 1;
        double[] weights = weights(survey, elapsed, lags, 1);
        double[] witness = weights(survey, elapsed, lags, 2);
        return new Front(first, new Taps(first, stages(), weights), Sums.distance(weights, witness));
    }

    private double[] weights(Survey survey, double elapsed, int lags, int extraRungs) {
        int stages = stages();
        double[] weights = new double[lags * stages];
        for (int lag = 0; lag < lags; lag++) {
            Samples samples = survey.samplesFor(elapsed + lag, extraRungs);
            for (int power = 0; power < stages; power++) {
                double response = samples.responseToPower(power, elapsed + lag);
                for (int i = 0; i < stages; i++) {
                    weights[lag * stages + i] += atStart[i][power] * response;
                    if (lag + 1 < lags) {
                        weights[(lag + 1) * stages + i] -= atEnd[i][power] * response;
                    }
                }
            }
        }
        return weights;
    }
}
