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

/** What a step costs in a stream that is old, delayed or silent, or that is one of many. */
@State(Scope.Thread)
@OperationsPerInvocation(Conditions.STEPS)
public class Conditions {
    static final int STEPS = 4 * Problem.CHUNK;

    private static final int CHANNELS = 64;

    @Param({"PROCESS", "NEXT"})
    public Way way;

    @Param({"young", "old", "silent", "near", "far", "one", "many"})
    public String what;

    private Convolver start;
    private Convolver[] streams;
    private double[] stage;
    private double[] input;
    private double[] output;

    @Setup
    public void prepare() {
        boolean wave = what.equals("near") || what.equals("far");
        Problem problem = new Problem(wave ? 3 : 1);
        ConvolutionPlan plan = wave
                ? ConvolutionPlan.builder(Kernels.wave2d(what.equals("near") ? 10 : 1e5), 1)
                        .build()
                : problem.plan();
        stage = new double[problem.stages()];
        output = new double[STEPS / CHANNELS];
        input = problem.input(output.length);
        start = plan.newConvolver();
        while (start.steps() < (what.equals("old") ? 1e9 : 1e5)) {
            start.process(input, output);
        }
        if (what.equals("silent")) {
            Arrays.fill(input, 0);
        }
        streams = new Convolver[what.equals("many") ? CHANNELS : 1];
        Arrays.setAll(streams, channel -> start.copy());
    }

    /** Otherwise a young stream would age, and a tail of zeros would soon be far from its pulse. */
    @Setup(Level.Invocation)
    public void rewind() {
        if (what.equals("young") || what.equals("old") || what.equals("silent")) {
            streams[0] = start.copy();
        }
    }

    @Benchmark
    public double[] step() {
        for (int turn = 0; turn < CHANNELS; turn++) {
            way.feed(streams[turn % streams.length], stage, input, output);
        }
        return output;
    }
}
