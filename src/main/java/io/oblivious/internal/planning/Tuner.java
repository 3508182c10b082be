package io.oblivious.internal.planning;

import io.oblivious.internal.math.Chebyshev;

/** Finds the cheapest n0, contours and moments whose errors are small beside what each level contributes. */
final class Tuner {
    /** The ratio of times on a contour is twice the base. */
    static final int BASE = Ladder.RATIO / 2;

    /** More nodes than this are spent only where the promise needs them, and a larger n0 will not do. */
    private static final int CHEAP_NODES = 36;

    /** The rounding of a contour sum and of its reference, as a share of the kernel's size. */
    private static final double ROUNDING = 1e-14;

    private final Reference reference;

    /** What each of a level's two errors may be, as a share of its contribution. */
    private final double budget;

    private final Planner.Style style;

    Tuner(Reference reference, Planner.Style style, double budget) {
        this.style = style;
        this.reference = reference;
        this.budget = budget;
    }

    /**
     * The least n0 that leaves the first level cheap. A Runge-Kutta method smears the front, and the contours must keep
     * clear of it. With several delays, a seventh of their spread more lets all the terms share each contour.
     */
    int offset() {
        double spread = reference.longestDelay - reference.shortestDelay;
        int least = Math.max(style.ahead(), (int) Math.ceil(reference.longestDelay + spread / (Ladder.RATIO - 1)));
        int enough = reference.frontEnd() - least;
        if (enough <= 2) {
            return least;
        }
        Chebyshev usual = new Chebyshev(usualMoments());
        for (int slack = 0; slack < 4 * enough; slack += Math.max(4, slack / 6)) {
            LevelCheck level = new LevelCheck(reference, least + slack, style.block(), BASE);
            Target target = target(level, 0);
            Contour contour = contour(level, target, CHEAP_NODES);
            if (Math.max(level.quadratureError(contour), level.momentError(contour, usual)) <= target.enough) {
                return least + slack;
            }
        }
        return least + enough;
    }

    /**
     * The errors that a level may have.
     *
     * @param enough what the promise needs, which is relative to the gain
     * @param wanted what is had if it is cheap: it is relative to the level, so that the far tail of a pulse is right
     */
    record Target(double enough, double wanted) {}

    Target target(LevelCheck level, double gainSoFar) {
        // Where the weights vanish, the change of K over the level's scales stands in for them.
        double change = reference.total(survey ->
                Math.abs(survey.term().sizeAt(level.end) - survey.term().sizeAt(level.end / BASE)));
        double size = reference.total(survey -> survey.term().sizeAt(level.end));
        double gain = Math.max(gainSoFar, reference.total(survey -> survey.floor(level.end)));
        double wanted = budget * Math.min(gain, Math.max(level.mass, change)) + ROUNDING * size + Double.MIN_NORMAL;
        double enough = Math.max(wanted, budget * gain / 4);
        // Nothing is cheap on the first level, which takes most of the far field's time.
        return new Target(enough, level.size == style.block() ? enough : wanted);
    }

    /** The cheapest contour that meets the target, or else the one that comes nearest. */
    Contour contour(LevelCheck level, Target target) {
        return contour(level, target, reference.nodesFor(level.firstLag, level.lastLag));
    }

    private Contour contour(LevelCheck level, Target target, int mostNodes) {
        Contour best = level.contour(Ladder.LEVELS.get(0), style.ownKernel());
        double least = level.quadratureError(best);
        for (Hyperbola rung : Ladder.LEVELS.subList(1, Ladder.LEVELS.size())) {
            double aim = rung.nodes() <= CHEAP_NODES ? target.wanted : target.enough;
            if (least <= aim || rung.nodes() > mostNodes) {
                break;
            }
            Contour contour = level.contour(rung.stretched(level.end), style.ownKernel());
            double error = level.quadratureError(contour);
            if (error <= aim || error < least / 2) {
                best = contour;
                least = error;
            }
        }
        return best;
    }

    /** The fewest moments, from {@code atLeast} on, that meet the target, or else those that come nearest. */
    int moments(LevelCheck level, Contour contour, Target target, int atLeast) {
        int best = atLeast;
        double least = Double.POSITIVE_INFINITY;
        for (int terms = atLeast; terms <= Scheme.TERMS; terms += Math.max(1, terms / 10)) {
            double aim = terms <= usualMoments() ? target.wanted : target.enough;
            if (least <= aim) {
                break;
            }
            double error = level.momentError(contour, new Chebyshev(terms));
            if (error <= aim || error < least / 2) {
                best = terms;
                least = error;
            }
        }
        return best;
    }

    /** Interpolation one block away from a singularity gains the factor 3 + sqrt(8) with each moment. */
    int usualMoments() {
        return 2 + (int) Math.ceil(-Math.log(budget) / Math.log(3 + Math.sqrt(8)));
    }
}
