package io.oblivious.equation;

import static io.oblivious.equation.Vectors.distance;
import static io.oblivious.equation.Vectors.random;
import static io.oblivious.equation.Vectors.run;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import io.oblivious.PaperRule;
import io.oblivious.kernel.Kernel;
import io.oblivious.kernel.Kernels;
import io.oblivious.method.Method;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicInteger;
import org.hipparchus.complex.Complex;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MatrixPlanTest {
    private static final double STEP = 0.1;
    private static final int STEPS = 700;

    /** Like a boundary integral operator: the diagonal acts at once, and the rest after delays up to 2. */
    private static final Kernel[][] WAVES = matrix(
            "s^-0.5, wave2d(distance=0.7), wave2d(distance=2)",
            "wave2d(distance=1.5, damping=0.5), 1/(1+s), wave2d(distance=0.3)",
            "wave2d(distance=1.93), 0.1*wave3d(distance=1, damping=1), s^-0.3");

    private static final PlainMarching PLAIN = new PlainMarching(WAVES, STEP, Method.radauIIA(3), STEPS);

    private static Kernel[][] matrix(String... rows) {
        return Arrays.stream(rows)
                .map(row -> Arrays.stream(row.split(", (?!damping)"))
                        .map(Kernels::parse)
                        .toArray(Kernel[]::new))
                .toArray(Kernel[][]::new);
    }

    private static MatrixKernel kernel(Kernel[][] entries, double shortest, double longest) {
        int columns = entries[0].length;
        return MatrixKernel.of(entries.length, columns, shortest, longest, (s, re, im) -> {
            for (int k = 0; k < re.length; k++) {
                for (Kernel.Term term : entries[k / columns][k % columns].terms()) {
                    Complex value = term.undelayed()
                            .at(s)
                            .multiply(s.multiply(shortest - term.delay()).exp());
                    re[k] += value.getReal();
                    im[k] += value.getImaginary();
                }
            }
        });
    }

    private static MatrixKernel twoClasses() {
        MatrixKernel.Mask near = (i, j) -> WAVES[i][j].terms().get(0).delay() <= 1;
        return kernel(WAVES, 0, 1).masked(near).plus(kernel(WAVES, 1.5, 2).masked((i, j) -> !near.has(i, j)));
    }

    @Tag("slow")
    @ParameterizedTest
    @CsvSource({
        "radau-iia-3, 1e-4",
        "radau-iia-3, 1e-9",
        "radau-iia-3, 1e-12",
        "backward-euler, 1e-9",
        "radau-iia-2, 1e-7",
        "radau-iia-5, 1e-10",
        "lobatto-iiic-3, 1e-9"
    })
    void everyStageOfARectangularConvolutionIsWithinTheTolerance(String name, double tolerance) {
        Method method = Method.named(name);
        Kernel[][] entries = {{WAVES[0][0], WAVES[0][2]}};
        PlainMarching plain = new PlainMarching(entries, STEP, method, STEPS);
        MatrixPlan plan = MatrixPlan.builder(kernel(entries, 0, 2), STEP)
                .method(method)
                .tolerance(tolerance)
                .horizon(STEPS)
                .build();
        double[][] inputs = random(STEPS, 2 * method.stages());
        assertThat(distance(run(plan.newConvolver()::next, inputs), plain.convolve(inputs)))
                .isLessThan(tolerance * plain.gain());
    }

    @Test
    void aLongDelayCostsOnlyTheBandBehindItsFront() {
        Kernel[][] entries = matrix("wave2d(distance=40)", "wave2d(distance=43, damping=0.1)");
        PlainMarching plain = new PlainMarching(entries, STEP, Method.radauIIA(3), 1200);
        MatrixPlan plan = MatrixPlan.builder(kernel(entries, 40, 43), STEP).build();
        assertThat(plan.evaluations()).isLessThan(1000);
        double[][] inputs = random(1200, 3);
        assertThat(distance(run(plan.newConvolver()::next, inputs), plain.convolve(inputs)))
                .isLessThan(1e-9 * plain.gain());
    }

    @Test
    void distanceClassesSolveAsPlainMarchingDoes() {
        double[][] data = PLAIN.convolve(random(STEPS, 9));
        double[][] expected = PLAIN.solve(data);
        MatrixKernel byRule = twoClasses().withPaperRule(new PaperRule(60, 5, 0.98, 0.33, 0.6));
        for (MatrixKernel kernel : new MatrixKernel[] {kernel(WAVES, 0, 2), twoClasses(), byRule}) {
            MatrixPlan plan = MatrixPlan.builder(kernel, STEP)
                    .tolerance(1e-11)
                    .horizon(STEPS)
                    .build();
            assertThat(distance(run(plan.newSolver()::next, data), expected)).isLessThan(1e-9);
        }
        assertThat(MatrixPlan.builder(byRule, STEP).horizon(STEPS).build().nearFieldSteps())
                .containsExactly(17, 34);
    }

    @Test
    void anActionServesAsItsMatrixDoes() {
        MatrixKernel action = MatrixKernel.ofAction(3, 3, 0, 2, s -> (x, re, im) -> {
            for (int k = 0; k < 9; k++) {
                Complex term = WAVES[k / 3][k % 3].at(s).multiply(x[k % 3]);
                re[k / 3] += term.getReal();
                im[k / 3] += term.getImaginary();
            }
        });
        double[][] inputs = random(STEPS, 9);
        MatrixPlan plan = MatrixPlan.builder(action, STEP).horizon(STEPS).build();
        assertThat(distance(run(plan.newConvolver()::next, inputs), PLAIN.convolve(inputs)))
                .isLessThan(1e-9 * PLAIN.gain());
    }

    @Test
    void aLevelIsEvaluatedOnceAndOnlyWhenAStreamReachesIt() {
        AtomicInteger calls = new AtomicInteger();
        MatrixKernel kernel = MatrixKernel.of(1, 1, 0, 0, (s, re, im) -> {
            calls.incrementAndGet();
            re[0] = s.sqrt().reciprocal().getReal();
            im[0] = s.sqrt().reciprocal().getImaginary();
        });
        MatrixPlan.Builder builder = MatrixPlan.builder(kernel, 1);
        assertThat(builder.bytes(40_000)).isGreaterThan(builder.bytes(4000));
        assertThat(calls).hasValue(0);
        MatrixPlan plan = builder.build();
        MatrixStream stream = plan.newConvolver();
        for (int steps = 128; steps <= 1 << 17; steps *= 4) {
            long before = plan.evaluations();
            while (stream.steps() < steps) {
                stream.next(1, 1, 1);
            }
            assertThat(plan.evaluations()).isEqualTo(before);
            assertThat(stream.next(1, 1, 1)[2] / (2 * Math.sqrt((steps + 1) / Math.PI)))
                    .isBetween(1 - 1e-9, 1 + 1e-9);
            assertThat(plan.evaluations() - before).isBetween(8L, 40L);
        }
        run(plan.newConvolver()::next, random(600, 3));
        assertThat(plan.evaluations()).isEqualTo(calls.get()).isLessThan(500);
    }

    @Test
    void aResonanceIsCaughtOnTheMatricesAndCuredByAStandIn() {
        Kernel[][] entries = matrix("1/(s^2 + 0.012*s + 0.0004)");
        double[][] inputs = random(2500, 3);
        MatrixStream unaware =
                MatrixPlan.builder(kernel(entries, 0, 0), STEP).build().newConvolver();
        assertThatIllegalStateException()
                .isThrownBy(() -> run(unaware::next, inputs))
                .withMessageContaining("resembling()");
        MatrixPlan plan = MatrixPlan.builder(kernel(entries, 0, 0).resembling(entries[0][0]), STEP)
                .horizon(2500)
                .build();
        PlainMarching plain = new PlainMarching(entries, STEP, Method.radauIIA(3), 2500);
        assertThat(distance(run(plan.newConvolver()::next, inputs), plain.convolve(inputs)))
                .isLessThan(1e-9 * plain.gain());
    }

    @Test
    void anUnstablePoleThatTheContoursPassByIsRefused() {
        for (Method method : new Method[] {Method.backwardEuler(), Method.radauIIA(3)}) {
            assertThatIllegalArgumentException()
                    .isThrownBy(MatrixPlan.builder(kernel(matrix("1/s, 1/(s-1.4)"), 0, 0), 1)
                            .method(method)
                            .horizon(100)::build)
                    .withMessageContaining("unstable pole");
        }
    }

    @Test
    void anUndeclaredDelayIsRefused() {
        assertThatIllegalArgumentException()
                .isThrownBy(MatrixPlan.builder(kernel(WAVES, 0, 0.2), STEP).horizon(100)::build)
                .withMessageContaining("a delay outside the declared range");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "exp(-s), 0*s | 0*s, exp(-s) | 1 | has a delay of 1.0",
                "1/s, 2/s | 2/s, 4/s | 0 | W0 is singular",
                "1, 2/(s+1) | 2/(s+1), 1 | 0 | marching is unstable"
            })
    void anIllPosedEquationIsRefusedWhenTheSolverIsMade(String first, String second, double delay, String reason) {
        MatrixPlan plan = MatrixPlan.builder(kernel(matrix(first, second), delay, delay), STEP)
                .horizon(5000)
                .build();
        assertThatIllegalArgumentException().isThrownBy(plan::newSolver).withMessageContaining(reason);
    }

    @Test
    void badInputIsRefusedAndChangesNothing() {
        MatrixPlan plan = MatrixPlan.builder(kernel(matrix("1/s, 2/s"), 0, 0), 1)
                .method(Method.backwardEuler())
                .horizon(1)
                .build();
        assertThatIllegalArgumentException().isThrownBy(plan::newSolver).withMessageContaining("1 by 2");
        MatrixStream stream = plan.newConvolver();
        assertThatIllegalArgumentException().isThrownBy(() -> stream.next(1)).withMessageContaining("takes 2");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> stream.next(1, Double.NaN))
                .withMessageContaining("step 0 has NaN at stage 0, entry 1");
        assertThat(stream.next(1, 2)[0]).isBetween(5 - 1e-10, 5 + 1e-10);
        assertThatIllegalStateException().isThrownBy(() -> stream.next(1, 2)).withMessageContaining("horizon");
    }

    @Test
    void aPlanThatCannotBeMadeIsRefusedWithTheReason() {
        MatrixKernel huge = MatrixKernel.of(1_000_000, 1_000_000, 0, 1, (s, re, im) -> {});
        assertThatIllegalArgumentException()
                .isThrownBy(MatrixPlan.builder(huge, 1).horizon(100)::build)
                .withMessageContaining("-Xmx");
        assertThatIllegalArgumentException()
                .isThrownBy(MatrixPlan.builder(huge, 1).method(Method.exactLinear())::build)
                .withMessageContaining("use a Runge-Kutta method");
        assertThatIllegalArgumentException()
                .isThrownBy(MatrixPlan.builder(huge, 1e-5)::build)
                .withMessageContaining("narrower ranges of delays");
        MatrixKernel broken = MatrixKernel.of(2, 2, 0, 0, (s, re, im) -> im[2] = Double.NaN);
        assertThatIllegalArgumentException()
                .isThrownBy(MatrixPlan.builder(broken, 1).horizon(100)::build)
                .withMessageContaining("entry (1, 0) is NaN");
        assertThatIllegalArgumentException().isThrownBy(() -> huge.plus(broken));
        assertThatIllegalArgumentException().isThrownBy(() -> MatrixKernel.of(1, 1, 2, 1, (s, re, im) -> {}));
    }
}
