package io.oblivious.internal.bem;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.hipparchus.analysis.integration.gauss.GaussIntegrator;
import org.hipparchus.analysis.integration.gauss.GaussIntegratorFactory;

/**
 * Gauss-Legendre rules on pieces of [0, 1] that shrink towards the singularities of the integrand, and are short
 * beside its wavelength. The error is near 1e-13 of the integrand's size.
 */
final class GradedRule {
    /** What takes the points of a rule. */
    interface Sink {
        void accept(double point, double weight);
    }

    private static final int MOST_POINTS = 14;
    private static final GaussIntegrator[] GAUSS = IntStream.rangeClosed(1, MOST_POINTS)
            .mapToObj(points -> new GaussIntegratorFactory().legendreHighPrecision(points, 0, 1))
            .toArray(GaussIntegrator[]::new);

    /** The logarithm of the inverse of the error to aim at. */
    private static final double DIGITS = 30;

    /** A logarithm has 3e-13 of its integral within this distance of its singularity. */
    private static final double SHORTEST = 1e-14;

    /** The phase across a piece that 1, 2, ... points can follow: the error of n is about (e phase / 8n)^2n. */
    private static final double[] PHASES = IntStream.rangeClosed(1, MOST_POINTS)
            .mapToDouble(points -> 8 * points / Math.E * Math.exp(-DIGITS / (2 * points)))
            .toArray();

    private GradedRule() {}

    /**
     * Hands out the points and the weights.
     *
     * @param phase the greatest wavenumber of the integrand
     * @param singularities real and imaginary parts, in turn
     */
    static void integrate(double phase, Sink sink, double... singularities) {
        piece(0, 1, phase, sink, singularities);
    }

    static GaussIntegrator gauss(int points) {
        return GAUSS[points - 1];
    }

    private static void piece(double from, double to, double phase, Sink sink, double[] singularities) {
        double length = to - from;
        double axis = Double.POSITIVE_INFINITY;
        for (int i = 0; i < singularities.length; i += 2) {
            double re = singularities[i];
            double im = singularities[i + 1];
            axis = Math.min(axis, (Segment.norm(re - from, im) + Segment.norm(re - to, im)) / length);
        }
        // The error falls as the Bernstein ellipse's radius to the power -2n, and a short piece counts for little.
        double radius = axis + Math.sqrt(Math.max(0, axis * axis - 1));
        double forSingularities = (DIGITS + 0.7 * Math.log(length)) / (2 * Math.log(Math.max(1, radius)));
        int index = Arrays.binarySearch(PHASES, phase * length);
        // One more point pays for a wave that multiplies a singular function.
        double points = Math.max(Math.ceil(forSingularities), Math.abs(index + 1)) + 1;
        if (points > MOST_POINTS && length > SHORTEST) {
            double middle = from + length / 2;
            piece(from, middle, phase, sink, singularities);
            piece(middle, to, phase, sink, singularities);
            return;
        }
        GaussIntegrator rule = gauss((int) Math.min(points, MOST_POINTS));
        for (int i = 0; i < rule.getNumberOfPoints(); i++) {
            sink.accept(from + length * rule.getPoint(i), length * rule.getWeight(i));
        }
    }
}
