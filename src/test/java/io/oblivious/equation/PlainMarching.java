package io.oblivious.equation;

import io.oblivious.kernel.Kernel;
import io.oblivious.method.Method;
import io.oblivious.support.PlainQuadrature;
import java.util.Arrays;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.DecompositionSolver;
import org.hipparchus.linear.LUDecomposition;
import org.hipparchus.linear.MatrixUtils;

/** Convolves and solves with all of the history, for a matrix of scalar kernels. It shares no code with the product. */
final class PlainMarching {
    /** For each lag, the matrix from an input vector to an output vector. */
    private final double[][][] weights;

    PlainMarching(Kernel[][] entries, double step, Method method, int steps) {
        int stages = method.stages();
        int rows = entries.length;
        int columns = entries[0].length;
        weights = new double[steps][stages * rows][stages * columns];
        for (int i = 0; i < rows; i++) {
            for (int j = 0; j < columns; j++) {
                double[][][] entry = PlainQuadrature.stageWeights(entries[i][j], step, method, steps);
                for (int k = 0; k < stages * stages; k++) {
                    for (int lag = 0; lag < steps; lag++) {
                        weights[lag][k / stages * rows + i][k % stages * columns + j] =
                                entry[k / stages][k % stages][lag];
                    }
                }
            }
        }
    }

    double[][] convolve(double[][] inputs) {
        double[][] outputs = new double[inputs.length][];
        Arrays.setAll(outputs, n -> sum(inputs, n, n + 1));
        return outputs;
    }

    double[][] solve(double[][] data) {
        DecompositionSolver first = new LUDecomposition(MatrixUtils.createRealMatrix(weights[0])).getSolver();
        double[][] solution = new double[data.length][];
        for (int n = 0; n < data.length; n++) {
            solution[n] = first.solve(new ArrayRealVector(data[n]).subtract(new ArrayRealVector(sum(solution, n, n))))
                    .toArray();
        }
        return solution;
    }

    /** The largest sum of the weights' sizes in a row. */
    double gain() {
        double[] sums = new double[weights[0].length];
        for (double[][] weight : weights) {
            Arrays.setAll(
                    sums, i -> sums[i] + Arrays.stream(weight[i]).map(Math::abs).sum());
        }
        return Arrays.stream(sums).max().orElseThrow();
    }

    private double[] sum(double[][] inputs, int n, int count) {
        double[] sum = new double[weights[0].length];
        for (int past = 0; past < count; past++) {
            for (int i = 0; i < sum.length; i++) {
                double[] row = weights[n - past][i];
                for (int j = 0; j < row.length; j++) {
                    sum[i] += row[j] * inputs[past][j];
                }
            }
        }
        return sum;
    }
}
