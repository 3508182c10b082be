package io.oblivious.bench;

import static io.oblivious.bench.Way.DIRECT;
import static io.oblivious.bench.Way.EXPONENTIALS;
import static io.oblivious.bench.Way.EXPONENTIALS_IN_BULK;
import static io.oblivious.bench.Way.NEXT;
import static io.oblivious.bench.Way.OFFLINE_FFT;
import static io.oblivious.bench.Way.PAPER;
import static io.oblivious.bench.Way.PROCESS;

import io.oblivious.bench.Runs.Case;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;

/** Runs the benchmarks, and prints their tables in Markdown. With the argument {@code main}, only the rivals run. */
public final class Report {
    /** The longest run, as a power of two. */
    private static final int LONG = 23;

    /** The direct sum would take an hour for the longest. */
    private static final int LONGEST_DIRECT = 17;

    private static final List<Case> MAIN = List.of(
            new Case(PROCESS, 1, LONG),
            new Case(NEXT, 1, LONG),
            new Case(EXPONENTIALS_IN_BULK, 1, LONG),
            new Case(EXPONENTIALS, 1, LONG),
            new Case(OFFLINE_FFT, 1, LONG),
            new Case(DIRECT, 1, LONGEST_DIRECT),
            new Case(PROCESS, 3, LONG),
            new Case(NEXT, 3, LONG),
            new Case(OFFLINE_FFT, 3, LONG),
            new Case(PAPER, 3, LONG));

    private final Timings timings = new Timings();

    private Report() {}

    public static void main(String[] arguments) throws Exception {
        Report report = new Report();
        report.rivals();
        if (!List.of(arguments).contains("main")) {
            report.conditions();
            report.growth();
            report.others();
        }
    }

    private void rivals() throws Exception {
        timings.run("Runs.whole", 3, MAIN);
        print("Java %s, %s%n", Runtime.version(), System.getenv().getOrDefault("JAVA_OPTS", "no options"));
        print(
                "| way | stages | steps | ns per step | error | bytes per stream |%n| --- | --- | --- | --- | --- | --- |");
        for (Case run : MAIN) {
            Way.Run ready = run.prepare();
            long bytes = ready.whole().stateBytes();
            double error = new Problem(run.stages()).error(run.steps(), ready.output);
            if (!(error <= 1e-9)) {
                throw new IllegalStateException(run + " computes something else: its error is " + error);
            }
            print(
                    "| %s | %d | 2^%d | %.1f | %.0e | %,d |",
                    run.way().label, run.stages(), run.power(), timings.perStep(run), error, bytes);
        }
        print("%n| measure | ratio | must | goal |%n| --- | --- | --- | --- |");
        row(
                "`process`, one stage: time over the exponentials'",
                "1.25 | 0.6",
                time(PROCESS, 1) / time(EXPONENTIALS_IN_BULK, 1));
        row("`next`, one stage: the same", "1.75 | 1.0", time(NEXT, 1) / time(EXPONENTIALS, 1));
        row("`next`, Radau IIA 3: speed over the paper's scheme", "15 | 40", time(PAPER, 3) / time(NEXT, 3));
        row(
                "`process`, 1 / 3 stages: speed over the offline FFT",
                "2 | 6",
                time(OFFLINE_FFT, 1) / time(PROCESS, 1),
                time(OFFLINE_FFT, 3) / time(PROCESS, 3));
    }

    private void conditions() throws Exception {
        timings.run("Conditions", 3, List.of());
        timings.run("Pipelines", 3, List.of());
        timings.run("Runs.plain", 2, MAIN.subList(0, 2));
        timings.run("Commands", 1, List.of());
        both("time near step 10^9, over that near 10^5", "1.1 | 1.0", way -> ratio(way, "old", "young"));
        both("`wave2d`, Radau IIA 3: a delay of 10^5 steps, over 10", "3 | 1.5", way -> ratio(way, "far", "near"));
        both("a tail of zeros, over random input", "1.2 | 1.0", way -> ratio(way, "silent", "young"));
        both(
                "the plain form's time, over the vector form's",
                "3 | 2",
                way -> timings.of("plain " + new Case(way, 1, LONG)) / timings.of("whole " + new Case(way, 1, LONG)));
        both("bytes allocated in 2^20 steps", "0 | 0", way ->
                (double) (Probes.allocatedBytes(way, new Problem(1)) + Probes.allocatedBytes(way, new Problem(3))));
        row("64 channels in bulk: time per sample, over one channel's", "1.0 | 0.6", ratio(PROCESS, "many", "one"));
        row(
                "the operator's time, over `next` plus a bare `map`",
                "1.25 | 1.05",
                timings.of("operator") / (timings.of("next") + timings.of("bareMap")));
        row(
                "linear / cubic samples, over held ones",
                "2.5 | 1.2",
                timings.of("linear") / timings.of("held"),
                timings.of("cubic") / timings.of("held"));
        row("`convolve` on 10^7 rows, over a copy", "1.2 | 0.7", timings.of("convolve") / timings.of("copy"));
    }

    private void growth() throws Exception {
        List<Case> runs = new ArrayList<>();
        for (Way way : Way.values()) {
            for (int power = 11; power <= (way == DIRECT ? LONGEST_DIRECT : LONG); power += 3) {
                runs.add(new Case(way, way == PAPER ? 3 : 1, power));
            }
        }
        List<Case> fresh = new ArrayList<>(runs);
        fresh.removeAll(MAIN);
        fresh.add(new Case(NEXT, 3, 20));
        timings.run("Runs.whole", 1, fresh);
        GrowthPlot.write("target/benchmark/growth.png", runs, timings);
    }

    private void others() throws Exception {
        timings.run("Plans", 1, List.of());
        timings.run("Peak", 3, List.of());
        print("%n| measure | figure |%n| --- | --- |");
        print(
                "| `next`, Radau IIA 3: speed over the paper's scheme at 2^20 steps | %.0f times |",
                timings.perStep(new Case(PAPER, 3, 20)) / timings.perStep(new Case(NEXT, 3, 20)));
        for (int stages = 1; stages <= 3; stages += 2) {
            long[] times = Probes.singleSteps(new Problem(stages).plan());
            print(
                    "| a single step, %s: median, 99.99th percentile, worst | %,d, %,d and %,d ns |",
                    new Problem(stages).method(),
                    times[times.length / 2],
                    times[(int) (times.length * 0.9999)],
                    times[times.length - 1]);
        }
        print("| an element of the operator, Radau IIA 3 | %.0f ns |", timings.of("operator"));
        print(
                "| a held, a linear and a cubic sample | %.0f, %.0f and %.0f ns |",
                timings.of("held"), timings.of("linear"), timings.of("cubic"));
        print(
                "| keyed readings on one core, and on two | %.1f and %.1f million a second |",
                1e3 / timings.of("keyed"), 2e3 / timings.of("keyedOnTwoCores"));
        print("| a row through `convolve` | %.0f ns |", timings.of("convolve"));
        print("| from launch to the first output | %.0f ms |", Probes.launch());
        double[] plans = timings.all("build ");
        print(
                "| building a catalogue plan, warm: median, slowest | %.0f and %.0f ms |",
                plans[plans.length / 2] / 1e6, plans[plans.length - 1] / 1e6);
        print(
                "| `process`, one stage: share of the peak of %.0f multiply-adds per ns | %.0f %% |",
                1 / timings.of("multiplyAdd"),
                100 * Probes.multiplyAdds() * timings.of("multiplyAdd") / time(PROCESS, 1));
    }

    private double time(Way way, int stages) {
        return timings.perStep(new Case(way, stages, LONG));
    }

    private double ratio(Way way, String condition, String usual) {
        return timings.of("step " + way + " " + condition) / timings.of("step " + way + " " + usual);
    }

    private static void both(String measure, String targets, ToDoubleFunction<Way> figure) {
        row("`process` / `next`: " + measure, targets, figure.applyAsDouble(PROCESS), figure.applyAsDouble(NEXT));
    }

    private static void row(String measure, String targets, double... figures) {
        List<String> texts = new ArrayList<>();
        for (double figure : figures) {
            texts.add(String.format(Locale.ROOT, figure == 0 ? "%.0f" : figure < 3 ? "%.2f" : "%.1f", figure));
        }
        print("| %s | %s | %s |", measure, String.join(" / ", texts), targets);
    }

    @SuppressWarnings("AnnotateFormatMethod") // The annotation is not on the class path.
    private static void print(String format, Object... values) {
        System.out.println(String.format(Locale.ROOT, format, values));
    }
}
