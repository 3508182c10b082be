package io.oblivious.signal;

import java.util.List;
import org.hipparchus.analysis.UnivariateFunction;
import org.hipparchus.analysis.integration.gauss.GaussIntegrator;
import org.hipparchus.analysis.integration.gauss.GaussIntegratorFactory;

/** The integrals of an interpolated signal, straight from their definitions, and with no grid. */
record Superposition(List<Reading> readings, Interpolation interpolation, double start) {
    private static final GaussIntegrator RULE = new GaussIntegratorFactory().legendreHighPrecision(5, 0, 1);

    /** With x = t − u², the half integral is that of a polynomial in u on each piece. */
    double halfIntegral(double time) {
        double sum = 0;
        for (int i = 0; i < readings.size() && from(i) < time; i++) {
            int piece = i;
            double near = Math.sqrt(Math.max(0, time - readings.get(i).time()));
            sum += integral(u -> at(piece, time - u * u), near, Math.sqrt(time - from(i)));
        }
        return 2 * sum / Math.sqrt(Math.PI);
    }

    /** The integral of the signal times (t − x)^power / power!, for a power of 0 or 1. */
    double repeatedIntegral(double time, int power) {
        double sum = 0;
        for (int i = 0; i < readings.size() && from(i) < time; i++) {
            int piece = i;
            double to = Math.min(time, readings.get(i).time());
            sum += integral(x -> at(piece, x) * Math.pow(time - x, power), from(i), to);
        }
        return sum;
    }

    private static double integral(UnivariateFunction function, double from, double to) {
        return (to - from) * RULE.integrate(x -> function.value(from + x * (to - from)));
    }

    private double from(int piece) {
        return piece == 0 ? start : readings.get(piece - 1).time();
    }

    private double at(int piece, double time) {
        if (piece == 0) {
            return readings.get(0).value();
        }
        return switch (interpolation) {
            case HOLD -> readings.get(piece - 1).value();
            case HOLD_BACKWARD -> readings.get(piece).value();
            case LINEAR -> lagrange(readings.subList(piece - 1, piece + 1), time);
            case CUBIC ->
                lagrange(
                        readings.subList(Math.max(0, piece - 3), Math.min(readings.size(), Math.max(4, piece + 1))),
                        time);
        };
    }

    private static double lagrange(List<Reading> knots, double time) {
        double sum = 0;
        for (Reading knot : knots) {
            double term = knot.value();
            for (Reading other : knots) {
                term *= other.equals(knot) ? 1 : (time - other.time()) / (knot.time() - other.time());
            }
            sum += term;
        }
        return sum;
    }
}
