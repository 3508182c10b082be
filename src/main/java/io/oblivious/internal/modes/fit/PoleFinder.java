package io.oblivious.internal.modes.fit;

import io.oblivious.internal.problem.PlanRefusal;
import io.oblivious.kernel.Kernel;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoublePredicate;

/** Tries sets of poles for one undelayed kernel, from the cheapest to the most general, until one passes the check. */
public final class PoleFinder {
    /** Resonances and unstable poles are looked for down to this time, whatever resolution is asked for. */
    private static final double SHORTEST = 1e-18;

    /** The accuracy at which a weak resonance or unstable pole is looked for, once the check has sensed it. */
    private static final double STRICT = 1e-11;

    /** Enough for a rational kernel of order 15. */
    private static final int FEW_PAIRS = 8;

    private static final int MOST_PAIRS = 60;

    /** AAA's samples for each factor of e. It sometimes stalls or leaves a spurious pole, and other samples cure that. */
    private static final int[] DENSITIES = {12, 29};

    private final Profile profile;
    private final double tolerance;

    /** The best so far: stable before unstable, and then by error. */
    private Approximation best;

    private PoleFinder(Profile profile, double tolerance, Approximation first) {
        this.profile = profile;
        this.tolerance = tolerance;
        this.best = first;
    }

    /**
     * Approximates a kernel on as much of a band as it can be served on.
     *
     * @throws PlanRefusal if nothing passes the check
     */
    public static Approximation approximate(Kernel kernel, double tolerance, Band wanted) {
        Band band = isCalmAbove(kernel, wanted, tolerance) ? wanted : new Band(SHORTEST, wanted.span());
        Profile profile = Profile.of(kernel, band);
        Approximation powers = Approximation.ofPowers(profile, tolerance);
        if (powers.error() <= Approximation.EXACT) {
            return powers;
        }
        Approximation cut = Approximation.alongTheCut(profile, new Ladder(profile, tolerance).alongTheCut(), tolerance);
        if (cut.isStable() && cut.error() <= Approximation.AIM * tolerance) {
            return cut;
        }
        Profile quiet = profile.withoutNoise(tolerance);
        quiet.requireSoundOnTheLeft(1 / SHORTEST);
        return new PoleFinder(quiet, tolerance, cut).search();
    }

    /** Whether all that is faster than a band dies down within its resolution. If not, it needs modes too. */
    private static boolean isCalmAbove(Kernel kernel, Band band, double tolerance) {
        if (band.resolution() <= SHORTEST) {
            return true;
        }
        Profile above;
        try {
            above = Profile.of(kernel, new Band(SHORTEST, band.resolution() * 100));
        } catch (PlanRefusal e) {
            return false;
        }
        // At this step Cauchy's test fails for any pole that is within half a radian of the imaginary axis.
        double[] frequencies = above.band.frequencies(0.15);
        Poles none = Ladder.none(above, List.of());
        Residuals whole = new Residuals(
                new Expansion(none, new double[none.unknowns()]), new Samples(above, none, tolerance, frequencies));
        return whole.singularFrequency(frequencies.length) == 0;
    }

    private Approximation search() {
        if (!searchAt(tolerance) && !isAcceptable() && tolerance > STRICT) {
            searchAt(STRICT);
        }
        if (isAcceptable()) {
            return best;
        }
        throw best.isStable() && best.error() < 5e-4
                ? Refusals.inaccurate(best.troubledFrequency(), best.error(), tolerance)
                : Refusals.singular(best.troubledFrequency());
    }

    private boolean isAcceptable() {
        return best.isStable() && best.error() <= tolerance;
    }

    private boolean searchAt(double accuracy) {
        double aim = Approximation.AIM * accuracy;
        OwnPoles few = new OwnPoles(profile, profile.band.frequencies(0.4), FEW_PAIRS, Approximation.EXACT, tolerance);
        if (few.error() <= STRICT && triesAlone(few, accuracy)) {
            return true;
        }
        Ladder ladder = new Ladder(profile, accuracy);
        Approximation plain = Approximation.fitted(
                profile, ladder.refined(Ladder.PLAIN, rate -> false, List.of()), tolerance, profile.band);
        if (keeps(plain)) {
            return true;
        }
        DoublePredicate troubled = frequency -> plain.errorNear(frequency, 2) > aim / 2;
        if (tries(ladder.refined(Ladder.DOUBLE, troubled, List.of()), profile.band)) {
            return true;
        }
        for (int density : DENSITIES) {
            double[] frequencies = Arrays.stream(profile.band.frequencies(1.0 / density))
                    .filter(troubled)
                    .toArray();
            if (frequencies.length == 0) {
                return false;
            }
            OwnPoles own = new OwnPoles(profile, frequencies, MOST_PAIRS, aim / 4, tolerance);
            if (triesAlone(own, accuracy)
                    || tries(ladder.refined(Ladder.PLAIN, troubled, own.resonances()), own.served())
                    || tries(ladder.refined(Ladder.PLAIN, troubled, own.withRings(accuracy)), own.served())
                    || tries(ladder.refined(Ladder.DOUBLE, troubled, own.withRings(accuracy)), own.served())
                    || tries(ladder.refined(Ladder.TRIPLE, troubled, own.resonances()), own.served())) {
                return true;
            }
        }
        return false;
    }

    private boolean triesAlone(OwnPoles own, double accuracy) {
        var ringed = own.withRings(accuracy);
        return tries(Ladder.none(profile, own.all()), own.served())
                || (!ringed.equals(own.all()) && tries(Ladder.none(profile, ringed), own.served()));
    }

    private boolean tries(Poles poles, Band served) {
        return keeps(Approximation.fitted(profile, poles, tolerance, served));
    }

    /** Remembers a candidate if it is the best so far, and tells whether the search can end. */
    private boolean keeps(Approximation candidate) {
        if (candidate.isStable() == best.isStable() ? candidate.error() < best.error() : candidate.isStable()) {
            best = candidate;
        }
        return best.isStable() && best.error() <= Approximation.AIM * tolerance;
    }
}
