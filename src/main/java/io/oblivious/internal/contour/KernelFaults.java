package io.oblivious.internal.contour;

import io.oblivious.internal.problem.Cure;
import io.oblivious.internal.problem.PlanRefusal;
import io.oblivious.internal.problem.PlanRefusal.Reason;
import java.util.Locale;
import org.hipparchus.complex.Complex;

/** The refusals of a kernel that fails the self-check. The planner adds how far the kernel is good. */
public final class KernelFaults {
    private KernelFaults() {}

    /** The kernel is NaN or infinite at s. */
    public static PlanRefusal notFinite(Complex s) {
        return new PlanRefusal(
                Reason.NOT_FINITE,
                String.format(
                        Locale.ROOT,
                        "the kernel is NaN or infinite at s = %.3g%+.3gi. It must be finite off the negative real axis",
                        s.getReal(),
                        s.getImaginary()),
                new Cure.Advice("look for a division by zero or an overflow"),
                new Cure.DeclareDelay());
    }

    /** The kernel has an imaginary part at a positive s. */
    public static PlanRefusal notReal(double s) {
        return new PlanRefusal(
                Reason.NOT_REAL,
                String.format(
                        Locale.ROOT,
                        "the kernel is not real at s = %.3g, so it is not that of a real, stable system",
                        s),
                new Cure.Advice("look for the root, power or logarithm of a negative number"));
    }

    /** No contour serves a time, and the kernel is huge far out in the left half-plane. */
    public static PlanRefusal growth(double time, double steps) {
        return new PlanRefusal(
                Reason.GROWTH,
                "the kernel fails the self-check at " + scale(time, steps)
                        + ": it grows exponentially in the left half-plane",
                new Cure.DeclareDelay());
    }

    /** No contour serves a time, although the kernel stays moderate. */
    public static PlanRefusal singularity(double time, double steps) {
        return new PlanRefusal(
                Reason.SINGULARITY,
                "the kernel fails the self-check at " + scale(time, steps) + ": it is not analytic away from the "
                        + "negative real axis. The likely cause is a resonance with too little damping, an unstable "
                        + "pole, or a root or power on the wrong branch",
                new Cure.Advice("write sqrt(s)*sqrt(s+a), not sqrt(s*(s+a))"),
                new Cure.DeclareDelay());
    }

    /** The best contours that the planner found are not good enough. */
    public static PlanRefusal inaccuracy(double time, double steps, double error, double tolerance) {
        String finding = String.format(
                Locale.ROOT,
                "the tolerance %.3g is out of reach: the self-check estimates an error of %.2g at %s. The likely "
                        + "cause is ",
                tolerance,
                error,
                scale(time, steps));
        return error < 1e-3
                ? new PlanRefusal(
                        Reason.INACCURATE,
                        finding + "rounding, which grows with a long delay, a steep power and a formula that cancels, "
                                + "or a slowly damped resonance",
                        new Cure.Advice("ask for a looser tolerance"))
                : new PlanRefusal(
                        Reason.INACCURATE,
                        finding + "a resonance with too little damping, a very steep rise, or a formula that cancels");
    }

    /** The contours of the paper's rule are not good enough. */
    public static PlanRefusal poorRule(double time, double steps, double error, double tolerance) {
        return new PlanRefusal(
                Reason.INACCURATE,
                String.format(
                        Locale.ROOT,
                        "the paper's rule gives an error of about %.2g at %s, which is over %.3g",
                        error,
                        scale(time, steps),
                        tolerance),
                new Cure.Advice("use more nodes, a smaller base or a smaller gamma"),
                new Cure.Advice("leave the contours to the planner"));
    }

    private static String scale(double time, double steps) {
        return String.format(Locale.ROOT, "times of about %.3g (%.3g steps)", time, steps);
    }
}
