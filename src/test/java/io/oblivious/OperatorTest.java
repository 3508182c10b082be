package io.oblivious;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import io.oblivious.support.Streams;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Flux;
import reactor.core.scheduler.Schedulers;
import reactor.test.StepVerifier;
import reactor.test.publisher.TestPublisher;

class OperatorTest {
    private static final Duration PATIENCE = Duration.ofSeconds(30);
    private static final ConvolutionPlan PLAN = Streams.plan("s^-0.5", 1, "exact-constant");
    private static final ObliviousConvolutionOperator OPERATOR = ObliviousConvolutionOperator.of(PLAN);
    private static final StageVector ONE = StageVector.of(1);

    private static Flux<StageVector> ones(int count) {
        return Flux.range(0, count).map(n -> ONE);
    }

    @Test
    void inputNGivesTheOutputAtTheEndOfItsStep() {
        ConvolutionPlan identity = Streams.plan("1", 0.25, "exact-constant");
        Flux.just(StageVector.of(5), StageVector.of(7))
                .transform(ObliviousConvolutionOperator.of(identity))
                .as(StepVerifier::create)
                .expectNext(new Output(0, 0.25, 5), new Output(1, 0.5, 7))
                .verifyComplete();
    }

    @Test
    void requestsAndCancellationPassUpstreamAndNoOutputWaits() {
        TestPublisher<StageVector> source = TestPublisher.create();
        Thread caller = Thread.currentThread();
        StepVerifier.create(source.flux().transform(OPERATOR).map(output -> Thread.currentThread()), 2)
                .then(() -> source.assertMinRequested(2).assertMaxRequested(2).next(ONE))
                .expectNext(caller)
                .thenCancel()
                .verify(PATIENCE);
        source.assertCancelled();
    }

    @Test
    void badInputEndsTheStreamEvenUnderOnErrorContinue() {
        Flux<StageVector> source = Flux.just(ONE, StageVector.of(Double.NaN), ONE);
        for (Flux<?> stream : List.of(source.transform(OPERATOR), source.transform(OPERATOR.withSnapshots(10)))) {
            StepVerifier.create(stream.onErrorContinue((error, value) -> {}))
                    .expectNextCount(1)
                    .verifyErrorSatisfies(error -> assertThat(error).hasMessageContaining("step 1 has NaN"));
        }
    }

    @Test
    void eachSubscriberHasItsOwnState() {
        Flux<Double> last = ones(100).transform(OPERATOR).map(Output::value).takeLast(1);
        Flux<Double> atOnce = last.subscribeOn(Schedulers.parallel());
        assertThat(Flux.concat(last, last, Flux.merge(atOnce, atOnce))
                        .collectList()
                        .block(PATIENCE))
                .hasSize(4)
                .allSatisfy(value -> assertThat(value).isCloseTo(11.283791671, within(1e-8)));
    }

    @Test
    void aSourceMayRefillOneArray() {
        double[] input = Streams.random(1, 2000);
        double[] reused = new double[1];
        List<Double> outputs = Flux.range(0, input.length)
                .map(n -> {
                    reused[0] = input[n];
                    return StageVector.of(reused);
                })
                .publishOn(Schedulers.parallel())
                .transform(OPERATOR)
                .map(Output::value)
                .collectList()
                .block(PATIENCE);
        assertThat(outputs)
                .isEqualTo(Arrays.stream(Streams.run(PLAN, input)).boxed().toList());
    }

    @Test
    void snapshotsFollowTheOutputsThatTheyCoverAndEndTheStream() {
        assertThat(describe(ones(5).transform(OPERATOR.withSnapshots(2)))).isEqualTo("0 1 [2] 2 3 [4] 4 [5]");
        assertThat(describe(ones(4).transform(OPERATOR.withSnapshots(2)))).isEqualTo("0 1 [2] 2 3 [4]");
        assertThat(describe(ones(0).transform(OPERATOR.withSnapshots(2)))).isEqualTo("[0]");
        assertThatIllegalArgumentException().isThrownBy(() -> OPERATOR.withSnapshots(0));
    }

    @Test
    void anErrorUpstreamDoesNotOvertakeASnapshot() {
        Flux<StageVector> failing = ones(1).concatWith(Flux.error(new IllegalStateException("offline")));
        StepVerifier.create(failing.transform(OPERATOR.withSnapshots(1)), 1)
                .expectNextMatches(Output.class::isInstance)
                .thenRequest(1)
                .expectNextMatches(Snapshot.class::isInstance)
                .verifyErrorMessage("offline");
    }

    @Test
    void aSnapshotThatWasPrefetchedPastResumesWhereItStood() {
        Snapshot snapshot = ones(1000)
                .transform(OPERATOR.withSnapshots(70))
                .publishOn(Schedulers.parallel())
                .ofType(Snapshot.class)
                .blockFirst(PATIENCE);
        Flux<Output> resumed = ones(30).transform(OPERATOR.resumingFrom(snapshot));
        List<Output> unbroken =
                ones(100).transform(OPERATOR).skip(70).collectList().block(PATIENCE);
        assertThat(resumed.collectList().block(PATIENCE)).isEqualTo(unbroken);
        assertThat(resumed.collectList().block(PATIENCE)).isEqualTo(unbroken);
    }

    private static String describe(Flux<Event> events) {
        return String.join(
                " ",
                events.map(e -> e instanceof Output output ? "" + output.index() : "[" + ((Snapshot) e).steps() + "]")
                        .toIterable());
    }
}
