package io.oblivious.internal.bem.integrals;

import java.util.stream.IntStream;
import org.hipparchus.analysis.integration.gauss.GaussIntegrator;
import org.hipparchus.analysis.integration.gauss.GaussIntegratorFactory;

/**
 * Gauss-Legendre rules on pieces of [0, 1] that shrink towards the singularities of the integrand, and are short
 * beside its wavelength.
 *
 * @param exponent the error is about exp(−exponent) of the integrand's size; from 1 to {@link #FINEST}
 * @param mildness a piece of length L beside a singularity holds about L^mildness of the integral, so that a short one
 *     needs fewer points: 0 for a pole, and nearly 1 for a logarithm
 */
public record GradedRule(int exponent, double mildness) {
    /** The exponent for an error near 1e-13, below which rounding takes over. */
    public static final int FINEST = 30;

    /** What takes the points of a rule. */
    public interface Sink {
        /** Takes one point. */
        void accept(double point, double weight);
    }

    private static final int MOST_POINTS = 14;
    private static final GaussIntegrator[] GAUSS = IntStream.rangeClosed(1, MOST_POINTS)
            .mapToObj(points -> new GaussIntegratorFactory().legendre(points, 0, 1))
            .toArray(GaussIntegrator[]::new);

    /** A logarithm has 3e-13 of its integral within this distance of its singularity. */
    private static final double SHORTEST = 1e-14;

    /** For each exponent, the phase across a piece that 0, 1, 2, ... points can follow. */
    private static final double[][] PHASES = IntStream.rangeClosed(0, FINEST)
            .mapToObj(exponent -> IntStream.rangeClosed(0, MOST_POINTS)
                    .mapToDouble(points -> phaseOf(points, exponent))
                    .toArray())
            .toArray(double[][]::new);

    /** The error of n points on a wave is about (e phase / 8n)^2n. */
    private static double phaseOf(int points, int exponent) {
        return points == 0 ? 0 : 8 * points / Math.E * Math.exp(-exponent / (2.0 * points));
    }

    /** The number of Gauss points that follow a wave through this phase. */
    public int pointsForWave(double phase) {
        int points = 1;
        while (phase > (points <= MOST_POINTS ? PHASES[exponent][points] : phaseOf(points, exponent))) {
            points += 1 + points / 32;
        }
        return points;
    }

    /**
     * The number of Gauss points that a piece needs, which is infinite if a singularity lies on it.
     *
     * @param phase the greatest wavenumber of the integrand
     * @param singularities real and imaginary parts, in turn
     */
    public double points(double from, double to, double phase, double[] singularities) {
        double length = to - from;
        double axis = Double.POSITIVE_INFINITY;
        for (int i = 0; i < singularities.length; i += 2) {
            double left = singularities[i] - from;
            double right = singularities[i] - to;
            double square = singularities[i + 1] * singularities[i + 1];
            axis = Math.min(axis, (Math.sqrt(left * left + square) + Math.sqrt(right * right + square)) / length);
        }
        // The error falls as the radius of the Bernstein ellipse through the singularity, to the power -2n.
        double radius = axis + Math.sqrt(Math.max(0, axis * axis - 1));
        double wanted = mildness == 0 ? exponent : Math.max(1e-3, exponent + mildness * Math.log(length));
        double forSingularities = Math.ceil(wanted / (2 * Math.log(Math.max(1, radius))));
        // One more point pays for a wave that multiplies a singular function.
        return Math.max(forSingularities, pointsForWave(phase * length)) + 1;
    }

    /** Hands out the points and the weights. The arguments are as for {@link #points}. */
    public void integrate(double phase, Sink sink, double... singularities) {
        piece(0, 1, phase, sink, singularities);
    }

    /** Hands out the Gauss rule of up to 14 points on an interval. */
    public static void gauss(int points, double from, double to, Sink sink) {
        GaussIntegrator rule = GAUSS[points - 1];
        for (int i = 0; i < points; i++) {
            sink.accept(from + (to - from) * rule.getPoint(i), (to - from) * rule.getWeight(i));
        }
    }

    private void piece(double from, double to, double phase, Sink sink, double[] singularities) {
        double points = points(from, to, phase, singularities);
        if (points > MOST_POINTS && to - from > SHORTEST) {
            double middle = from + (to - from) / 2;
            piece(from, middle, phase, sink, singularities);
            piece(middle, to, phase, sink, singularities);
        } else {
            gauss((int) Math.min(points, MOST_POINTS), from, to, sink);
        }
    }
}
