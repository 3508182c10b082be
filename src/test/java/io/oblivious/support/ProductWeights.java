package io.oblivious.support;

import io.oblivious.kernel.Kernel;
import io.oblivious.method.Method;
import org.hipparchus.analysis.integration.gauss.GaussIntegrator;
import org.hipparchus.analysis.integration.gauss.GaussIntegratorFactory;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;

/** The exact methods' weights by their definition: the impulse response, integrated against each Lagrange polynomial. */
final class ProductWeights {
    private static final GaussIntegrator FINE = new GaussIntegratorFactory().legendreHighPrecision(14, 0, 1);
    private static final GaussIntegrator COARSE = new GaussIntegratorFactory().legendreHighPrecision(4, 0, 1);

    private ProductWeights() {}

    /** The weights [stage][lag − first], where {@code first} is the whole part of the delay. */
    static double[][] of(Kernel undelayed, double delay, double step, Method method, int first, int count) {
        int stages = method.stages();
        RealMatrix powers = MatrixUtils.createRealMatrix(stages, stages);
        for (int i = 0; i < stages; i++) {
            for (int p = 0; p < stages; p++) {
                powers.setEntry(p, i, Math.pow(method.stageTimes()[i], p));
            }
        }
        RealMatrix toLagrange = MatrixUtils.inverse(powers);
        double[][] weights = new double[stages][count];
        Parabola parabola = null;
        for (int n = 0; n < count; n++) {
            double end = first + n + 1 - delay;
            double[] moments = new double[stages];
            if (n == 0) {
                for (int p = 0; p < stages; p++) {
                    moments[p] = new Parabola(undelayed, step, end, p + 1).at(end) * (p == 3 ? 6 : Math.max(1, p));
                }
            }
            // Panels no longer than their distance from the front, where the response may be singular.
            for (double from = end - 1; n > 0 && from < end; from *= 2) {
                double to = Math.min(end, 2 * from);
                if (parabola == null || to > 3 * parabola.start) {
                    parabola = new Parabola(undelayed, step, from, 0);
                }
                GaussIntegrator rule = n < 400 ? FINE : COARSE;
                for (int k = 0; k < rule.getNumberOfPoints(); k++) {
                    double time = from + (to - from) * rule.getPoint(k);
                    double term = parabola.at(time) * (to - from) * rule.getWeight(k);
                    for (int p = 0; p < stages; p++) {
                        moments[p] += term;
                        term *= end - time;
                    }
                }
            }
            double[] weight = toLagrange.operate(moments);
            for (int stage = 0; stage < stages; stage++) {
                weights[stage][n] = weight[stage];
            }
        }
        return weights;
    }

    /** The inverse Laplace transform of K / z^power on the contour z = (1 + iu)² / start, for times up to 3 start. */
    private static final class Parabola {
        private static final double SPACING = 0.125;
        private static final int NODES = 56;

        final double start;
        private final Cx[] nodes = new Cx[NODES];
        private final Cx[] factors = new Cx[NODES];

        Parabola(Kernel kernel, double step, double start, int power) {
            this.start = start;
            for (int k = 0; k < NODES; k++) {
                Cx root = new Cx(1, (k + 0.5) * SPACING);
                nodes[k] = root.times(root).times(1 / start);
                factors[k] = nodes[k].through(kernel, step).times(root).times(2 * SPACING / Math.PI / start);
                for (int p = 0; p < power; p++) {
                    factors[k] = factors[k].over(nodes[k]);
                }
            }
        }

        double at(double time) {
            double sum = 0;
            for (int k = 0; k < NODES && nodes[k].re() * time > -48; k++) {
                sum += nodes[k].times(time).exp().times(factors[k]).re();
            }
            return sum;
        }
    }
}
