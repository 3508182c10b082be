package io.oblivious.cli.scatter;

import io.oblivious.bem.Boundary;
import io.oblivious.bem.BoundaryData;
import io.oblivious.bem.Element;
import io.oblivious.bem.Point;
import io.oblivious.bem.ScatteringPlan;
import io.oblivious.bem.Wave;
import io.oblivious.cli.console.Console;
import io.oblivious.cli.console.Failure;
import io.oblivious.cli.console.Progress;
import io.oblivious.cli.plot.Plot;
import io.oblivious.cli.table.writing.TableWriter;
import io.oblivious.internal.problem.Limits;
import io.oblivious.method.Method;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code oblivious scatter}. */
@Command(
        name = "scatter",
        sortOptions = false,
        sortSynopsis = false,
        description = "Solve the wave equation u_tt + damping u_t = u_xx + u_yy outside obstacles in the plane, from "
                + "rest, with u given on their boundary.",
        footer = "%nExample:%n  oblivious scatter --boundary disc --elements 100 --step 0.1 --steps 400 \\%n"
                + "      --data 't^4 * exp(-2*t)' --probe 2,0")
public final class ScatterCommand implements Runnable {
    private static final int MOST_FRAMES = 12;

    /** Data that starts above this share of its peak earns a warning. */
    private static final double JUMP = 1e-3;

    private final Console console;

    @Option(
            names = "--boundary",
            required = true,
            paramLabel = "disc|FILE",
            description = "The unit disc, or a file with a vertex X,Y on each line and a blank line between polygons.")
    Path boundary = Path.of("disc");

    @Option(names = "--elements", required = true, paramLabel = "M", description = "The number of elements in all.")
    long elements;

    @Option(names = "--step", required = true, paramLabel = "H", description = "The step. Waves have the speed 1.")
    double step;

    @Option(names = "--steps", required = true, paramLabel = "N", description = "The number of steps, and of rows.")
    long steps;

    @Option(names = "--damping", paramLabel = "A", description = "0 or more. Default: 0.")
    double damping;

    @Option(
            names = "--data",
            required = true,
            paramLabel = "EXPRESSION",
            description = "u on the boundary, in t, x and y, with + - * / ^, pi, sqrt, exp, log, sin, cos, tan, atan, "
                    + "sinh, cosh, tanh, erf, abs, step, min, max, hypot and atan2.")
    String expression = "";

    @Option(
            names = "--probe",
            arity = "1..*",
            paramLabel = "X,Y",
            description = "A point outside the obstacles or on their boundary. Each has a column.")
    List<String> probes = new ArrayList<>();

    @Option(names = "--density", description = "Add a column for the density on each element.")
    boolean density;

    @Option(names = "--method", paramLabel = "NAME", description = "A Runge-Kutta method. Default: radau-iia-3.")
    Method method = Method.radauIIA(3);

    @Option(names = "--tolerance", paramLabel = "E", description = "From 1e-12 to 1e-3. Default: 1e-9.")
    double tolerance = 1e-9;

    @Option(
            names = "--classes",
            split = ",",
            paramLabel = "D",
            description = "The distances at which the pairs of elements are split into classes. Default: one class.")
    List<Double> classes = new ArrayList<>();

    @Option(names = "--plot", paramLabel = "FILE.png", description = "Draw the field around the obstacles.")
    @Nullable
    Path plot;

    @Option(
            names = "--plot-times",
            split = ",",
            paramLabel = "T",
            description = "The times to draw, up to 12. Default: the end, its half, and so on to 1/32 of it.")
    List<Double> plotTimes = new ArrayList<>();

    private double peak;

    public ScatterCommand(Console console) {
        this.console = console;
    }

    @Override
    public void run() {
        check();
        List<Point> points = probes.stream().map(ScatterCommand::probe).toList();
        BoundaryData data = Failure.ifRefused("--data: ", () -> ScatterData.parse(expression));
        Boundary shape = boundary.toString().equals("disc") ? Boundary.disc() : ScatterVertices.read(boundary);
        ScatteringPlan plan = whileShowing("planning", () -> plan(shape, points));
        ScatterPicture picture = plot == null
                ? null
                : new ScatterPicture(plot, plan.elements(), points, damping, method, step, frames());
        TableWriter table = new TableWriter(console::write);
        try (Progress progress = console.progress("scatter", steps, true)) {
            plan.scatter((t, x, y) -> watched(data.at(t, x, y)))
                    .doOnNext(wave -> {
                        if (wave.index() == 0) {
                            table.header(header(points, plan.elements()));
                        }
                        write(table, wave);
                        if (picture != null) {
                            picture.add(wave);
                        }
                        progress.reach(wave.index() + 1);
                    })
                    .blockLast();
        } catch (IllegalArgumentException | IllegalStateException | ArithmeticException refusal) {
            throw Failure.data(String.valueOf(refusal.getMessage()));
        }
        warnOfJump(data, plan.elements());
        if (picture != null) {
            picture.save(whileShowing("drawing", picture::pixels), peak);
        }
    }

    /** For work that cannot tell how far it is, the bar shows only its name and the time so far. */
    private <T> T whileShowing(String task, Supplier<T> work) {
        try (Progress progress = console.progress(task, 1, false)) {
            Thread ticker = new Thread(() -> {
                while (!Thread.interrupted()) {
                    progress.reach(0);
                    LockSupport.parkNanos(100_000_000);
                }
            });
            ticker.start();
            try {
                return work.get();
            } finally {
                ticker.interrupt();
                while (ticker.isAlive()) {
                    Thread.onSpinWait();
                }
            }
        }
    }

    private void check() {
        require(elements >= 3 && elements <= Integer.MAX_VALUE, "--elements", elements, "from 3 to what memory allows");
        require(step > 0, "--step", step, "positive");
        require(steps >= 1 && steps <= Limits.HORIZON, "--steps", steps, "from 1 to 2^53");
        require(damping >= 0, "--damping", damping, "0 or more");
        require(tolerance >= 1e-12 && tolerance <= 1e-3, "--tolerance", tolerance, "from 1e-12 to 1e-3");
        require(!method.isExact(), "--method", method, "a Runge-Kutta method, such as radau-iia-3");
        if (probes.isEmpty() && !density && plot == null) {
            throw Failure.usage("there is nothing to show; give a --probe X,Y, or --density, or --plot");
        }
        if (plot != null) {
            Plot.check(plot);
        } else if (!plotTimes.isEmpty()) {
            throw Failure.usage("--plot-times needs --plot");
        }
        require(plotTimes.size() <= MOST_FRAMES, "the number of --plot-times", plotTimes.size(), "at most 12");
        for (double time : plotTimes) {
            long count = Math.round(time / step);
            require(count >= 1 && count <= steps, "one of --plot-times", time, "from " + step + " to " + time(steps));
        }
    }

    private static void require(boolean holds, String option, Object value, String range) {
        if (!holds) {
            throw Failure.usage(option + " is " + value + "; it must be " + range);
        }
    }

    private static Point probe(String text) {
        Point point = ScatterVertices.point(text);
        if (text.startsWith("--")) {
            throw Failure.usage("there is no option " + Failure.quote(text) + "; see 'oblivious scatter --help'");
        }
        if (point == null) {
            throw Failure.usage("--probe " + Failure.quote(text) + " is not a point; write X,Y, as in 2,-0.5");
        }
        return point;
    }

    private ScatteringPlan plan(Boundary shape, List<Point> points) {
        ScatteringPlan.Builder builder = ScatteringPlan.builder(shape, (int) elements, step)
                .damping(damping)
                .probes(points)
                .method(method)
                .tolerance(tolerance)
                .horizon(steps)
                .distanceClasses(
                        classes.stream().mapToDouble(Double::doubleValue).toArray());
        try {
            return builder.build();
        } catch (IllegalArgumentException refusal) {
            throw Failure.data(String.valueOf(refusal.getMessage()).replace("with -Xmx", "with JAVA_OPTS=-Xmx..."));
        }
    }

    /** The indices of the steps to draw. */
    private long[] frames() {
        return (plotTimes.isEmpty()
                        ? IntStream.range(0, 6).mapToLong(halvings -> Math.max(1, steps >> halvings))
                        : plotTimes.stream().mapToLong(time -> Math.round(time / step)))
                .map(count -> count - 1)
                .sorted()
                .distinct()
                .toArray();
    }

    private double watched(double value) {
        peak = Math.max(peak, Math.abs(value));
        return value;
    }

    private void warnOfJump(BoundaryData data, List<Element> mesh) {
        double start = mesh.stream()
                .map(Element::midpoint)
                .mapToDouble(point -> Math.abs(data.at(0, point.x(), point.y())))
                .filter(value -> !Double.isNaN(value))
                .max()
                .orElse(0);
        if (start > JUMP * peak) {
            console.warn(String.format(
                    Locale.ROOT,
                    "the data is already %.3g at t = 0, where the field is at rest; the jump costs accuracy near its "
                            + "fronts, so let the data rise smoothly from 0",
                    start));
        }
    }

    private List<String> header(List<Point> points, List<Element> mesh) {
        List<String> names = new ArrayList<>(List.of("time"));
        points.forEach(point -> names.add(name("u", point)));
        if (density) {
            mesh.forEach(element -> names.add(name("density", element.midpoint())));
        }
        return names;
    }

    private static String name(String quantity, Point point) {
        return quantity + "(" + ScatterPicture.brief(point.x(), 10) + " " + ScatterPicture.brief(point.y(), 10) + ")";
    }

    private void write(TableWriter table, Wave wave) {
        table.number(time(wave.index() + 1));
        Arrays.stream(wave.field()).forEach(table::number);
        if (density) {
            Arrays.stream(wave.density()).forEach(table::number);
        }
        table.endRow();
        table.flush();
    }

    /** In decimal, so that three steps of 0.1 are 0.3. */
    private double time(long count) {
        return BigDecimal.valueOf(step).multiply(BigDecimal.valueOf(count)).doubleValue();
    }
}
