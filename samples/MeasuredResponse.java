package samples;

import io.oblivious.kernel.Kernel;
import io.oblivious.kernel.Kernels;
import io.oblivious.kernel.MeasuredKernel;
import io.oblivious.signal.Interpolation;
import io.oblivious.signal.Reading;
import io.oblivious.signal.Sensor;
import io.oblivious.signal.SignalPlan;
import java.util.Locale;
import java.util.Map;

/** A heater's temperature, from a synthetic table of its response to 1 W and a formula for the thermometer. */
public final class MeasuredResponse {
    private MeasuredResponse() {}

    /** The misfit, and the thermometer's rise after a minute at 50 W. */
    static String run() {
        double[] seconds = {1, 2, 3, 5, 7, 10, 20, 30, 50, 70, 100, 200, 300, 500};
        double[] kelvins = {0.154, 0.265, 0.345, 0.452, 0.521, 0.591, 0.748, 0.86, 1.008, 1.092, 1.154, 1.197, 1.2, 1.2
        };
        MeasuredKernel heater = MeasuredKernel.fromStepResponse(seconds, kelvins);
        Kernel seen = Kernels.parse("heater / (1 + lag*s)", Map.of("lag", 4.0), Map.of("heater", heater));

        Sensor sensor = SignalPlan.builder(seen, Interpolation.HOLD).build().newSensor("");
        sensor.accept(Reading.of(0, 50));
        sensor.poll();
        double rise = sensor.outputAt(60).value();
        return String.format(Locale.ROOT, "misfit %.0e, rise %.1f K", heater.misfit(), rise);
    }

    public static void main(String[] args) {
        System.out.println(run());
    }
}
