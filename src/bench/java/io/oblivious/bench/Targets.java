package io.oblivious.bench;

import static io.oblivious.bench.Markdown.print;
import static io.oblivious.bench.Markdown.ratio;
import static io.oblivious.bench.Way.EXPONENTIALS;
import static io.oblivious.bench.Way.NEXT;
import static io.oblivious.bench.Way.PROCESS;

import io.oblivious.bench.Runs.Case;
import java.util.List;

/** The speeds that users feel, each as a ratio within one run: single steps, channels, fleets and launches. */
final class Targets {
    private static final Case BULK = new Case(PROCESS, 1, Report.LONG);
    private static final Case SINGLY = new Case(NEXT, 1, Report.LONG);
    private static final Case RIVAL = new Case(EXPONENTIALS, 1, Report.LONG);

    private final Timings timings;
    private final Timings release = new Timings(Release.classPath());

    Targets(Timings timings) {
        this.timings = timings;
    }

    void report() throws Exception {
        Markdown.header("measure", "ratio", "from");
        steps();
        readings();
        commands();
    }

    private void steps() throws Exception {
        timings.run("Runs.whole", 3, List.of(BULK, SINGLY, RIVAL));
        timings.run("Runs.plain", 2, List.of(BULK, SINGLY));
        timings.run("Conditions.process", 2, List.of("near", "far"));
        timings.run("Samples", 2, List.of());
        ratio(
                "`Convolver.next`, one stage, over the exponentials",
                timings.perStep(SINGLY),
                timings.perStep(RIVAL),
                "ns");
        ratio("`process`, one stage, over the same", timings.perStep(BULK), timings.perStep(RIVAL), "ns");
        ratio(
                "a delay of 10^5 steps over one of 10, in bulk",
                timings.of("process far"),
                timings.of("process near"),
                "ns");
        ratio("the plain form over the vector form, in bulk", plain(BULK), timings.perStep(BULK), "ns");
        ratio("the same, a step at a time", plain(SINGLY), timings.perStep(SINGLY), "ns");
        ratio(
                "64 channels: time a sample, over one channel's `next`",
                timings.of("channels"),
                timings.perStep(SINGLY),
                "ns");
        ratio(
                "`SampleOperator` on arrays of 4,096, over `process`",
                timings.of("arrays"),
                timings.of("convolver"),
                "ns");
    }

    private double plain(Case run) {
        return timings.of("plain " + run) / run.steps();
    }

    private void readings() throws Exception {
        timings.run("Conditions.next", 2, List.of("linear"));
        release.run("Conditions.next", 2, List.of("linear"));
        timings.run("Pieces", 1, List.of());
        timings.run("Fleets", 1, List.of("without a step"));
        release.run("Fleets", 1, List.of("on a grid"));
        double next = timings.of("next linear");
        double released = release.of("next linear");
        ratio("a piece of repeated length, over `next` with `exact-linear`", timings.of("piece even"), next, "ns");
        ratio("a piece of a new length, over the same", timings.of("piece uneven"), next, "ns");
        ratio("a piece of a new length, over the same in 0.1.0", timings.of("piece uneven"), released, "ns");
        ratio("a whole reading of a new length, over that too", timings.of("reading uneven"), released, "ns");
        ratio(
                "100,000 keys on even stamps: readings a second, over 0.1.0's",
                1e3 / timings.of("keyed without a step"),
                1e3 / release.of("keyed on a grid"),
                "million");
    }

    private void commands() throws Exception {
        double[] launches = Launches.medians(List.of("bin/oblivious", Release.LAUNCHER));
        ratio("launch to the last row of the README's file, over 0.1.0's", launches[0], launches[1], "ms");
        print("| 100,000 keys through the command: live heap | | %.0f MB |", Probes.heapOfCommand() / 1e6);
        double[] plans = Plans.warmMillis(Plans::withoutStep);
        print(
                "| building a catalogue plan without a step, warm: median, slowest | | %.0f and %.0f ms |",
                plans[plans.length / 2], plans[plans.length - 1]);
    }
}
