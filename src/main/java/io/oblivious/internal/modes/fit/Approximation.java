package io.oblivious.internal.modes.fit;

import io.oblivious.kernel.Kernel;
import java.lang.ref.SoftReference;
import java.util.Optional;
import org.hipparchus.complex.Complex;
import org.jspecify.annotations.Nullable;

/** An expansion that has been checked against its kernel, at other frequencies than it was fitted at. */
public final class Approximation {
    /** The share of the tolerance that is aimed at. Errors of many time scales add up in an output. */
    static final double AIM = 0.25;

    /** An error below this is rounding: the expansion is exact. */
    static final double EXACT = 1e-13;

    /** The check's step in log ω. Cauchy's test is then right to 1e-13 for poles that are this step × 5 off the axis. */
    private static final double STEP = 0.07;

    private static final double STEP_FOR_A_CUT = 0.27;
    private static final double FINEST_STEP = 0.02;

    private final Profile profile;
    private final Expansion expansion;
    private final Band served;
    private final double error;
    private final double worstFrequency;
    private final double singularFrequency;

    /** The factorisation that gave the weights, if one did. It takes a megabyte or two. */
    private final @Nullable SoftReference<WeightFit> fit;

    private Approximation(
            Profile profile, Expansion expansion, double tolerance, Band served, @Nullable WeightFit fit) {
        this.profile = profile;
        this.expansion = expansion;
        this.served = served;
        this.fit = fit == null ? null : new SoftReference<>(fit);
        Poles poles = expansion.poles();
        double[] even = poles.band().frequencies(fit == null ? STEP_FOR_A_CUT : stepFor(poles));
        double[] all = poles.complex.isEmpty()
                ? even
                : Samples.joined(even, Samples.aroundResonances(poles, tolerance, 0.15, 1.6));
        Residuals residuals = new Residuals(expansion, new Samples(profile, poles, tolerance, all));
        error = residuals.errors[residuals.worst()];
        worstFrequency = all[residuals.worst()];
        singularFrequency = error <= 1e-3 ? residuals.singularFrequency(even.length) : worstFrequency;
    }

    /** Many poles in a row near the axis need closer samples. A lone resonance is matched exactly, and does not. */
    private static double stepFor(Poles poles) {
        double step = STEP;
        for (Complex pole : poles.complex) {
            double damping = -pole.getReal() / Poles.size(pole);
            step = damping > FINEST_STEP ? Math.min(step, Math.max(FINEST_STEP, damping / 4)) : step;
        }
        return step;
    }

    static Approximation ofPowers(Profile profile, double tolerance) {
        return new Approximation(profile, WeightFit.ofPowers(profile, tolerance), tolerance, profile.band, null);
    }

    static Approximation alongTheCut(Profile profile, Poles poles, double tolerance) {
        return new Approximation(
                profile, WeightFit.alongTheCut(profile, poles, tolerance), tolerance, profile.band, null);
    }

    static Approximation fitted(Profile profile, Poles poles, double tolerance, Band served) {
        WeightFit fit = new WeightFit(profile, poles, tolerance);
        return new Approximation(profile, fit.fit(), tolerance, served, fit);
    }

    /** Fits weights to the poles of a saved stream, unless those do not serve the kernel. */
    public static Optional<Approximation> onto(Poles poles, Kernel kernel, double tolerance) {
        Profile profile = Profile.on(poles, kernel);
        // The poles passed the check of the planner that chose them, and two planners' estimates differ a little.
        double limit = 4 * tolerance;
        Optional<Approximation> direct = Optional.empty();
        if (poles.count() == 0) {
            direct = Optional.of(ofPowers(profile, tolerance));
        } else if (poles.evenStep() > 0) {
            direct = Optional.of(alongTheCut(profile, poles, tolerance));
        }
        return direct.filter(found -> found.error <= tolerance)
                .or(() -> Optional.of(fitted(profile, poles, tolerance, profile.band)))
                .filter(found -> found.error <= limit);
    }

    /** The same poles with weights for another kernel, if they serve it about as well as this one. */
    public Optional<Approximation> refitted(Kernel kernel, double tolerance) {
        Poles poles = expansion.poles();
        Profile other = profile.forKernel(kernel);
        // A rational kernel's own poles cannot follow it at all, which a small change would hide below the tolerance.
        double limit = Math.min(tolerance, Math.max(4 * error, poles.hasLadder() ? AIM * tolerance : EXACT));
        Approximation found;
        if (fit == null) {
            found = poles.count() == 0 ? ofPowers(other, tolerance) : alongTheCut(other, poles, tolerance);
        } else {
            WeightFit kept = fit.get();
            WeightFit same = kept == null ? new WeightFit(profile, poles, tolerance) : kept;
            found = new Approximation(other, same.fit(kernel), tolerance, served, same);
        }
        return Optional.of(found).filter(result -> result.isStable() && result.error <= limit);
    }

    /** The poles and weights. */
    public Expansion expansion() {
        return expansion;
    }

    /** The times for which the error holds. */
    public Band served() {
        return served;
    }

    /** The largest error, as a share of the kernel's size. */
    public double error() {
        return error;
    }

    /** Whether the kernel has shown no singularity on or right of the imaginary axis that the expansion lacks. */
    boolean isStable() {
        return singularFrequency == 0;
    }

    /** Where the check came out worst. */
    double troubledFrequency() {
        return isStable() ? worstFrequency : singularFrequency;
    }
}
