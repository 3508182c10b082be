package io.oblivious.bench;

import java.util.Collection;
import java.util.HashMap;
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

/** Runs JMH, and keeps each benchmark's median iteration, in ns, under its method's name and its parameter. */
final class Timings {
    /** One pass over a file is long enough. What allocates is slow until it has touched all of the young heap once. */
    private static final Map<String, Integer> WARM_UPS = Map.of("Commands", 1, "Pipelines", 12, "Runs.whole", 3);

    private static int logs;

    private final Map<String, Double> times = new HashMap<>();

    /** Runs the benchmarks whose names start so. Several forks even out the JIT's choices and the arrays' alignment. */
    void run(String name, int forks, Collection<?> cases) throws RunnerException {
        System.err.println("measuring " + name);
        ChainedOptionsBuilder options = new OptionsBuilder()
                .include(Pattern.quote(getClass().getPackageName() + "." + name))
                .mode(Mode.AverageTime)
                .timeUnit(TimeUnit.NANOSECONDS)
                .forks(forks)
                .warmupIterations(WARM_UPS.getOrDefault(name, 4))
                .warmupTime(TimeValue.milliseconds(500))
                .measurementIterations(forks == 1 ? 7 : 3)
                .measurementTime(TimeValue.milliseconds(300))
                .shouldFailOnError(true)
                .output("target/benchmark/jmh-" + logs++ + ".txt");
        if (!cases.isEmpty()) {
            options.param("what", cases.stream().map(Object::toString).toArray(String[]::new));
        }
        for (RunResult result : new Runner(options.build()).run()) {
            BenchmarkParams params = result.getParams();
            String method = params.getBenchmark().replaceAll(".*\\.", "");
            String key = params.getParam("what") == null ? method : method + " " + params.getParam("what");
            times.put(key, result.getPrimaryResult().getStatistics().getPercentile(50));
        }
    }

    double of(String key) {
        return Objects.requireNonNull(times.get(key), key);
    }

    /** The time per step of a whole run. */
    double perStep(Runs.Case run) {
        return of("whole " + run) / run.steps();
    }
}
