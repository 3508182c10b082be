package samples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.oblivious.ConvolutionPlan;
import io.oblivious.ObliviousConvolutionOperator;
import io.oblivious.Output;
import io.oblivious.StageVector;
import io.oblivious.kernel.Kernels;
import io.oblivious.method.Method;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Flux;
import reactor.test.StepVerifier;

/** Tests to copy. The half-integral of the constant 1 is 2 sqrt(t / π). */
class StepVerifierTest {
    private final ConvolutionPlan plan = ConvolutionPlan.builder(Kernels.fractionalIntegral(0.5), 60)
            .method(Method.exactConstant())
            .build();

    private static void isRight(Output output) {
        double exact = 2 * Math.sqrt(output.time() / Math.PI);
        assertThat(output.value()).isCloseTo(exact, within(1e-9 * exact));
    }

    @Test
    void eachInputGivesOneOutputOnRequest() {
        Flux<StageVector> ones = Flux.just(StageVector.of(1)).repeat();
        StepVerifier.create(ones.transform(ObliviousConvolutionOperator.of(plan)), 1)
                .assertNext(StepVerifierTest::isRight)
                .thenRequest(1000)
                .expectNextCount(999)
                .assertNext(StepVerifierTest::isRight)
                .thenCancel()
                .verify();
    }

    @Test
    void aDayOfReadingsTakesNoTime() {
        StepVerifier.withVirtualTime(() -> Flux.interval(Duration.ofMinutes(1))
                        .map(tick -> StageVector.of(1))
                        .transform(ObliviousConvolutionOperator.of(plan)))
                .thenAwait(Duration.ofDays(1))
                .expectNextCount(1439)
                .assertNext(StepVerifierTest::isRight)
                .thenCancel()
                .verify();
    }
}
