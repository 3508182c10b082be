package experiments;

import io.oblivious.ConvolutionPlan;
import io.oblivious.ObliviousConvolutionOperator;
import io.oblivious.Output;
import io.oblivious.StageVector;
import io.oblivious.kernel.Kernels;
import reactor.core.publisher.Flux;

/** A very long Flux in a very small heap: {@code JAVA_OPTS=-Xmx32m bin/sample LongRun 1000000000}. */
public final class LongRun {
    private LongRun() {}

    public static void main(String[] args) {
        int steps = args.length > 0 ? Integer.parseInt(args[0]) : 1_000_000_000;
        ConvolutionPlan plan =
                ConvolutionPlan.builder(Kernels.fractionalIntegral(0.5), 1).build();
        Output last = Flux.range(0, steps)
                .map(n -> StageVector.of(1, 1, 1))
                .transform(ObliviousConvolutionOperator.of(plan))
                .blockLast();
        double exact = 2 * Math.sqrt(last.time() / Math.PI);
        System.out.println("steps: " + (last.index() + 1));
        System.out.println("output: " + last.value());
        System.out.println("relative error: " + Math.abs(last.value() / exact - 1));
        System.out.println("bytes of state: " + plan.stateBytes(steps));
    }
}
