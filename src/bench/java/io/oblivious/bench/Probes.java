package io.oblivious.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.management.ThreadMXBean;
import io.oblivious.ConvolutionPlan;
import io.oblivious.Convolver;
import io.oblivious.internal.planning.Layout;
import io.oblivious.internal.planning.Planner;
import java.io.BufferedReader;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.util.Arrays;

/** The measures that are no average time. */
final class Probes {
    private Probes() {}

    /**
     * The time of each of 2^22 single steps in ns, sorted, with the clock's own. Each step counts with its least time in
     * three runs, which leaves out the operating system's interruptions and keeps the engine's own long steps.
     */
    static long[] singleSteps(ConvolutionPlan plan) {
        long[] times = new long[1 << 22];
        Arrays.fill(times, Long.MAX_VALUE);
        double[] stage = new double[plan.method().stages()];
        for (int run = 0; run < 3; run++) {
            Convolver convolver = plan.newConvolver();
            for (int n = 0; n < times.length; n++) {
                Arrays.fill(stage, n % 7);
                long start = System.nanoTime();
                convolver.next(stage);
                times[n] = Math.min(times[n], System.nanoTime() - start);
            }
        }
        Arrays.sort(times);
        return times;
    }

    /** The bytes that the 2^20 steps after the first 2^22 allocate, in which no new level begins. */
    static long allocatedBytes(Way way, Problem problem) {
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        Convolver convolver = problem.plan().newConvolver();
        double[] input = problem.input(Problem.CHUNK);
        double[] output = new double[Problem.CHUNK];
        double[] stage = new double[problem.stages()];
        long before = 0;
        while (convolver.steps() < 5 << 20) {
            if (convolver.steps() == 4 << 20) {
                before = threads.getCurrentThreadAllocatedBytes();
            }
            way.feed(convolver, stage, input, output);
        }
        return threads.getCurrentThreadAllocatedBytes() - before;
    }

    /** The median time in ms from starting the launcher to reading its first row of output. */
    static double launch() throws IOException, InterruptedException {
        double[] times = new double[7];
        for (int run = 0; run < times.length; run++) {
            long start = System.nanoTime();
            Process process = new ProcessBuilder("bin/oblivious", "convolve", "--kernel", "s^-0.5", "--step", "1")
                    .redirectError(ProcessBuilder.Redirect.INHERIT)
                    .start();
            process.getOutputStream().write("1\n2\n3\n".getBytes(UTF_8));
            process.getOutputStream().close();
            BufferedReader rows = process.inputReader(UTF_8);
            if (rows.lines().skip(1).findFirst().isEmpty()) {
                throw new IOException("the command gave no row");
            }
            times[run] = (System.nanoTime() - start) / 1e6;
            process.waitFor();
        }
        Arrays.sort(times);
        return times[times.length / 2];
    }

    /** The multiply-adds that a step with one stage needs, without those on padding or on known zeros. */
    static double multiplyAdds() {
        Layout layout = new Planner(new io.oblivious.internal.problem.Problem(
                        Problem.KERNEL, 1, new Problem(1).method(), 1e-9, 1L << 53))
                .tuned()
                .layout();
        int moments = layout.moments();
        double count = layout.block() + (layout.block() + 1) / 2.0 + 2 * moments;
        for (int level = 0; level < layout.hyperbolas().size(); level++) {
            int nodes = layout.hyperbolas().get(level).nodes();
            // Two triangular translations, to the nodes and back, and two complex products in three places of four.
            count += (moments * (moments + 1.0) + 4 * nodes * moments + 6 * nodes) / (double) layout.size(level);
        }
        return count;
    }
}
