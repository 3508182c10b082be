package io.oblivious.signal;

import io.oblivious.ConvolutionPlan;
import io.oblivious.kernel.Kernels;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.DoubleUnaryOperator;
import java.util.logging.Logger;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Plans, readings and runs for the tests of this package. */
final class Signals {
    private static final Map<List<?>, ConvolutionPlan> PLANS = new ConcurrentHashMap<>();

    /** Held here, since a logger that no one holds forgets its settings. */
    static final Logger LOGGER = Logger.getLogger(SignalOperator.class.getName());

    static {
        LOGGER.setUseParentHandlers(false);
    }

    private Signals() {}

    static ConvolutionPlan convolution(String kernel, double step, Interpolation interpolation) {
        return PLANS.computeIfAbsent(
                List.of(kernel, step, interpolation.exactMethod().toString()),
                key -> ConvolutionPlan.builder(Kernels.parse(kernel), step)
                        .method(interpolation.exactMethod())
                        .build());
    }

    static SignalPlan.Builder exactly(String kernel, double step, Interpolation interpolation) {
        return SignalPlan.builder(convolution(kernel, step, interpolation), interpolation);
    }

    /** The half integral, with steps of 1. */
    static SignalPlan.Builder half(Interpolation interpolation) {
        return exactly("s^-0.5", 1, interpolation);
    }

    /** A plan without a step. */
    static SignalPlan.Builder anyTime(String kernel, Interpolation interpolation) {
        return SignalPlan.builder(Kernels.parse(kernel), interpolation);
    }

    /** Readings of noise from time 0 on, whose intervals are spread over the logarithm between two lengths. */
    static List<Reading> uneven(long seed, int count, double shortest, double longest) {
        SplittableRandom random = new SplittableRandom(seed);
        List<Reading> readings = new ArrayList<>();
        for (double time = 0; readings.size() < count; ) {
            readings.add(Reading.of(time, random.nextDouble(-1, 1)));
            // Binary fractions, so that every interval is exact, however a test takes it.
            double interval = Math.exp(random.nextDouble(Math.log(shortest), Math.log(longest)));
            time += Math.scalb(Math.ceil(Math.scalb(interval, 14)), -14);
        }
        return readings;
    }

    /** Readings from times and values in turn. */
    static List<Reading> pairs(double... numbers) {
        return IntStream.range(0, numbers.length / 2)
                .mapToObj(i -> Reading.of(numbers[2 * i], numbers[2 * i + 1]))
                .toList();
    }

    /** What is logged while something runs. */
    static List<String> warningsOf(Runnable action) {
        List<String> warnings = new ArrayList<>();
        LOGGER.setFilter(entry -> !warnings.add(entry.getMessage()));
        try {
            action.run();
        } finally {
            LOGGER.setFilter(null);
        }
        return warnings;
    }

    /** The half integral of 1. */
    static double halfIntegral(double time) {
        return 2 * Math.sqrt(time / Math.PI);
    }

    static List<Reading> at(DoubleUnaryOperator signal, double... times) {
        return DoubleStream.of(times)
                .mapToObj(time -> Reading.of(time, signal.applyAsDouble(time)))
                .toList();
    }

    /** Readings at 0, h, ..., steps × h. */
    static List<Reading> evenly(DoubleUnaryOperator signal, double step, int steps) {
        return at(
                signal,
                IntStream.rangeClosed(0, steps).mapToDouble(n -> n * step).toArray());
    }

    static List<Reading> run(SignalPlan.Builder plan, List<Reading> readings) {
        return run(plan.build(), readings);
    }

    static List<Reading> run(SignalPlan plan, List<Reading> readings) {
        Sensor sensor = plan.newSensor("");
        List<Reading> outputs = feed(sensor, readings);
        sensor.finish();
        outputs.addAll(drain(sensor));
        return outputs;
    }

    static List<Reading> feed(Sensor sensor, List<Reading> readings) {
        List<Reading> outputs = new ArrayList<>();
        for (Reading reading : readings) {
            sensor.accept(reading);
            outputs.addAll(drain(sensor));
        }
        return outputs;
    }

    static List<Reading> drain(Sensor sensor) {
        List<Reading> outputs = new ArrayList<>();
        for (Reading output = sensor.poll(); output != null; output = sensor.poll()) {
            outputs.add(output);
        }
        return outputs;
    }

    static double[] values(List<Reading> readings) {
        return readings.stream().mapToDouble(Reading::value).toArray();
    }

    static double last(List<Reading> readings) {
        return readings.get(readings.size() - 1).value();
    }
}
