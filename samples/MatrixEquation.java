package samples;

import io.oblivious.equation.MatrixKernel;
import io.oblivious.equation.MatrixPlan;
import io.oblivious.equation.MatrixStream;
import java.util.Arrays;
import org.hipparchus.complex.Complex;

/** Two sources that each hear the other's echo one unit of time later: {@code bin/sample MatrixEquation}. */
public final class MatrixEquation {
    private MatrixEquation() {}

    /** The stages of the solution's last step, for the data 1 at the first source and 0 at the second. */
    static double[] run() {
        MatrixKernel direct =
                MatrixKernel.of(2, 2, 0, 0, (s, re, im) -> Arrays.fill(re, 1)).masked((i, j) -> i == j);
        // exp(-s) / (2 + s), with its delay of 1 taken out.
        MatrixKernel echo = MatrixKernel.of(2, 2, 1, 1, (s, re, im) -> {
                    Complex value = s.add(2).reciprocal();
                    Arrays.fill(re, value.getReal());
                    Arrays.fill(im, value.getImaginary());
                })
                .masked((i, j) -> i != j);
        MatrixPlan plan = MatrixPlan.builder(direct.plus(echo), 0.1).build();
        MatrixStream solver = plan.newSolver();
        double[] stages = {};
        while (solver.steps() < 1000) {
            stages = solver.next(1, 0, 1, 0, 1, 0);
        }
        return stages;
    }

    public static void main(String[] args) {
        System.out.println(Arrays.toString(run()));
    }
}
