package experiments;

import io.oblivious.bem.Boundary;
import io.oblivious.bem.ScatteringPlan;
import io.oblivious.method.Method;
import java.lang.management.ManagementFactory;
import java.util.Locale;

/**
 * Measures the paper's disc over N and 10 N steps, with one distance class and with two, and then N steps of marching
 * with all of the history: {@code bin/sample ScatteringCost [ELEMENTS [N [no-plain]]]}. With the defaults, 100 and
 * 4,000, plain marching takes 3 GB and some minutes. Both march on one thread, whose CPU time is what is counted.
 */
public final class ScatteringCost {
    private ScatteringCost() {}

    /** What a run has cost so far. The memory is the live heap, with the plan, beyond that before the run. */
    record Cost(double setupSeconds, double marchSeconds, double megabytes, long evaluations, double lastDensity) {}

    public static void main(String[] args) {
        int elements = args.length > 0 ? Integer.parseInt(args[0]) : 100;
        int steps = args.length > 1 ? Integer.parseInt(args[1]) : 4000;
        oblivious(elements, steps / 10, Math.sqrt(2));
        System.out.println("run,steps,setup s,marching s,ms a step,MB,evaluations of K,largest last density");
        Cost[] one = oblivious(elements, steps);
        print("one class", steps, one[0]);
        print("one class", 10 * steps, one[1]);
        Cost[] two = oblivious(elements, steps, Math.sqrt(2));
        print("two classes", steps, two[0]);
        print("two classes", 10 * steps, two[1]);
        compare("one class, 10 N against N, a step", one[1], one[0], 10);
        compare("two classes, 10 N against N, a step", two[1], two[0], 10);
        compare("two classes against one", two[0], one[0], 1);
        if (args.length < 3) {
            Cost plain = plain(elements, steps);
            print("plain", steps, plain);
            compare("plain against one class", plain, one[0], 1);
            compare("plain against two classes", plain, two[0], 1);
        }
    }

    /** The cost after N steps of one run, and after 10 N. */
    static Cost[] oblivious(int elements, int steps, double... bounds) {
        double before = liveMegabytes();
        double start = processSeconds();
        ScatteringPlan plan = ScatteringPlan.builder(Boundary.disc(), elements, PaperDisc.STEP)
                .distanceClasses(bounds)
                .horizon(10L * steps)
                .build();
        double setup = processSeconds() - start;
        double began = threadSeconds();
        return plan.scatter(ScatteringAccuracy.PULSE)
                .filter(wave -> wave.index() + 1 == steps || wave.index() + 1 == 10L * steps)
                .map(wave -> PaperWeights.largest(wave.density()))
                .map(last ->
                        new Cost(setup, threadSeconds() - began, liveMegabytes() - before, plan.evaluations(), last))
                .toStream()
                .toArray(Cost[]::new);
    }

    static Cost plain(int elements, int steps) {
        var mesh = ScatteringPlan.builder(Boundary.disc(), elements, PaperDisc.STEP)
                .horizon(1)
                .build()
                .elements();
        double before = liveMegabytes();
        double start = processSeconds();
        PlainScattering marching = new PlainScattering(mesh, 0, Method.radauIIA(3), PaperDisc.STEP, steps);
        double setup = processSeconds() - start;
        double began = threadSeconds();
        double[][] densities = marching.solve(ScatteringAccuracy.PULSE);
        // The call after the measurement keeps the weights alive during it.
        return new Cost(
                setup,
                threadSeconds() - began,
                liveMegabytes() - before,
                marching.evaluations(),
                PaperWeights.largest(densities[steps - 1]));
    }

    private static void print(String name, int steps, Cost cost) {
        System.out.printf(
                Locale.ROOT,
                "%s,%d,%.2f,%.2f,%.3f,%.1f,%d,%.9f%n",
                name,
                steps,
                cost.setupSeconds,
                cost.marchSeconds,
                1e3 * cost.marchSeconds / steps,
                cost.megabytes,
                cost.evaluations,
                cost.lastDensity);
    }

    private static void compare(String name, Cost a, Cost b, int length) {
        System.out.printf(
                Locale.ROOT,
                "# %s: marching %.2f, with the setup %.2f, memory %.2f%n",
                name,
                a.marchSeconds / b.marchSeconds / length,
                (a.setupSeconds + a.marchSeconds) / (b.setupSeconds + b.marchSeconds) / length,
                a.megabytes / b.megabytes);
    }

    private static double liveMegabytes() {
        System.gc();
        return (double) ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed() / 1e6;
    }

    private static double threadSeconds() {
        return (double) ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() / 1e9;
    }

    private static double processSeconds() {
        return (double) ProcessHandle.current()
                        .info()
                        .totalCpuDuration()
                        .orElseThrow()
                        .toMillis()
                / 1e3;
    }
}
