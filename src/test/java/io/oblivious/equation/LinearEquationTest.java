package io.oblivious.equation;

import static io.oblivious.equation.Vectors.distance;
import static io.oblivious.equation.Vectors.random;
import static io.oblivious.equation.Vectors.run;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatNoException;
import static org.assertj.core.api.Assertions.within;

import io.oblivious.ConvolutionPlan;
import io.oblivious.StageVector;
import io.oblivious.kernel.Kernel;
import io.oblivious.support.Streams;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import reactor.core.publisher.Flux;
import reactor.test.StepVerifier;

class LinearEquationTest {
    /** The problem of the golden file, whose data are {@link #data}. Neither may change. */
    private static final ConvolutionPlan ECHO = Streams.builder("s^-0.5 + 0.25*exp(-3*s)/(1+s)", 0.1, "radau-iia-2")
            .horizon(5000)
            .build();

    private static final int CUT = 333;

    private static double[][] data(int from, int to) {
        return IntStream.range(from, to)
                .mapToObj(n -> new double[] {n * 7919 % 1009 / 1009.0, n * 104_729 % 997 / 997.0})
                .toArray(double[][]::new);
    }

    private static PlainMarching plain(ConvolutionPlan plan, int steps) {
        return new PlainMarching(new Kernel[][] {{plan.kernel()}}, plan.step(), plan.method(), steps);
    }

    @ParameterizedTest
    @CsvSource({
        "s^-0.5, radau-iia-3",
        "s^0.7, backward-euler",
        "1/s, lobatto-iiic-3",
        "(1 - exp(-2*s))/(2*s), radau-iia-3"
    })
    void everyStageOfTheSolutionSatisfiesPlainQuadrature(String kernel, String method) {
        ConvolutionPlan plan = Streams.builder(kernel, 0.1, method).horizon(700).build();
        PlainMarching plain = plain(plan, 700);
        double[][] data = plain.convolve(random(700, plan.method().stages()));
        double[][] solution = run(LinearEquation.of(plan).newSolver()::next, data);
        assertThat(distance(plain.convolve(solution), data)).isLessThan(1e-9 * plain.gain());
    }

    @Test
    void aSavedSolverGoesOnWithTheSameBitsAndTheGoldenFileStillOpens() throws IOException {
        LinearEquation equation = LinearEquation.of(ECHO);
        Solver solver = equation.newSolver();
        run(solver::next, data(0, CUT));
        byte[] bytes = solver.toBytes();
        double[][] rest = data(CUT, 900);
        assertThat(run(equation.resume(bytes)::next, rest)).isDeepEqualTo(run(solver::next, rest));

        double[][] expected = Arrays.copyOfRange(plain(ECHO, 900).solve(data(0, 900)), CUT, 900);
        try (InputStream in = LinearEquationTest.class.getResourceAsStream("golden/echo-radau.v1.bin")) {
            Solver resumed = equation.resume(in.readAllBytes());
            assertThat(resumed.steps()).isEqualTo(CUT);
            assertThat(distance(run(resumed::next, rest), expected)).isLessThan(1e-8);
        }
    }

    @Test
    void aStateOfAnotherKindOrProblemIsRefused() {
        LinearEquation equation = LinearEquation.of(ECHO);
        byte[] convolver = ECHO.newConvolver().snapshot().toBytes();
        assertThatIllegalArgumentException()
                .isThrownBy(() -> equation.resume(convolver))
                .withMessageContaining("not a solver's snapshot");
        byte[] other = integral(10).newSolver().toBytes();
        assertThatIllegalArgumentException()
                .isThrownBy(() -> equation.resume(other))
                .withMessageContaining("was saved with the step 1.0");
    }

    private static LinearEquation integral(int horizon) {
        return LinearEquation.of(
                Streams.builder("0.5/s", 1, "backward-euler").horizon(horizon).build());
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "wave2d(distance=1) | radau-iia-3 | has a delay of 1.0",
                "line_source(radius=0.2, conductivity=2, diffusivity=1e-6) | radau-iia-2 | W0 is singular, so one step",
                "0*s | backward-euler | W0 is singular, so one step",
                "(s-1)/(s+1) | radau-iia-2 | unstable, as an error in the data overflows",
                "(s-0.0003)/(s+1) | backward-euler | unstable, as an error in the data grows",
                "1 + 1.05*exp(-100*s) | exact-constant | use a Runge-Kutta method",
                "1/(1+s) + 1.1*exp(-100*s) | backward-euler | unstable, as an error in the data grows"
            })
    void anIllPosedEquationIsRefusedWithTheReason(String kernel, String method, String reason) {
        ConvolutionPlan plan =
                Streams.builder(kernel, 1, method).horizon(1 << 18).build();
        assertThatIllegalArgumentException()
                .isThrownBy(() -> LinearEquation.of(plan))
                .withMessageContaining(reason);
    }

    @Test
    void aResponseThatArrivesLateIsSolvedWithALongerStep() {
        // Heat takes radius² / (4 diffusivity) = 10,000 to arrive.
        ConvolutionPlan plan = Streams.builder(
                        "line_source(radius=0.2, conductivity=2, diffusivity=1e-6)", 1e5, "radau-iia-2")
                .horizon(50)
                .build();
        double[][] input = random(50, 2);
        double[][] data = plain(plan, 50).convolve(input);
        assertThat(distance(run(LinearEquation.of(plan).newSolver()::next, data), input))
                .isLessThan(1e-6);
    }

    @ParameterizedTest
    @CsvSource({"(s-1e-5)/(s+1), 262144", "1 - 1.0001*exp(-5*s), 131072"})
    void aZeroThatIsTooSlowForTheTrialIsRefusedUnlessTheHorizonIsShort(String kernel, long horizon) {
        ConvolutionPlan.Builder builder = Streams.builder(kernel, 1, "backward-euler");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> LinearEquation.of(builder.build()))
                .withMessageContainingAll("has a zero between", "good for " + horizon + " steps");
        assertThatNoException()
                .isThrownBy(() -> LinearEquation.of(builder.horizon(horizon).build()));
    }

    @Test
    void anInverseThatGrowsAsAPowerIsNotTakenForUnstable() {
        ConvolutionPlan plan =
                Streams.builder("s^2", 1, "backward-euler").horizon(5000).build();
        double[][] ones = new double[100][];
        Arrays.fill(ones, new double[] {1});
        assertThat(run(LinearEquation.of(plan).newSolver()::next, ones)[99][0]).isCloseTo(5050, within(1e-3));
    }

    @Test
    void badInputIsRefusedAndChangesNothing() {
        Solver solver = integral(1).newSolver();
        assertThatIllegalArgumentException().isThrownBy(() -> solver.next(1, 2)).withMessageContaining("takes 1");
        assertThatIllegalArgumentException().isThrownBy(() -> solver.next(Double.NaN));
        assertThatExceptionOfType(ArithmeticException.class).isThrownBy(() -> solver.next(1e308));
        assertThat(solver.next(1)[0]).isCloseTo(2, within(1e-12));
        assertThatIllegalStateException().isThrownBy(() -> solver.next(1)).withMessageContaining("horizon");
    }

    @Test
    void eachSubscriptionStartsAfreshAndBadInputEndsIt() {
        Flux<Long> solution = Flux.just(1.0, 3.0, Double.NaN, 4.0)
                .map(StageVector::of)
                .transform(integral(10))
                .map(output -> Math.round(output.value()))
                .onErrorContinue((error, value) -> {});
        for (int subscription = 0; subscription < 2; subscription++) {
            StepVerifier.create(solution, 1)
                    .expectNext(2L)
                    .thenRequest(3)
                    .expectNext(4L)
                    .verifyErrorMatches(error -> error.getMessage().startsWith("step 2 has NaN"));
        }
    }
}
