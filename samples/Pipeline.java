package samples;

import io.oblivious.ConvolutionPlan;
import io.oblivious.ObliviousConvolutionOperator;
import io.oblivious.Output;
import io.oblivious.StageVector;
import io.oblivious.kernel.Kernels;
import java.util.Arrays;
import reactor.core.publisher.Flux;

/** A source in the plane is switched on smoothly; this is the wave at a distance of 1, with its endless tail. */
public final class Pipeline {
    private Pipeline() {}

    static Flux<Output> wave() {
        ConvolutionPlan plan =
                ConvolutionPlan.builder(Kernels.wave2d(1.0), 0.05).build();

        Flux<StageVector> stages = Flux.range(0, 2000)
                .map(n -> Arrays.stream(plan.stageTimes()).map(c -> source((n + c) * plan.step())))
                .map(values -> StageVector.of(values.toArray()));

        Flux<Output> wave = stages.transform(ObliviousConvolutionOperator.of(plan));
        return wave.filter(output -> (output.index() + 1) % 200 == 0);
    }

    static double source(double time) {
        return Math.pow(time, 4) * Math.exp(-2 * time);
    }

    public static void main(String[] args) {
        wave().subscribe(output -> System.out.printf("t = %5.1f  u = %.9f%n", output.time(), output.value()));
    }
}
