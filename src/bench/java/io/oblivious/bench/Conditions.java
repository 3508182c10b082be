package io.oblivious.bench;

import io.oblivious.Convolver;
import java.util.Arrays;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** What a step costs in a stream that is young, old or silent. */
@State(Scope.Thread)
@OperationsPerInvocation(Conditions.STEPS)
public class Conditions {
    static final int STEPS = 4 * Problem.CHUNK;

    @Param({"young", "old", "silent"})
    public String what;

    private Convolver start;
    private Convolver stream;
    private double[] stage;
    private double[] input;
    private final double[] output = new double[1024];

    @Setup
    public void prepare() {
        Problem problem = new Problem(1);
        stage = new double[problem.stages()];
        input = problem.input(output.length);
        start = problem.plan().newConvolver();
        while (start.steps() < (what.equals("old") ? 1e9 : 1e5)) {
            start.process(input, output);
        }
        if (what.equals("silent")) {
            Arrays.fill(input, 0);
        }
    }

    /** Otherwise a young stream would age, and a tail of zeros would soon be far from its pulse. */
    @Setup(Level.Invocation)
    public void rewind() {
        stream = start.copy();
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
