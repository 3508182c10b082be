package io.oblivious;

import io.oblivious.kernel.Kernels;
import org.reactivestreams.Publisher;
import org.reactivestreams.tck.PublisherVerification;
import org.reactivestreams.tck.TestEnvironment;
import reactor.core.publisher.Flux;

/** The Reactive Streams TCK. */
public class OperatorTckTest extends PublisherVerification<Output> {
    private static final ObliviousConvolutionOperator OPERATOR = ObliviousConvolutionOperator.of(
            ConvolutionPlan.builder(Kernels.wave2d(1), 0.05).build());

    public OperatorTckTest() {
        super(new TestEnvironment(2000, 30, 5), 2000);
    }

    @Override
    public Publisher<Output> createPublisher(long elements) {
        return Flux.<StageVector, Long>generate(() -> 0L, (n, sink) -> {
                    if (n < elements) {
                        sink.next(StageVector.of(1, 2, 3));
                    }
                    if (n + 1 >= elements) {
                        sink.complete();
                    }
                    return n + 1;
                })
                .transform(OPERATOR);
    }

    @Override
    public Publisher<Output> createFailedPublisher() {
        return Flux.<StageVector>error(new IllegalStateException("offline")).transform(OPERATOR);
    }
}
