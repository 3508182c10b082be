package io.oblivious.bench;

import io.oblivious.ConvolutionPlan;
import io.oblivious.Convolver;
import io.oblivious.kernel.Kernels;
import java.util.Arrays;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** What a step costs in a stream that is old, silent, linear or delayed. It runs in the release too. */
@State(Scope.Thread)
@OperationsPerInvocation(Conditions.STEPS)
public class Conditions {
    static final int STEPS = 4 * Problem.CHUNK;

    @Param({"young", "old", "silent", "linear", "near", "far"})
    public String what;

    private Convolver start;
    private Convolver stream;
    private double[] stage;
    private double[] input;
    private final double[] output = new double[1024];

    @Setup
    public void prepare() {
        boolean wave = what.equals("near") || what.equals("far");
        Problem problem = new Problem(wave ? 3 : what.equals("linear") ? 2 : 1);
        ConvolutionPlan plan = wave
                ? ConvolutionPlan.builder(Kernels.wave2d(what.equals("near") ? 10 : 1e5), 1)
                        .build()
                : problem.plan();
        stage = new double[problem.stages()];
        input = problem.input(output.length);
        start = plan.newConvolver();
        while (start.steps() < (what.equals("old") ? 1e9 : 1e5)) {
            start.process(input, output);
        }
        if (what.equals("silent")) {
            Arrays.fill(input, 0);
        }
        stream = start.copy();
    }

    /** Otherwise a young stream would age, and a tail of zeros would soon be far from its pulse. */
    @Setup(Level.Invocation)
    public void rewind() {
        if (what.equals("young") || what.equals("old") || what.equals("silent")) {
            stream = start.copy();
        }
    }

    @Benchmark
    public double[] process() {
        return feed(Way.PROCESS);
    }

    @Benchmark
    public double[] next() {
        return feed(Way.NEXT);
    }

    private double[] feed(Way way) {
        for (int done = 0; done < STEPS; done += output.length) {
            way.feed(stream, stage, input, output);
        }
        return output;
    }
}
