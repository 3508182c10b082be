package io.oblivious.internal.planning;

import io.oblivious.internal.contour.Contour;
import io.oblivious.internal.contour.CorollaryRule;
import io.oblivious.internal.contour.GridTerm;
import io.oblivious.internal.contour.Hyperbola;
import io.oblivious.internal.contour.KernelFaults;
import io.oblivious.internal.math.Chebyshev;
import io.oblivious.internal.problem.Cure;
import io.oblivious.internal.problem.Limits;
import io.oblivious.internal.problem.PlanRefusal;
import io.oblivious.internal.problem.Problem;
import io.oblivious.internal.scheme.RungeKuttaScheme;
import io.oblivious.internal.scheme.Scheme;
import io.oblivious.internal.weights.ReferenceWeights;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.Supplier;

/** Chooses a layout or takes one, checks it level by level against the reference, and builds its tables or refuses. */
public final class Planner {
    /** The share of the tolerance for each of a level's two errors, and a smaller one if they add up to too much. */
    private static final double[] SHARES = {0.2, 0.03};

    /** The engine's own rounding, as a share of the gain. */
    private static final double ROUNDING = 1e-14;

    /** The moments under the paper's rule: enough for any tolerance, so that its contours make the only error. */
    private static final int FINE_MOMENTS = 20;

    private final List<GridTerm> terms;
    private final Scheme scheme;
    private final EngineNeeds needs;
    private final double step;
    private final double tolerance;
    private final long horizon;

    /** How many steps the levels that have passed are good for. */
    private long reach;

    /** Words a refusal for an error that is too large. */
    private interface Verdict {
        PlanRefusal of(double time, double steps, double error, double tolerance);
    }

    private record LevelChoice(LevelCheck check, Contour contour) {}

    /** A planner for one use. It refuses a delay that is out of range at once. */
    public Planner(Problem problem) {
        this(problem, Scheme.of(problem.method()), EngineNeeds.scalar(problem.method(), 0));
    }

    /** A planner for another kind of engine, or for the output at another stage. */
    public Planner(Problem problem, Scheme scheme, EngineNeeds needs) {
        this.terms = GridTerm.of(problem.kernel(), problem.step());
        this.scheme = scheme;
        this.needs = needs;
        this.step = problem.step();
        this.tolerance = problem.tolerance();
        this.horizon = problem.horizon();
    }

    /** The cheapest plan that meets the tolerance. */
    public Blueprint tuned() {
        return orRefuse(() -> {
            ReferenceWeights reference = new ReferenceWeights(terms, scheme, tolerance);
            try {
                return tuned(reference, SHARES[0]);
            } catch (PlanRefusal e) {
                return tuned(reference, SHARES[1]);
            }
        });
    }

    private Blueprint tuned(ReferenceWeights reference, double share) {
        Tuner tuner = new Tuner(reference, needs, share * tolerance);
        int offset = tuner.offset();
        List<LevelChoice> levels = new ArrayList<>();
        int moments = needs.ownKernel() ? 2 : tuner.usualMoments();
        double gain = 0;
        Supplier<LevelChoice> failed = null;
        int count = Layout.levels(offset, needs.block(), Tuner.BASE, horizon);
        for (int index = 0; index < count && failed == null; index++) {
            try {
                long size = Layout.size(needs.block(), Tuner.BASE, index);
                LevelCheck check = new LevelCheck(reference, offset, size, Tuner.BASE);
                Tuner.Target target = tuner.target(check, gain);
                Contour contour = tuner.contour(check, target);
                moments = tuner.moments(check, contour, target, moments);
                gain += check.mass / 2;
                levels.add(new LevelChoice(check, contour));
            } catch (PlanRefusal e) {
                // The levels below may have failed already, and that decides how far the kernel is good.
                failed = () -> {
                    throw e;
                };
            }
        }
        Supplier<LevelChoice> beyond = failed;
        return check(
                reference,
                new Layout(offset, needs.block(), Tuner.BASE, moments, List.of()),
                index -> index < levels.size() || beyond == null ? levels.get(index) : beyond.get(),
                tolerance,
                KernelFaults::inaccuracy);
    }

    /** The plan by the paper's rule, unless its error is over {@code limit}. */
    public Blueprint by(CorollaryRule rule, double limit) {
        double delay = terms.get(terms.size() - 1).delay();
        if (delay / rule.gamma() > 2.0 * Limits.DELAY) {
            throw new IllegalArgumentException("the paper's rule would make n0 = d / (h gamma) more than 2^23 steps; "
                    + "use a larger gamma or step");
        }
        List<Hyperbola> hyperbolas = new ArrayList<>();
        for (int level = 0; level < Layout.levels(rule.offset(delay), rule.block(), rule.base(), horizon); level++) {
            hyperbolas.add(rule.hyperbola(delay, Layout.size(rule.block(), rule.base(), level)));
        }
        Layout layout = new Layout(rule.offset(delay), rule.block(), rule.base(), FINE_MOMENTS, hyperbolas);
        return onto(layout, false, limit, KernelFaults::poorRule);
    }

    /** The plan with the layout of a saved state, unless its error is over {@code limit}. */
    public Blueprint onto(Layout layout, double limit) {
        if (layout.offset()
                < Math.max(needs.ahead(), terms.get(terms.size() - 1).delay())) {
            throw new IllegalArgumentException("its near field is shorter than the kernel's delay");
        }
        return onto(layout, true, limit, KernelFaults::inaccuracy);
    }

    private Blueprint onto(Layout layout, boolean centred, double limit, Verdict verdict) {
        return orRefuse(() -> {
            ReferenceWeights reference = new ReferenceWeights(terms, scheme, tolerance);
            IntFunction<LevelChoice> levels = index -> {
                LevelCheck check = new LevelCheck(reference, layout.offset(), layout.size(index), layout.base());
                return new LevelChoice(check, check.contour(layout.hyperbolas().get(index), centred));
            };
            return check(reference, layout, levels, limit, verdict);
        });
    }

    /** Adds up the errors of the near field and of each level, and holds them to the gain up to there. */
    private Blueprint check(
            ReferenceWeights reference, Layout shape, IntFunction<LevelChoice> levels, double limit, Verdict verdict) {
        reach = 0;
        int offset = shape.offset();
        ReferenceWeights.Near near = reference.near(offset + 2 * shape.block());
        Chebyshev basis = new Chebyshev(shape.moments());
        double errors = near.error();
        double gain = near.gain();
        double estimate = 0;
        List<Contour> contours = new ArrayList<>();
        for (int index = 0; index < Layout.levels(offset, shape.block(), shape.base(), horizon); index++) {
            LevelChoice level = levels.apply(index);
            LevelCheck check = level.check;
            errors += check.quadratureError(level.contour) + check.momentError(level.contour, basis);
            double promised = Math.max(gain, reference.gainFloor(check.end));
            estimate = Math.max(estimate, errors / (promised + Double.MIN_NORMAL / tolerance) + rounding());
            if (!(estimate <= limit)) {
                throw verdict.of(check.lastLag * step, (double) check.lastLag, estimate, limit);
            }
            // A lag is in two levels at most, so half of each level's sum never overstates the gain.
            gain += check.mass / 2;
            contours.add(level.contour);
            reach = Layout.stepsWithout(offset, shape.size(index + 1));
        }
        List<Hyperbola> hyperbolas = contours.stream().map(Contour::hyperbola).toList();
        Layout layout = new Layout(offset, shape.block(), shape.base(), shape.moments(), hyperbolas);
        return new Blueprint(layout, needs.ahead(), scheme, near.taps(), contours, estimate);
    }

    /** The engine's rounding, and that of d / h, which moves a front by up to half an ulp of the delay in steps. */
    private double rounding() {
        return ROUNDING
                + terms.stream()
                        .mapToDouble(GridTerm::delay)
                        .filter(delay -> scheme instanceof RungeKuttaScheme || delay != Math.rint(delay))
                        .map(delay -> delay * 0x1p-54)
                        .max()
                        .orElse(0);
    }

    private Blueprint orRefuse(Supplier<Blueprint> plan) {
        try {
            return plan.get();
        } catch (PlanRefusal e) {
            throw reach == 0 ? e : e.with(new Cure.SetHorizon(reach));
        }
    }
}
