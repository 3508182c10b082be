package io.oblivious.internal.modes;

import io.oblivious.kernel.Kernel;
import java.util.List;
import org.hipparchus.analysis.integration.gauss.GaussIntegrator;
import org.hipparchus.analysis.integration.gauss.GaussIntegratorFactory;
import org.hipparchus.complex.Complex;
import org.hipparchus.util.CombinatoricsUtils;

/**
 * Superposition with all of the history, for kernels whose singularities are on the negative real axis. Each piece's
 * response is an inverse Laplace transform on a hyperbola of its own. It shares no code with the engine.
 */
final class PieceByPiece {
    private static final GaussIntegrator GAUSS = new GaussIntegratorFactory().legendre(16, 0, 1);
    private static final int NODES = 48;

    private PieceByPiece() {}

    /** The output at the end of the last piece, from the left. */
    static double output(Kernel kernel, List<double[]> pieces) {
        double sum = 0;
        for (Kernel.Term term : kernel.terms()) {
            double near = -term.delay();
            for (int i = pieces.size() - 1; i >= 0; i--) {
                double[] piece = pieces.get(i);
                double far = near + piece[0];
                if (near > piece[0]) {
                    sum += byQuadrature(new Contour(term.undelayed(), far), piece, far);
                } else if (far > 0) {
                    sum += byPowers(term.undelayed(), piece, 0, far)
                            - (near > 0 ? byPowers(term.undelayed(), piece, 1, near) : 0);
                }
                near = far;
            }
        }
        return sum;
    }

    /** The responses to a distant piece's two ends would cancel, so it is integrated against the impulse response. */
    private static double byQuadrature(Contour contour, double[] piece, double far) {
        return piece[0] * GAUSS.integrate(x -> derivative(piece, 0, x) * contour.invert(0, far - x * piece[0]));
    }

    /** The response to the piece's polynomial, switched on at x and never off. */
    private static double byPowers(Kernel kernel, double[] piece, double x, double time) {
        Contour contour = new Contour(kernel, time);
        double sum = 0;
        for (int order = 0; order <= 3; order++) {
            sum += derivative(piece, order, x) / Math.pow(piece[0], order) * contour.invert(order + 1, time);
        }
        return sum;
    }

    private static double derivative(double[] piece, int order, double x) {
        double sum = 0;
        for (int j = 3; j >= order; j--) {
            sum = sum * x + piece[1 + j] * CombinatoricsUtils.factorial(j) / CombinatoricsUtils.factorial(j - order);
        }
        return sum;
    }

    /** The hyperbola s = μ (1 − sin(0.9 − i u)), for times from half of {@code end} to it. */
    private static final class Contour {
        private final Complex[] nodes = new Complex[NODES];
        private final Complex[] terms = new Complex[NODES];

        Contour(Kernel kernel, double end) {
            double scale = 12 / end;
            double step = 3.1 / NODES;
            for (int k = 0; k < NODES; k++) {
                Complex angle = new Complex(0.9, -(k + 0.5) * step);
                nodes[k] = Complex.ONE.subtract(angle.sin()).multiply(scale);
                terms[k] = kernel.at(nodes[k]).multiply(angle.cos()).multiply(scale * step / Math.PI);
            }
        }

        /** The inverse transform of K / s^integrals. */
        double invert(int integrals, double time) {
            double sum = 0;
            for (int k = 0; k < NODES; k++) {
                Complex term = terms[k].multiply(nodes[k].multiply(time).exp());
                for (int j = 0; j < integrals; j++) {
                    term = term.divide(nodes[k]);
                }
                sum += term.getReal();
            }
            return sum;
        }
    }
}
