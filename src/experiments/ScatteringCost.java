package experiments;

import io.oblivious.bem.Boundary;
import io.oblivious.bem.ScatteringPlan;
import io.oblivious.bem.Surface;
import io.oblivious.bem.SurfaceScatteringPlan;
import io.oblivious.bem.Wave;
import io.oblivious.internal.bem.space.Icosphere;
import io.oblivious.method.Method;
import java.lang.management.ManagementFactory;
import java.util.Locale;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import reactor.core.publisher.Flux;

/**
 * Measures the paper's disc over N and 10 N steps, with one distance class and with two, and then N steps of marching
 * with all of the history: {@code bin/sample ScatteringCost [ELEMENTS [N [no-plain]]]}. With the defaults, 100 and
 * 4,000, plain marching takes 3 GB and some minutes.
 *
 * <p>{@code bin/sample ScatteringCost sphere [N]} does the same for a sphere of 80 triangles, with N = 2,000 by default.
 * Problems of these sizes march on one thread, whose CPU time is what is counted.
 */
public final class ScatteringCost {
    private static final int SPHERE_FACETS = 80;
    private static final double SPHERE_STEP = 0.3;
    private static final double SPHERE_DAMPING = 0.5;
    private static final String HEADER =
            "run,steps,setup s,marching s,ms a step,MB,evaluations of K,largest last density";

    private ScatteringCost() {}

    /** A plan's waves, and how often it has evaluated K so far. */
    private record Run(Flux<Wave> waves, LongSupplier evaluations) {}

    /** What a run has cost so far. The memory is the live heap, with the plan, beyond that before the run. */
    record Cost(double setupSeconds, double marchSeconds, double megabytes, long evaluations, double lastDensity) {}

    public static void main(String[] args) {
        if (args.length > 0 && args[0].equals("sphere")) {
            sphere(args.length > 1 ? Integer.parseInt(args[1]) : 2000);
            return;
        }
        int elements = args.length > 0 ? Integer.parseInt(args[0]) : 100;
        int steps = args.length > 1 ? Integer.parseInt(args[1]) : 4000;
        oblivious(elements, steps / 10, Math.sqrt(2));
        System.out.println(HEADER);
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

    private static void sphere(int steps) {
        obliviousSphere(steps / 20);
        System.out.println(HEADER);
        Cost[] oblivious = obliviousSphere(steps);
        print("oblivious", steps, oblivious[0]);
        print("oblivious", 10 * steps, oblivious[1]);
        compare("10 N against N, a step", oblivious[1], oblivious[0], 10);
        Cost plain = plain(() -> new PlainScattering(
                Icosphere.of(SPHERE_FACETS), SPHERE_DAMPING, Method.radauIIA(3), SPHERE_STEP, steps));
        print("plain", steps, plain);
        compare("plain against oblivious", plain, oblivious[0], 1);
    }

    private static Cost[] obliviousSphere(int steps) {
        return oblivious(steps, () -> {
            SurfaceScatteringPlan plan = SurfaceScatteringPlan.builder(Surface.sphere(SPHERE_FACETS), SPHERE_STEP)
                    .damping(SPHERE_DAMPING)
                    .horizon(10L * steps)
                    .build();
            // A plan in space does not count its evaluations.
            return new Run(plan.scatter(SpaceAccuracy.PULSE), () -> 0);
        });
    }

    static Cost[] oblivious(int elements, int steps, double... bounds) {
        return oblivious(steps, () -> {
            ScatteringPlan plan = ScatteringPlan.builder(Boundary.disc(), elements, PaperDisc.STEP)
                    .distanceClasses(bounds)
                    .horizon(10L * steps)
                    .build();
            return new Run(plan.scatter(ScatteringAccuracy.PULSE), plan::evaluations);
        });
    }

    /** The cost after N steps of one run, and after 10 N. */
    private static Cost[] oblivious(int steps, Supplier<Run> planner) {
        double before = liveMegabytes();
        double start = processSeconds();
        Run run = planner.get();
        double setup = processSeconds() - start;
        double began = threadSeconds();
        return run.waves
                .filter(wave -> wave.index() + 1 == steps || wave.index() + 1 == 10L * steps)
                .map(wave -> PaperWeights.largest(wave.density()))
                .map(last -> new Cost(
                        setup, threadSeconds() - began, liveMegabytes() - before, run.evaluations.getAsLong(), last))
                .toStream()
                .toArray(Cost[]::new);
    }

    static Cost plain(int elements, int steps) {
        var mesh = ScatteringPlan.builder(Boundary.disc(), elements, PaperDisc.STEP)
                .elements();
        return plain(() -> new PlainScattering(mesh, 0, Method.radauIIA(3), PaperDisc.STEP, steps));
    }

    private static Cost plain(Supplier<PlainScattering> planner) {
        double before = liveMegabytes();
        double start = processSeconds();
        PlainScattering marching = planner.get();
        double setup = processSeconds() - start;
        double began = threadSeconds();
        double[][] densities = marching.solve(ScatteringAccuracy.PULSE);
        // The call after the measurement keeps the weights alive during it.
        return new Cost(
                setup,
                threadSeconds() - began,
                liveMegabytes() - before,
                marching.evaluations(),
                PaperWeights.largest(densities[densities.length - 1]));
    }

    private static void print(String name, int steps, Cost cost) {
        System.out.printf(
                Locale.ROOT,
                "%s,%d,%.2f,%.2f,%.3f,%.1f,%d,%.9e%n",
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
