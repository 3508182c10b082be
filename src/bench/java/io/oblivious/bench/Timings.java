package io.oblivious.bench;

import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.infra.BenchmarkParams;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;

/** Runs JMH, and keeps each benchmark's median iteration, in ns, under its method's name and its parameters. */
final class Timings {
    private static final String LOG = "target/benchmark/jmh-%d.txt";

    /**
     * One pass over a file is long enough. The JIT needs seconds for the planner, and a pipeline is slow until it has
     * touched all of the young heap once.
     */
    private static final Map<String, Integer> WARM_UPS = Map.of("Commands", 1, "Plans", 10, "Pipelines", 12);

    private final Map<String, Double> times = new HashMap<>();

    /** Runs the benchmarks whose names start so. Several forks even out the JIT's choices and the arrays' alignment. */
    void run(String name, int forks, Collection<?> cases) throws RunnerException {
        System.err.println("measuring " + name);
        ChainedOptionsBuilder options = new OptionsBuilder()
                .include(Pattern.quote(getClass().getPackageName() + "." + name))
                .mode(Mode.AverageTime)
                .timeUnit(TimeUnit.NANOSECONDS)
                .forks(forks)
                .warmupIterations(WARM_UPS.getOrDefault(name, 3))
                .warmupTime(TimeValue.milliseconds(500))
                .measurementIterations(3)
                .measurementTime(TimeValue.milliseconds(300))
                .shouldFailOnError(true)
                .output(LOG.formatted(times.size()));
        if (!cases.isEmpty()) {
            options.param("what", cases.stream().map(Object::toString).toArray(String[]::new));
        }
        for (RunResult result : new Runner(options.build()).run()) {
            BenchmarkParams params = result.getParams();
            StringBuilder key = new StringBuilder(params.getBenchmark().replaceAll(".*\\.", ""));
            for (String parameter : List.of("way", "what")) {
                key.append(params.getParam(parameter) == null ? "" : " " + params.getParam(parameter));
            }
            times.put(key.toString(), result.getPrimaryResult().getStatistics().getPercentile(50));
        }
    }

    double of(String key) {
        return Objects.requireNonNull(times.get(key), key);
    }

    /** The time per step of a whole run. */
    double perStep(Runs.Case run) {
        return of("whole " + run) / run.steps();
    }

    /** The times of all the benchmarks whose keys start so, in ascending order. */
    double[] all(String prefix) {
        return times.keySet().stream()
                .filter(key -> key.startsWith(prefix))
                .mapToDouble(this::of)
                .sorted()
                .toArray();
    }
}
