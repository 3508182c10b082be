package io.oblivious.internal.formula;

import io.oblivious.internal.math.BesselK;
import org.hipparchus.analysis.integration.gauss.GaussIntegrator;
import org.hipparchus.analysis.integration.gauss.GaussIntegratorFactory;
import org.hipparchus.complex.Complex;

/**
 * The finite line source: a vertical line of point sources below a surface whose temperature is fixed, which is the
 * same as a line of sinks at its mirror image.
 *
 * <p>With q = sqrt(s / diffusivity), a point source at the height u above a point at the radius r gives it f(u) =
 * exp(-q d) / d, where d = sqrt(r^2 + u^2). The mean over all pairs of points of two lines is a second difference of
 * F(z), the integral of (z - u) f(u) from 0 to z. Every value here is scaled by exp(q r), which keeps it in range.
 *
 * @param depth of the top of the line
 */
record FiniteLine(double radius, double length, double depth) {
    private static final GaussIntegrator GAUSS = new GaussIntegratorFactory().legendre(16, 0, 1);

    /** Where q d changes by more than this, f turns or falls too often for one panel of Gauss's rule. */
    private static final double SMOOTH = 4;

    /** The trapezoidal rule in log t, whose error is exp(-pi^2 / spacing), or 7e-18. */
    private static final double SPACING = 0.25;

    /** The range of log t outside which the integrand, about t^2 exp(-t), is below 1e-15. */
    private static final double FIRST_NODE = -18;

    private static final double LAST_NODE = 3.75;

    /** The mean temperature at the radius, times 4 pi conductivity exp(q r), for a unit of heat per length. */
    Complex scaledMean(Complex q) {
        Complex mirror = twiceIntegrated(q, 2 * depth)
                .subtract(twiceIntegrated(q, 2 * depth + length).multiply(2))
                .add(twiceIntegrated(q, 2 * depth + 2 * length));
        return twiceIntegrated(q, length).multiply(2).subtract(mirror).divide(length);
    }

    private Complex twiceIntegrated(Complex q, double z) {
        double distance = Math.hypot(radius, z);
        double beyondRadius = z * z / (distance + radius);
        if (q.norm() * beyondRadius <= SMOOTH) {
            return alongTheLine(q, z);
        }
        // The integral from 0 to infinity is known, and that from z to infinity is taken away.
        Complex whole = BesselK.scaledK0(q.multiply(radius)).multiply(z).subtract(q.reciprocal());
        return whole.add(
                beyond(q, z, distance).multiply(q.multiply(-beyondRadius).exp()).divide(q));
    }

    /** With u = r sinh(a), f du is exp(-q r cosh(a)) da. The panels are at most 1 wide in a. */
    private Complex alongTheLine(Complex q, double z) {
        double end = Math.log1p(z / radius * (1 + z / (radius + Math.hypot(radius, z))));
        int panels = (int) Math.ceil(end);
        Complex sum = Complex.ZERO;
        for (int panel = 0; panel < panels; panel++) {
            for (int i = 0; i < GAUSS.getNumberOfPoints(); i++) {
                double angle = (panel + GAUSS.getPoint(i)) * end / panels;
                double half = Math.sinh(angle / 2);
                double weight = GAUSS.getWeight(i) * end / panels * (z - radius * Math.sinh(angle));
                sum = sum.add(q.multiply(-2 * radius * half * half).exp().multiply(weight));
            }
        }
        return sum;
    }

    /** The integral of (1 - z / u) exp(-t) over t, on the path d = distance + t / q, along which f does not turn. */
    private static Complex beyond(Complex q, double z, double distance) {
        Complex reciprocal = q.reciprocal();
        Complex sum = Complex.ZERO;
        for (double logT = FIRST_NODE; logT <= LAST_NODE; logT += SPACING) {
            double t = Math.exp(logT);
            Complex further = reciprocal.multiply(t);
            // u^2 - z^2, from which 1 - z / u follows without cancellation.
            Complex excess = further.multiply(further.add(2 * distance));
            Complex u = excess.add(z * z).sqrt();
            sum = sum.add(excess.divide(u.multiply(u.add(z))).multiply(SPACING * t * Math.exp(-t)));
        }
        return sum;
    }
}
