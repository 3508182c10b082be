package io.oblivious.signal;

import static io.oblivious.signal.Signals.evenly;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.oblivious.kernel.Kernels;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import reactor.core.publisher.Flux;
import reactor.test.StepVerifier;

class SampleOperatorTest {
    private static double[] singly(SampleOperator operator, double... samples) {
        return Flux.fromStream(Arrays.stream(samples).boxed())
                .transform(operator)
                .toStream()
                .mapToDouble(x -> x)
                .toArray();
    }

    @ParameterizedTest
    @EnumSource
    void eachSampleGetsTheOutputAtItsOwnTime(Interpolation interpolation) {
        SampleOperator operator = SampleOperator.of(Kernels.parse("s^-0.5"), 0.25, interpolation);
        for (int steps : new int[] {0, 1, 2, 3, 4, 200}) {
            List<Reading> readings = evenly(t -> Math.cos(t * t), 0.25, steps);
            Superposition exact = new Superposition(
                    readings, interpolation, interpolation == Interpolation.HOLD_BACKWARD ? -0.25 : 0);

            assertThat(singly(operator, Signals.values(readings)))
                    .containsExactly(
                            readings.stream()
                                    .mapToDouble(reading -> exact.halfIntegral(reading.time()))
                                    .toArray(),
                            within(1e-8));
        }
    }

    @ParameterizedTest
    @CsvSource({"s^1.5, 2.256758334191025", "s^2, 2", "3, 3"})
    void theInterpolationIsOneThatCarriesTheKernelsDerivative(String kernel, double atOne) {
        double[] outputs =
                singly(SampleOperator.of(Kernels.parse(kernel), 0.1), Signals.values(evenly(t -> t * t, 0.1, 10)));

        assertThat(outputs[10]).isCloseTo(atOne, within(1e-6));
    }

    @Tag("forms")
    @ParameterizedTest
    @EnumSource
    void arraysOfAnyLengthsGiveTheBitsOfSingleSamples(Interpolation interpolation) {
        SampleOperator operator =
                SampleOperator.of(Kernels.parse("2 + s^-0.5"), 1, interpolation).baselineFirst();
        SplittableRandom random = new SplittableRandom(1);
        for (int round = 0; round < 40; round++) {
            List<double[]> arrays = new ArrayList<>();
            for (int left = random.nextInt(6); left > 0; left--) {
                arrays.add(random.doubles(random.nextInt(random.nextInt(3) == 0 ? 300 : 3))
                        .toArray());
            }
            List<double[]> outputs = Flux.fromIterable(arrays)
                    .transform(operator.inBulk())
                    .collectList()
                    .block();

            assertThat(outputs)
                    .map(array -> array.length)
                    .isEqualTo(arrays.stream().map(array -> array.length).toList());
            assertThat(outputs.stream().flatMapToDouble(Arrays::stream).toArray())
                    .isEqualTo(singly(
                            operator,
                            arrays.stream().flatMapToDouble(Arrays::stream).toArray()));
        }
    }

    @ParameterizedTest
    @EnumSource
    void eachOfManyChannelsHasTheBitsThatItWouldHaveAlone(Interpolation interpolation) {
        SampleOperator plain = SampleOperator.of(Kernels.parse("2 + s^-0.5"), 1, interpolation);
        SplittableRandom random = new SplittableRandom(2);
        for (SampleOperator operator : List.of(plain, plain.baselineFirst())) {
            for (int length : new int[] {0, 1, 2, 3, 4, 150}) {
                double[][] frames = new double[length][];
                Arrays.setAll(frames, n -> random.doubles(18).toArray());
                List<double[]> outputs = Flux.fromArray(frames)
                        .transform(operator.acrossChannels())
                        .collectList()
                        .block();

                for (int channel : new int[] {0, 15, 17}) {
                    assertThat(outputs.stream()
                                    .mapToDouble(frame -> frame[channel])
                                    .toArray())
                            .isEqualTo(singly(
                                    operator,
                                    Arrays.stream(frames)
                                            .mapToDouble(frame -> frame[channel])
                                            .toArray()));
                }
            }
        }
    }

    @Test
    void aBadArrayOfChannelsIsNamed() {
        SampleOperator operator = SampleOperator.of(Kernels.parse("1/s"), 1);

        StepVerifier.create(
                        Flux.just(new double[2], new double[] {1, Double.NaN}).transform(operator.acrossChannels()))
                .expectNextCount(1)
                .verifyErrorSatisfies(
                        error -> assertThat(error).hasMessageStartingWith("sample 1 of channel 1 is NaN"));
        StepVerifier.create(Flux.just(new double[2], new double[3]).transform(operator.acrossChannels()))
                .expectNextCount(1)
                .verifyErrorSatisfies(error -> assertThat(error).hasMessageStartingWith("array 1 has 3 samples"));
    }

    @Test
    void channelsThatJumpEarnOneWarningTogether() {
        SampleOperator operator = SampleOperator.of(Kernels.parse("s^0.5"), 1);
        Flux<double[]> frames = Flux.just(new double[] {0, 20, 20}, new double[] {0, 20, 20});

        assertThat(Signals.warningsOf(
                        () -> frames.transform(operator.acrossChannels()).blockLast()))
                .hasSize(1);
    }

    @Test
    void aSampleThatIsNoNumberIsNamed() {
        SampleOperator operator = SampleOperator.of(Kernels.parse("1/s"), 1).tolerance(1e-4);

        StepVerifier.create(Flux.just(1.0, 2.0, Double.NaN).transform(operator))
                .expectNextCount(2)
                .verifyErrorSatisfies(error -> assertThat(error).hasMessageStartingWith("sample 2 is NaN"));
        StepVerifier.create(
                        Flux.just(new double[6], new double[] {1, Double.NaN}).transform(operator.inBulk()))
                .expectNextCount(1)
                .verifyErrorSatisfies(error -> assertThat(error).hasMessageStartingWith("sample 7 is NaN"));
    }

    @Test
    void theDerivativeOfAJumpEarnsAWarningWhoseCureWorks() {
        SampleOperator operator = SampleOperator.of(Kernels.parse("s^0.5"), 1);

        assertThat(Signals.warningsOf(() -> singly(operator, 20, 20)))
                .singleElement()
                .asString()
                .contains("baselineFirst()");
        assertThat(Signals.warningsOf(() ->
                        assertThat(singly(operator.baselineFirst(), 20, 20)).containsOnly(0)))
                .isEmpty();
    }
}
