package io.oblivious.equation;

import io.oblivious.ConvolutionPlan;
import io.oblivious.internal.deconvolution.Inversion;
import io.oblivious.internal.deconvolution.SplitConvolution;
import io.oblivious.internal.format.Frame;
import io.oblivious.internal.problem.Problem;
import io.oblivious.internal.problem.StepChecks;
import io.oblivious.internal.signal.Convolution;
import io.oblivious.internal.signal.Stepper;
import io.oblivious.internal.signal.Transfer;
import io.oblivious.kernel.Kernel;
import java.util.Arrays;
import java.util.Locale;
import org.hipparchus.complex.Complex;

/**
 * The inverse of a scalar convolution. With a Runge-Kutta method, the data and the unknown are at its stages. With an
 * exact method, the data are at the two ends of each step, and each step has one unknown: its held value, or its value
 * at the end.
 */
final class Deconvolution implements Transfer {
    private static final Frame FRAME = new Frame("OBLVSOLV", 1, "solver's snapshot");

    /** With some multiples of the delays, the trial finds growth by more than about 1e-4 in a step. */
    private static final int TRIAL_STEPS = 1 << 17;

    /** An error rings if it mostly changes its sign over the second half of these steps, and keeps a share of its size. */
    private static final int RINGING_STEPS = 64;

    private static final double RINGING_SHARE = 0.01;

    private static final double VANISHING = 1e-10;

    /** An error may grow e-fold this often before the horizon, which is about what the trial lets pass. */
    private static final int HARMLESS_FOLDS = 4;

    private enum Unknown {
        STAGES,
        HELD,
        LINEAR
    }

    private final ConvolutionPlan plan;
    private final Unknown unknown;
    private final SplitConvolution marching;
    private final double[] firstRow;
    private final Inversion inversion;

    /** K(∞), or 0 if that is not finite. */
    private final double directGain;

    /** Whether K(∞) = 0, so that the data's first value says nothing of the unknown's. */
    private final boolean smooths;

    /** The inverse for a Runge-Kutta method, exact-constant or exact-linear, unless it is ill-posed. */
    Deconvolution(ConvolutionPlan plan) {
        Inversion.requireNoDelay(plan.kernel().terms().get(0).delay());
        Convolution forward = new Convolution(plan);
        this.plan = plan;
        this.unknown =
                !plan.method().isExact() ? Unknown.STAGES : plan.method().stages() == 1 ? Unknown.HELD : Unknown.LINEAR;
        this.directGain = forward.instantGain();
        this.smooths = directGain == 0 && !forward.differentiates();
        this.marching = new SplitConvolution(
                new Problem(plan.kernel(), plan.step(), plan.method(), plan.tolerance(), plan.horizon()));
        this.firstRow = marching.firstWeight()[0];
        if (unknown != Unknown.STAGES) {
            requireResponse(plan, firstRow[firstRow.length - 1]);
        }
        this.inversion =
                new Inversion(unknown == Unknown.LINEAR ? new double[][] {{firstRow[1]}} : marching.firstWeight());
        String cure = unknown == Unknown.LINEAR
                ? "use a held interpolation, the method radau-iia-2, or a longer step"
                : "use a longer step";
        long steps = Math.min(plan.horizon(), TRIAL_STEPS + 16L * marching.offset());
        Inversion.requireStable(start()::solve, unknown == Unknown.STAGES ? firstRow.length : 1, steps, cure);
        requireNoSlowZero(plan);
        if (unknown == Unknown.LINEAR && plan.horizon() >= RINGING_STEPS) {
            requireNoRinging(cure);
        }
    }

    /** The weight of a whole derivative is 0 for a polynomial of too low a degree, and is computed as rounding. */
    private static void requireResponse(ConvolutionPlan plan, double weight) {
        double size = plan.kernel()
                .terms()
                .get(0)
                .undelayed()
                .at(new Complex(1 / plan.step()))
                .norm();
        if (size > Double.MIN_NORMAL && Math.abs(weight) < VANISHING * size) {
            throw new IllegalArgumentException("the equation is ill-posed: with " + plan.method() + " its first weight "
                    + "W0 is singular, as the kernel gives nothing at the end of a step for what that step holds; use "
                    + "a longer step, or for a derivative, the linear interpolation with the method radau-iia-3");
        }
    }

    /** A real zero of K may be too slow for the trial, but K changes its sign there. */
    private static void requireNoSlowZero(ConvolutionPlan plan) {
        double largest = 0;
        double before = 0;
        long signedAt = 0;
        for (long steps = 1; steps <= plan.horizon() / HARMLESS_FOLDS; steps *= 2) {
            double s = 1 / (steps * plan.step());
            double value = 0;
            for (Kernel.Term term : plan.kernel().terms()) {
                double part = term.undelayed().at(new Complex(s)).getReal() * Math.exp(-s * term.delay());
                largest = Math.max(largest, Math.abs(part));
                value += part;
            }
            if (Math.abs(value) > VANISHING * largest) {
                if (Math.signum(value) == -before) {
                    throw new IllegalArgumentException(String.format(
                            Locale.ROOT,
                            "the equation is ill-posed: marching is unstable, as K(s) has a zero between s = %.3g and "
                                    + "%.3g, and an error in the data grows as exp(s t). It is good for %d steps: set "
                                    + "that as the horizon to go on",
                            s,
                            1 / (signedAt * plan.step()),
                            signedAt * HARMLESS_FOLDS));
                }
                before = Math.signum(value);
                signedAt = steps;
            }
        }
    }

    /** A line through each new point overshoots as the trapezoidal rule does, unless K falls more slowly than 1/s. */
    private void requireNoRinging(String cure) {
        Stream trial = start();
        double first = trial.solve(new double[] {1})[0];
        double last = first;
        int swings = 0;
        for (int step = 1; step < RINGING_STEPS; step++) {
            double next = trial.solve(new double[1])[0];
            if (step >= RINGING_STEPS / 2 && next / last < 0 && Math.abs(next) > RINGING_SHARE * Math.abs(first)) {
                swings++;
            }
            last = next;
        }
        if (swings >= RINGING_STEPS / 4) {
            throw new IllegalArgumentException("the equation is ill-posed for a piecewise linear solution: after any "
                    + "kink or error in the data, it would swing from step to step for a long time; " + cure);
        }
    }

    @Override
    public double step() {
        return plan.step();
    }

    @Override
    public double[] stageTimes() {
        return unknown == Unknown.STAGES ? plan.stageTimes() : new double[] {0, 1};
    }

    @Override
    public long horizon() {
        return unknown == Unknown.HELD ? plan.horizon() - 1 : plan.horizon();
    }

    @Override
    public double instantGain() {
        return unknown == Unknown.HELD ? 1 / firstRow[0] : directGain == 0 ? 0 : 1 / directGain;
    }

    @Override
    public boolean differentiates() {
        return smooths;
    }

    @Override
    public Stream start() {
        return new Stream(marching.start(), 0);
    }

    @Override
    public Stream resume(byte[] bytes) {
        return FRAME.open(bytes, buffer -> {
            double latest = buffer.getDouble();
            return new Stream(marching.read(buffer, FRAME), latest);
        });
    }

    /** One stream. */
    final class Stream implements Stepper {
        private final SplitConvolution.Past past;

        /** The solution at the end of the latest step. */
        private double latest;

        private Stream(SplitConvolution.Past past, double latest) {
            this.past = past;
            this.latest = latest;
        }

        /** The unknowns of a step, from as many data. */
        double[] solve(double[] data) {
            StepChecks.checkHorizon(past.steps(), plan.horizon());
            double[] history = new double[data.length];
            Arrays.setAll(history, past::history);
            if (unknown == Unknown.LINEAR) {
                history[0] += firstRow[0] * latest;
            }
            double[] solution = inversion.solve(data, history);
            StepChecks.checkOutput(solution, steps());
            past.push(unknown == Unknown.LINEAR ? new double[] {latest, solution[0]} : solution);
            latest = solution[solution.length - 1];
            return solution;
        }

        @Override
        public double next(double[] stages) {
            if (unknown == Unknown.STAGES) {
                solve(stages);
                return latest;
            }
            if (past.steps() == 0) {
                if (unknown == Unknown.HELD) {
                    // The first reading is explained by a value that held over the step before it.
                    solve(new double[] {stages[0]});
                } else {
                    // Where the first reading does not give the value at the start, the first step is level.
                    latest = smooths ? stages[1] / (firstRow[0] + firstRow[1]) : instantGain() * stages[0];
                }
            }
            return solve(new double[] {stages[1]})[0];
        }

        @Override
        public long steps() {
            return unknown == Unknown.HELD ? Math.max(0, past.steps() - 1) : past.steps();
        }

        @Override
        public Stream copy() {
            return new Stream(past.copy(), latest);
        }

        @Override
        public byte[] toBytes() {
            return past.write(FRAME, latest);
        }
    }
}
