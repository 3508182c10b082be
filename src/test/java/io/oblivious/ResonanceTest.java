package io.oblivious;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.oblivious.equation.LinearEquation;
import io.oblivious.equation.NonlinearEquation;
import io.oblivious.equation.Solver;
import io.oblivious.kernel.Kernels;
import io.oblivious.method.Method;
import io.oblivious.signal.Interpolation;
import io.oblivious.signal.Reading;
import io.oblivious.signal.Sensor;
import io.oblivious.signal.SensorSnapshot;
import io.oblivious.signal.SignalPlan;
import io.oblivious.support.PlainQuadrature;
import io.oblivious.support.RandomRational;
import io.oblivious.support.Streams;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.analysis.integration.gauss.GaussIntegrator;
import org.hipparchus.analysis.integration.gauss.GaussIntegratorFactory;
import org.hipparchus.complex.Complex;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import reactor.core.publisher.Flux;

/** Poles that no contour can enclose, on a grid. */
class ResonanceTest {
    private static final double STEP = 0.25;

    /** A branch cut, and an undamped swing behind a delay of 20.4 steps. */
    private static final String MIXED = "s^-0.5 + exp(-5.1*s) * 0.3*s/(s^2+4)";

    /** The values are inverse Laplace transforms of K(s)/s, made outside the library. */
    @ParameterizedTest(name = "{0}")
    @CsvSource({
        "500/(s*(s+5)*(s+10)+500),  0.01, 1000,    1.0048041077,  1e-9",
        "60/((s+1)*(s+2)*(s+3)+60), 0.01, 1000,    0.65470617887, 1e-9",
        "1/(s^2+0.05*s^1.5+1),      0.01, 3000,    1.2264157219,  1e-9",
        "1/(s^2+1),                 1,    1000000, 0.0632478725,  1e-9",
        "s^-0.5 + 0.3*s/(s^2+4),    1,    1000000, 1128.28080995, 1e-6"
    })
    void theStepResponseIsRight(String kernel, double step, int steps, double expected, double error) {
        assertThat(Streams.run(Streams.plan(kernel, step, "exact-linear"), steps, t -> 1)[steps - 1])
                .isCloseTo(expected, within(error));
    }

    static Stream<String> methods() {
        return Method.names().stream();
    }

    @Tag("slow")
    @ParameterizedTest
    @MethodSource("methods")
    void everyMethodMeetsTheTolerance(String name) {
        aSwingBesideACutAndADelayMeetsTheTolerance(name);
    }

    @ParameterizedTest
    @ValueSource(strings = {"radau-iia-3", "exact-cubic"})
    void aSwingBesideACutAndADelayMeetsTheTolerance(String name) {
        Method method = Method.named(name);
        int steps = 1500;
        ConvolutionPlan plan = Streams.builder(MIXED, STEP, name).horizon(steps).build();
        double[] input = Streams.random(1, steps * method.stages());
        double[] output = Streams.run(plan, input);
        // The contours of the exact methods' plain quadrature would miss the poles, so their swing is integrated apart.
        PlainQuadrature plain =
                new PlainQuadrature(Kernels.parse(method.isExact() ? "s^-0.5" : MIXED), STEP, method, steps);
        double[] swing = method.isExact() ? swingWeights(method.stageTimes(), steps) : new double[input.length];
        for (int n = 0; n < steps; n += 7) {
            double expected = plain.output(input, n);
            for (int i = 0; i < (n + 1) * method.stages(); i++) {
                expected += swing[(n - i / method.stages()) * method.stages() + i % method.stages()] * input[i];
            }
            assertThat(output[n]).isCloseTo(expected, within(1e-9 * plain.gain(n)));
        }
    }

    /** The impulse response 0.3 cos 2(t − 5.1), integrated against each stage's Lagrange polynomial. */
    private static double[] swingWeights(double[] times, int steps) {
        GaussIntegrator rule = new GaussIntegratorFactory().legendre(10, 0, 1);
        double[] weights = new double[steps * times.length];
        Arrays.setAll(weights, i -> {
            int lag = i / times.length;
            int stage = i % times.length;
            double behindFront = lag + 1 - 5.1 / STEP;
            double share = Math.max(0, Math.min(1, behindFront));
            return STEP
                    * share
                    * rule.integrate(u -> {
                        double value = 0.3 * Math.cos(2 * STEP * (behindFront - share * u));
                        for (int k = 0; k < times.length; k++) {
                            value *= k == stage ? 1 : (share * u - times[k]) / (times[stage] - times[k]);
                        }
                        return value;
                    });
        });
        return weights;
    }

    @Tag("slow")
    @ParameterizedTest(name = "{0} at h = {1}")
    @CsvSource({
        "1/(s^2+0.1*s+1)^2,                     0.1",
        "1/((s^2+0.02*s+1)*(s^2+0.02*s+1.001)), 0.5",
        "s^-0.5 + 1e-6/(s^2+0.01),              1",
        "exp(-100*s)/(s^2+8*s+1e4),             1",
        "exp(-300*s)/(s^2+0.1*s+2),             1",
        "(1-exp(-s))/(s^2+1),                   0.1",
        "exp(-sqrt(s))/(s^2+0.001*s+9),         0.05"
    })
    void repeatedCloseWeakAndFastPolesMeetTheTolerance(String kernel, double step) {
        int steps = 3000;
        ConvolutionPlan plan =
                Streams.builder(kernel, step, "radau-iia-3").horizon(steps).build();
        double[] input = Streams.random(2, 3 * steps);
        double[] output = Streams.run(plan, input);
        PlainQuadrature plain = new PlainQuadrature(plan.kernel(), step, plan.method(), steps);
        for (int n = 0; n < steps; n += 11) {
            assertThat(output[n]).isCloseTo(plain.output(input, n), within(1e-9 * plain.gain(n)));
        }
    }

    @Test
    void randomRationalKernelsMeetTheTolerance() {
        IntStream.range(0, 11).forEach(ResonanceTest::checkRandomKernel);
    }

    @Tag("slow")
    @Test
    void manyMoreRandomRationalKernelsMeetTheTolerance() {
        IntStream.range(11, 165).forEach(ResonanceTest::checkRandomKernel);
    }

    private static void checkRandomKernel(int seed) {
        RandomRational kernel = new RandomRational(seed, 2 + seed % 11);
        double step = Math.pow(10, new SplittableRandom(7L * seed + 1).nextDouble(-3, 1));
        ConvolutionPlan plan = ConvolutionPlan.builder(kernel, step)
                .method(Method.exactConstant())
                .build();
        Streams.assertHeldInputIsWithinTolerance(plan, kernel.heldWeights(step, 6000), 6000);
    }

    @Test
    void aSwingOfAMillionStepsInEachRadianDoesNotDrift() {
        Convolver convolver = Streams.builder("1/(s^2+1)", 1e-6, "exact-constant")
                .tolerance(1e-12)
                .build()
                .newConvolver();
        double[] ones = new double[100_000];
        double[] output = new double[ones.length];
        Arrays.fill(ones, 1);
        for (int i = 0; i < 100; i++) {
            convolver.process(ones, output);
        }
        assertThat(output[ones.length - 1]).isCloseTo(1 - Math.cos(10), within(1e-13));
    }

    @Test
    void theWeightsHaveTheSwing() {
        ConvolutionPlan plan = Streams.plan("1/(s^2+1)", 1, "exact-constant");
        assertThat(plan.resonances())
                .singleElement()
                .matches(pole -> pole.subtract(Complex.I).norm() < 1e-15);
        for (int lag : new int[] {0, 100, 100_000}) {
            assertThat(plan.weight(lag)[0]).isCloseTo(Math.cos(lag) - Math.cos(lag + 1), within(1e-10));
        }
    }

    @Tag("forms")
    @Test
    void everyWayToRunGivesTheSameBits() {
        int steps = 3000;
        int cut = 1234;
        ConvolutionPlan plan =
                Streams.builder(MIXED, STEP, "exact-linear").horizon(steps).build();
        double[] input = Streams.random(3, 2 * steps);
        double[] expected = Streams.run(plan, input);
        Convolver convolver = plan.newConvolver();
        for (int n = 0; n < steps; n++) {
            convolver = n == cut
                    ? plan.resume(Snapshot.fromBytes(convolver.snapshot().toBytes()))
                    : convolver;
            convolver = n == 2 * cut ? convolver.copy() : convolver;
            assertThat(convolver.next(input[2 * n], input[2 * n + 1])).isEqualTo(expected[n]);
        }
        Flux<StageVector> stages = Flux.range(0, steps).map(n -> StageVector.of(input[2 * n], input[2 * n + 1]));
        assertThat(stages.transform(ObliviousConvolutionOperator.of(plan))
                        .map(Output::value)
                        .toStream()
                        .mapToDouble(y -> y)
                        .toArray())
                .isEqualTo(expected);
    }

    @Test
    void aSensorRingsOnAcrossItsSnapshot() {
        SignalPlan plan = SignalPlan.builder(Streams.plan("1/(s^2+1)", 1, "exact-linear"), Interpolation.LINEAR)
                .build();
        Sensor sensor = plan.newSensor("");
        for (int t = 0; t <= 1000; t++) {
            sensor = t == 600
                    ? plan.resume(SensorSnapshot.fromBytes(sensor.snapshot().toBytes()))
                    : sensor;
            sensor.accept(Reading.of(t, t));
            assertThat(sensor.poll().value()).isCloseTo(t - Math.sin(t), within(1e-8));
        }
    }

    @Test
    void aSolverUndoesTheConvolutionAcrossItsSnapshot() {
        int steps = 1000;
        ConvolutionPlan plan = Streams.builder("1 + 0.3*s/(s^2+4)", STEP, "radau-iia-2")
                .horizon(steps)
                .build();
        double[][][] weights = PlainQuadrature.stageWeights(plan.kernel(), STEP, plan.method(), steps);
        double[] solution = Streams.random(4, 2 * steps);
        LinearEquation equation = LinearEquation.of(plan);
        Solver solver = equation.newSolver();
        for (int n = 0; n < steps; n++) {
            double[] data = new double[2];
            for (int i = 0; i < 2 * (n + 1); i++) {
                data[0] += weights[0][i % 2][n - i / 2] * solution[i];
                data[1] += weights[1][i % 2][n - i / 2] * solution[i];
            }
            solver = n == 500 ? equation.resume(solver.toBytes()) : solver;
            assertThat(solver.next(data)).containsExactly(Arrays.copyOfRange(solution, 2 * n, 2 * n + 2), within(1e-8));
        }
    }

    /** The file holds 500 steps with the data 1. The inverse is 1 − 0.3 s / (s² + 0.3 s + 4), so φ soon settles at 1. */
    @Test
    void aGoldenSolverGoesOn() throws IOException {
        ConvolutionPlan plan = Streams.builder("1 + 0.3*s/(s^2+4)", STEP, "radau-iia-2")
                .horizon(1000)
                .build();
        try (InputStream in = ResonanceTest.class.getResourceAsStream("golden/resonant-solver.v2.bin")) {
            Solver solver = LinearEquation.of(plan).resume(in.readAllBytes());
            while (solver.steps() < 1000) {
                assertThat(solver.next(1, 1)[1]).isCloseTo(1, within(1e-8));
            }
        }
    }

    /** u'' + u = 1 − 3u from rest is solved by (1 − cos 2t) / 4. */
    @Test
    void aNonlinearEquationMayHaveAResonantKernel() {
        Reading last = NonlinearEquation.of(Kernels.parse("1/(s^2+1)"), t -> 0, (t, u) -> 1 - 3 * u)
                .horizon(2000)
                .solve(0.025)
                .blockLast();
        assertThat(last.value()).isCloseTo((1 - Math.cos(100)) / 4, within(1e-7));
    }
}
