package io.oblivious.bench;

import io.oblivious.ConvolutionPlan;
import io.oblivious.Convolver;
import io.oblivious.ObliviousConvolutionOperator;
import io.oblivious.Output;
import io.oblivious.StageVector;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.infra.Blackhole;
import reactor.core.publisher.Flux;

/** What an element of a {@link Flux} costs. */
@State(Scope.Thread)
@OperationsPerInvocation(Pipelines.ELEMENTS)
public class Pipelines {
    static final int ELEMENTS = 1 << 20;

    private final Problem problem = new Problem(3);
    private final ConvolutionPlan plan = problem.plan();
    private final double[] input = problem.input(Problem.CHUNK);

    private Flux<StageVector> stages() {
        return Flux.range(0, ELEMENTS).map(n -> {
            int at = n % Problem.CHUNK * 3;
            return StageVector.of(input[at], input[at + 1], input[at + 2]);
        });
    }

    @Benchmark
    public void operator(Blackhole sink) {
        stages().transform(ObliviousConvolutionOperator.of(plan)).subscribe(sink::consume);
    }

    @Benchmark
    public void bareMap(Blackhole sink) {
        long[] index = {0};
        stages().map(stages -> new Output(index[0]++, (double) index[0], stages.get(2)))
                .subscribe(sink::consume);
    }

    @Benchmark
    public double[] withoutReactor() {
        Convolver convolver = plan.newConvolver();
        double[] output = new double[Problem.CHUNK];
        while (convolver.steps() < ELEMENTS) {
            Problem.oneByOne(convolver, new double[3], input, output);
        }
        return output;
    }
}
