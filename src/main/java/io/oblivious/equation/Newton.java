package io.oblivious.equation;

import io.oblivious.internal.deconvolution.SplitConvolution;
import io.oblivious.method.Method;
import java.util.Arrays;
import java.util.function.DoubleFunction;
import org.hipparchus.linear.Array2DRowRealMatrix;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.DecompositionSolver;
import org.hipparchus.linear.LUDecomposition;
import org.jspecify.annotations.Nullable;

/**
 * One stream of a nonlinear equation. Each step solves U = f + history + W0 F(U) for its stages, by a damped Newton
 * iteration that keeps its factored matrix for as long as that gains three digits at a time. Vectors hold stage after
 * stage.
 */
final class Newton {
    private static final int MOST_ITERATIONS = 100;
    private static final int MOST_HALVINGS = 50;
    private static final double KEPT_MATRIX_GAIN = 1e-3;

    /** A residual or a correction of this share of its terms is rounding. */
    private static final double ROUNDING = 2e-15;

    /** A correction that helps no more is put down to noise in F, if it is below this share of the solution. */
    private static final double NOISE = 1e-9;

    record Problem(
            int size,
            DoubleFunction<double[]> forcing,
            NonlinearEquation.Field field,
            NonlinearEquation.@Nullable Field jacobian,
            double step,
            Method method) {}

    private final Problem problem;
    private final int size;
    private final int stages;
    private final double[] stageTimes;
    private final double[][] weight;
    private final SplitConvolution.Past[] pasts;

    /** f + history, and the sum of their sizes. */
    private final double[] known;

    private final double[] knownSize;
    private Iterate current;
    private Iterate trial;
    private @Nullable DecompositionSolver matrix;

    Newton(Problem problem, SplitConvolution marching) {
        this.problem = problem;
        this.size = problem.size();
        this.stages = problem.method().stages();
        this.stageTimes = problem.method().stageTimes();
        this.weight = marching.firstWeight();
        this.pasts = new SplitConvolution.Past[size];
        Arrays.setAll(pasts, i -> marching.start());
        this.known = new double[stages * size];
        this.knownSize = new double[known.length];
        this.current = new Iterate();
        this.trial = new Iterate();
    }

    long steps() {
        return pasts[0].steps();
    }

    /** Takes a step, and gives the solution at its end. */
    double[] next() {
        for (int stage = 0; stage < stages; stage++) {
            double[] forcing = problem.forcing().apply(time(stage));
            if (forcing.length != size) {
                throw new IllegalArgumentException("at step " + steps() + " f has " + forcing.length
                        + " values; give one for each of the " + size + " unknowns");
            }
            for (int i = 0; i < size; i++) {
                int at = stage * size + i;
                known[at] = forcing[i] + pasts[i].history(stage);
                knownSize[at] = Math.abs(forcing[i]) + Math.abs(pasts[i].history(stage));
                current.u[at] = steps() == 0 ? known[at] : current.u[known.length - size + i];
            }
        }
        iterate();
        double[] values = new double[stages];
        for (int i = 0; i < size; i++) {
            for (int stage = 0; stage < stages; stage++) {
                values[stage] = current.field[stage * size + i];
            }
            pasts[i].push(values);
        }
        return Arrays.copyOfRange(current.u, known.length - size, known.length);
    }

    private void iterate() {
        current.evaluate();
        if (!Double.isFinite(current.norm)) {
            throw failure("f or F is NaN or infinite, or the solution overflows");
        }
        for (int iteration = 0; !current.solves; iteration++) {
            if (iteration == MOST_ITERATIONS) {
                throw failure("it has not converged in " + MOST_ITERATIONS + " iterations");
            }
            if (matrix != null && advance(correction(matrix), 1, KEPT_MATRIX_GAIN)) {
                continue;
            }
            matrix = factor();
            double[] correction = correction(matrix);
            if (isSmall(correction, ROUNDING)) {
                return;
            }
            double damping = 1;
            for (int halvings = 0; !advance(correction, damping, 1 - damping / 4); halvings++) {
                if (isSmall(correction, NOISE)) {
                    return;
                }
                if (halvings == MOST_HALVINGS) {
                    throw failure("no correction makes the residual smaller");
                }
                damping /= 2;
            }
        }
    }

    private double[] correction(DecompositionSolver solver) {
        return solver.solve(new ArrayRealVector(current.residual, false)).toArray();
    }

    /** Takes a share of a correction, if that brings the residual down by a factor. */
    private boolean advance(double[] correction, double share, double factor) {
        for (int i = 0; i < correction.length; i++) {
            trial.u[i] = current.u[i] - share * correction[i];
        }
        trial.evaluate();
        boolean better = trial.solves || trial.norm <= factor * current.norm;
        if (better) {
            Iterate kept = current;
            current = trial;
            trial = kept;
        }
        return better;
    }

    /** An unknown that is near 0 still feels the rounding of the largest. */
    private boolean isSmall(double[] correction, double share) {
        double floor = ROUNDING * Arrays.stream(current.u).map(Math::abs).max().orElseThrow();
        for (int i = 0; i < correction.length; i++) {
            if (!(Math.abs(correction[i]) <= share * (Math.abs(current.u[i]) + floor / NOISE) + Double.MIN_NORMAL)) {
                return false;
            }
        }
        return true;
    }

    private DecompositionSolver factor() {
        double[][] derivative = new double[known.length][known.length];
        for (int in = 0; in < stages; in++) {
            double[] jacobian = jacobian(in);
            for (int out = 0; out < stages; out++) {
                for (int k = 0; k < jacobian.length; k++) {
                    int row = out * size + k / size;
                    int column = in * size + k % size;
                    derivative[row][column] = (row == column ? 1 : 0) - weight[out][in] * jacobian[k];
                }
            }
        }
        DecompositionSolver solver =
                new LUDecomposition(new Array2DRowRealMatrix(derivative, false), Double.MIN_NORMAL).getSolver();
        if (!solver.isNonSingular()) {
            throw failure("its matrix is singular");
        }
        return solver;
    }

    private double[] jacobian(int stage) {
        double[] jacobian = new double[size * size];
        NonlinearEquation.Field given = problem.jacobian();
        if (given != null) {
            given.at(time(stage), stage(current.u, stage), jacobian);
            return jacobian;
        }
        for (int j = 0; j < size; j++) {
            int at = stage * size + j;
            double[] u = stage(current.u, stage);
            // An unknown that is 0 takes its scale from how far it has to move, which a stiff residual overstates.
            double scale = Math.max(Math.abs(u[j]), Math.min(Math.abs(current.residual[at]), knownSize[at]));
            scale = scale > 0 ? scale : Math.min(1, Math.abs(current.residual[at]));
            u[j] += Math.copySign(0x1p-26 * (scale > 1e-290 ? scale : 1), u[j]);
            double change = u[j] - current.u[at];
            double[] field = new double[size];
            problem.field().at(time(stage), u, field);
            for (int i = 0; i < size; i++) {
                jacobian[i * size + j] = (field[i] - current.field[stage * size + i]) / change;
            }
        }
        return jacobian;
    }

    private double[] stage(double[] vector, int stage) {
        return Arrays.copyOfRange(vector, stage * size, (stage + 1) * size);
    }

    private double time(int stage) {
        return (steps() + stageTimes[stage]) * problem.step();
    }

    private ArithmeticException failure(String reason) {
        return new ArithmeticException("Newton's method fails at step " + steps() + ", which ends at t = "
                + time(stages - 1) + ": " + reason + ". The solution may blow up or leave the domain of F there; if "
                + "not, use a shorter step" + (problem.jacobian() == null ? "" : ", and check the Jacobian"));
    }

    /** Values for the stages, with F and the residual there. */
    private final class Iterate {
        final double[] u = new double[known.length];
        final double[] field = new double[known.length];
        final double[] residual = new double[known.length];
        double norm;
        boolean solves;

        void evaluate() {
            for (int stage = 0; stage < stages; stage++) {
                double[] result = new double[size];
                problem.field().at(time(stage), stage(u, stage), result);
                System.arraycopy(result, 0, field, stage * size, size);
            }
            norm = 0;
            solves = true;
            for (int at = 0; at < u.length; at++) {
                double sum = known[at];
                double terms = knownSize[at] + Math.abs(u[at]);
                for (int in = 0; in < stages; in++) {
                    double term = weight[at / size][in] * field[in * size + at % size];
                    sum += term;
                    terms += Math.abs(term);
                }
                residual[at] = u[at] - sum;
                norm = Math.max(norm, Math.abs(residual[at]));
                solves &= Double.isFinite(terms) && Math.abs(residual[at]) <= ROUNDING * terms;
            }
        }
    }
}
