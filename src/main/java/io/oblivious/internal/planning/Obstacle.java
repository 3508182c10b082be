package io.oblivious.internal.planning;

import java.util.Locale;
import org.hipparchus.complex.Complex;

/** Why a kernel cannot be planned, or not beyond some time. The planner adds how far it does get. */
final class Obstacle extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private static final String UNDECLARED_DELAY = "a delay that is not declared (write it as a factor exp(-d*s), use "
            + "a named kernel, or call delayed(d) on the lambda)";

    private Obstacle(String format, Object... arguments) {
        super(String.format(Locale.ROOT, format, arguments));
    }

    static Obstacle notFinite(Complex s) {
        return new Obstacle(
                "the kernel is NaN or infinite at s = %.3g%+.3gi. It must be finite off the negative real axis: "
                        + "look for a division by zero, an overflow, or %s",
                s.getReal(), s.getImaginary(), UNDECLARED_DELAY);
    }

    static Obstacle notReal(double s) {
        return new Obstacle(
                "the kernel is not real at s = %.3g, so it is not that of a real, stable system: look for the root, "
                        + "power or logarithm of a negative number",
                s);
    }

    static Obstacle growth(double time, double steps) {
        return new Obstacle(
                "the kernel fails the self-check at %s: it grows exponentially in the left half-plane. The likely "
                        + "cause is %s",
                scale(time, steps), UNDECLARED_DELAY);
    }

    static Obstacle singularity(double time, double steps) {
        return new Obstacle(
                "the kernel fails the self-check at %s: it is not analytic away from the negative real axis. The "
                        + "likely cause is a resonance with too little damping, an unstable pole, a root or power on "
                        + "the wrong branch (write sqrt(s)*sqrt(s+a), not sqrt(s*(s+a))), or %s",
                scale(time, steps), UNDECLARED_DELAY);
    }

    static Obstacle inaccuracy(double time, double steps, double error, double tolerance) {
        return new Obstacle(
                "the tolerance %.3g is out of reach: the self-check estimates an error of %.2g at %s. The likely "
                        + "cause is %s",
                tolerance,
                error,
                scale(time, steps),
                error < 1e-3
                        ? "rounding, which grows with a long delay, a steep power and a formula that cancels, or a "
                                + "slowly damped resonance; ask for a looser tolerance"
                        : "a resonance with too little damping, a very steep rise, or a formula that cancels");
    }

    static Obstacle poorRule(double time, double steps, double error, double tolerance) {
        return new Obstacle(
                "the paper's rule gives an error of about %.2g at %s, which is over %.3g; use more nodes, a smaller "
                        + "base or a smaller gamma, or leave the contours to the planner",
                error, scale(time, steps), tolerance);
    }

    private static String scale(double time, double steps) {
        return String.format(Locale.ROOT, "times of about %.3g (%.3g steps)", time, steps);
    }
}
