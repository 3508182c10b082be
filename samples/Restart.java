package samples;

import io.oblivious.ConvolutionPlan;
import io.oblivious.ObliviousConvolutionOperator;
import io.oblivious.Output;
import io.oblivious.Snapshot;
import io.oblivious.StageVector;
import io.oblivious.kernel.Kernels;
import io.oblivious.method.Method;
import java.util.concurrent.atomic.AtomicReference;
import reactor.core.publisher.Flux;

/** A stream of stage vectors that stops after 2,500 steps, and goes on from its last snapshot. */
public final class Restart {
    private Restart() {}

    static Output run() {
        ConvolutionPlan plan = ConvolutionPlan.builder(Kernels.fractionalIntegral(0.5), 1.0)
                .method(Method.exactConstant())
                .build();
        Flux<StageVector> source = Flux.range(0, 10_000).map(n -> StageVector.of(1));
        AtomicReference<byte[]> store = new AtomicReference<>();

        ObliviousConvolutionOperator operator = ObliviousConvolutionOperator.of(plan);
        Flux<Output> outputs = source.transform(operator.withSnapshots(1000))
                .doOnNext(event -> {
                    if (event instanceof Snapshot snapshot) {
                        store.set(snapshot.toBytes());
                    }
                })
                .ofType(Output.class);
        outputs.take(2500).blockLast();

        Snapshot last = Snapshot.fromBytes(store.get());
        Flux<Output> rest = source.skip(last.steps()).transform(operator.resumingFrom(last));
        return rest.blockLast();
    }

    public static void main(String[] args) {
        System.out.println(run());
    }
}
