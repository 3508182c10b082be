package samples;

import io.oblivious.kernel.Kernels;
import io.oblivious.signal.Interpolation;
import io.oblivious.signal.Reading;
import io.oblivious.signal.Sensor;
import io.oblivious.signal.SignalPlan;
import io.oblivious.signal.StepFinder;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;

/** A short synthetic log with rounded times and an absent row, without Reactor. */
public final class OneSensor {
    private OneSensor() {}

    static List<Reading> run() {
        List<Reading> log = List.of(
                Reading.of(0, 1.0),
                Reading.of(0.333, 1.0),
                Reading.of(0.667, 1.0),
                Reading.of(1, 1.0),
                Reading.of(1.667, 1.0),
                Reading.of(2, 1.0));
        Interpolation interpolation = Interpolation.HOLD;

        StepFinder finder = new StepFinder(interpolation, ChronoUnit.SECONDS);
        log.forEach(finder::add);
        double step = finder.step().orElseThrow(); // 1/3, from 0, 0.333, 0.667, 1, 1.667, 2

        SignalPlan plan = SignalPlan.builder(Kernels.fractionalIntegral(0.5), interpolation)
                .nominalStep(step)
                .build();
        List<Reading> outputs = new ArrayList<>();

        Sensor sensor = plan.newSensor("probe");
        for (Reading reading : log) {
            sensor.accept(reading);
            for (Reading output = sensor.poll(); output != null; output = sensor.poll()) {
                outputs.add(output);
            }
        }
        sensor.finish();
        for (Reading output = sensor.poll(); output != null; output = sensor.poll()) {
            outputs.add(output);
        }
        return outputs;
    }

    public static void main(String[] args) {
        run().forEach(System.out::println);
    }
}
