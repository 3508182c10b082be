package io.oblivious.signal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.oblivious.ConvolutionPlan;
import io.oblivious.ObliviousConvolutionOperator;
import io.oblivious.Output;
import io.oblivious.StageVector;
import io.oblivious.support.Streams;
import java.util.List;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import reactor.core.publisher.Flux;
import reactor.test.StepVerifier;
import reactor.test.publisher.TestPublisher;

class StageVectorsTest {
    private static final ConvolutionPlan RADAU =
            Streams.builder("1/s", 0.5, "radau-iia-2").horizon(3).build();

    @Test
    void aFunctionIsReadAtTheStageTimesUpToTheHorizonForEachSubscriber() {
        Flux<Double> stages =
                StageVectors.ofFunction(RADAU, t -> 6 * t).flatMap(vector -> Flux.just(vector.get(0), vector.get(1)));
        assertThat(stages.concatWith(stages).toStream().mapToDouble(x -> x).toArray())
                .containsExactly(new double[] {1, 3, 4, 6, 7, 9, 1, 3, 4, 6, 7, 9}, within(1e-14));
    }

    @ParameterizedTest
    @EnumSource
    void samplesGiveTheConvolutionOfTheirInterpolant(Interpolation interpolation) {
        ConvolutionPlan plan = Signals.convolution("s^-0.5", 1, interpolation);
        boolean held = plan.method().stages() == 1;
        for (int count : new int[] {0, 1, 2, 3, 4, 5, 100}) {
            double[] samples = Streams.random(count, count);
            Superposition exact = new Superposition(
                    Signals.evenly(t -> samples[(int) t], 1, count - 1),
                    held ? Interpolation.HOLD_BACKWARD : interpolation,
                    held ? -1 : 0);
            List<Output> outputs = Flux.fromStream(DoubleStream.of(samples).boxed())
                    .transform(StageVectors.ofSamples(plan, interpolation))
                    .transform(ObliviousConvolutionOperator.of(plan))
                    .collectList()
                    .block();
            assertThat(outputs).hasSize(held ? count : Math.max(0, count - 1));
            outputs.forEach(output -> assertThat(output.value())
                    .isCloseTo(exact.halfIntegral(output.time() + exact.start()), within(2e-8)));
        }
    }

    @Test
    void aCubicWaitsOnlyForItsFirstFourAndKeepsToTheDemand() {
        TestPublisher<Double> source = TestPublisher.create();
        StepVerifier.create(
                        source.flux()
                                .transform(StageVectors.ofSamples(RADAU, Interpolation.CUBIC))
                                .map(vector -> Math.round(vector.get(1))),
                        2)
                .then(() -> source.next(0.0, 1.0, 8.0, 27.0))
                .expectNext(1L, 8L)
                .then(() -> source.assertMaxRequested(0))
                .thenRequest(2)
                .expectNext(27L)
                .then(() -> source.next(-5.0))
                .expectNext(-5L)
                .then(source::complete)
                .verifyComplete();
    }

    @Test
    void aSampleThatIsNoNumberIsNamedAndCannotBeDropped() {
        StepVerifier.create(Flux.just(1.0, Double.NaN, 3.0)
                        .transform(StageVectors.ofSamples(RADAU, Interpolation.HOLD))
                        .onErrorContinue((error, sample) -> {}))
                .expectNext(StageVector.of(1, 1))
                .verifyErrorMatches(error -> error.getMessage().startsWith("sample 1 is NaN"));
    }
}
