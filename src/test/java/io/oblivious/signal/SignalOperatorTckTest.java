package io.oblivious.signal;

import org.reactivestreams.Publisher;
import org.reactivestreams.tck.PublisherVerification;
import org.reactivestreams.tck.TestEnvironment;
import reactor.core.publisher.Flux;

/** The Reactive Streams TCK, on readings that each give no output, or one, or several. */
public class SignalOperatorTckTest extends PublisherVerification<Reading> {
    private static final SignalOperator OPERATOR =
            SignalOperator.of(Signals.half(Interpolation.CUBIC).resample().build());

    public SignalOperatorTckTest() {
        super(new TestEnvironment(2000, 30, 5), 2000);
    }

    @Override
    public Publisher<Reading> createPublisher(long elements) {
        return Flux.<Reading, Double>generate(() -> 0.0, (time, sink) -> {
                    if (elements > 0) {
                        sink.next(Reading.of(Math.min(time, elements - 1.0), 1.0));
                    }
                    if (time >= elements - 1.0) {
                        sink.complete();
                    }
                    return time + (time % 4 < 1.5 ? 0.5 : 2.5);
                })
                .transform(OPERATOR);
    }

    @Override
    public Publisher<Reading> createFailedPublisher() {
        return Flux.<Reading>error(new IllegalStateException("offline")).transform(OPERATOR);
    }
}
