package io.oblivious.kernel;

import io.oblivious.ConvolutionPlan;
import io.oblivious.method.Method;
import io.oblivious.signal.Interpolation;
import io.oblivious.signal.Reading;
import io.oblivious.signal.Sensor;
import io.oblivious.signal.SignalPlan;
import io.oblivious.support.Streams;

/** The two engines, each given an input that is held over even steps. Output n is that at the end of step n. */
enum Engines {
    GRID {
        @Override
        double[] outputs(Kernel kernel, double step, double[] input) {
            return Streams.run(
                    ConvolutionPlan.builder(kernel, step)
                            .method(Method.exactConstant())
                            .build(),
                    input);
        }
    },
    MODES {
        @Override
        double[] outputs(Kernel kernel, double step, double[] input) {
            Sensor sensor = SignalPlan.builder(kernel, Interpolation.HOLD_BACKWARD)
                    .start(0)
                    .build()
                    .newSensor("");
            double[] output = new double[input.length];
            for (int n = 0; n < input.length; n++) {
                sensor.accept(Reading.of((n + 1) * step, input[n]));
                for (Reading row = sensor.poll(); row != null; row = sensor.poll()) {
                    output[n] = row.value();
                }
            }
            return output;
        }
    };

    abstract double[] outputs(Kernel kernel, double step, double[] input);
}
