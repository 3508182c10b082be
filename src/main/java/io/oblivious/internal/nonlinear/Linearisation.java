package io.oblivious.internal.nonlinear;

import io.oblivious.internal.nonlinear.StepEquations.Point;
import org.hipparchus.linear.Array2DRowRealMatrix;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.DecompositionSolver;
import org.hipparchus.linear.LUDecomposition;

/** The Jacobian J of F at each stage of a point, and Newton's matrix I − W0 J, factored. */
final class Linearisation {
    private final double[][] jacobians;
    private final DecompositionSolver solver;

    Linearisation(StepEquations step, Point point) throws StepFailure {
        int size = step.size();
        int stages = step.stages();
        jacobians = new double[stages][];
        double[][] matrix = new double[stages * size][stages * size];
        for (int from = 0; from < stages; from++) {
            jacobians[from] = step.jacobian(point, from);
            for (int to = 0; to < stages; to++) {
                for (int k = 0; k < size * size; k++) {
                    int row = to * size + k / size;
                    int column = from * size + k % size;
                    matrix[row][column] =
                            (row == column ? 1 : 0) - step.weight(k / size, to, from) * jacobians[from][k];
                }
            }
        }
        solver = factor(matrix);
    }

    /** Factors a matrix, whose rows may be in any units. */
    static DecompositionSolver factor(double[][] matrix) throws StepFailure {
        DecompositionSolver solver =
                new LUDecomposition(new Array2DRowRealMatrix(matrix, false), Double.MIN_NORMAL).getSolver();
        if (!solver.isNonSingular()) {
            throw new StepFailure("its matrix is singular");
        }
        return solver;
    }

    /** ∂F_i/∂u_j at i × size + j. */
    double[] jacobian(int stage) {
        return jacobians[stage];
    }

    /** What Newton's method subtracts from a point. */
    double[] correction(Point point) {
        return solver.solve(new ArrayRealVector(point.residual, false)).toArray();
    }
}
