package io.oblivious.equation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import io.oblivious.ConvolutionPlan;
import io.oblivious.signal.Interpolation;
import io.oblivious.signal.Reading;
import io.oblivious.signal.Sensor;
import io.oblivious.signal.SensorSnapshot;
import io.oblivious.signal.SignalPlan;
import io.oblivious.support.Streams;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DeconvolutionTest {
    private static ConvolutionPlan plan(String kernel, String method) {
        return Streams.builder(kernel, 1, method).horizon(1 << 18).build();
    }

    private static SignalPlan inverse(ConvolutionPlan plan, Interpolation interpolation) {
        return LinearEquation.ofReadings(plan, interpolation).build();
    }

    /** The outputs for values at the times from {@code first} on; a NaN stands for a row that is absent. */
    private static double[] feed(Sensor sensor, int first, double... values) {
        DoubleStream.Builder outputs = DoubleStream.builder();
        for (int i = 0; i < values.length; i++) {
            if (!Double.isNaN(values[i])) {
                sensor.accept(Reading.of(first + i, values[i]));
            }
            for (Reading output = sensor.poll(); output != null; output = sensor.poll()) {
                outputs.add(output.value());
            }
        }
        return outputs.build().toArray();
    }

    private static double[] roundTrip(String kernel, Interpolation interpolation, double[] signal) {
        ConvolutionPlan plan = plan(kernel, interpolation.exactMethod().name());
        double[] response = feed(SignalPlan.builder(plan, interpolation).build().newSensor(""), 0, signal);
        return feed(inverse(plan, interpolation).newSensor(""), 0, response);
    }

    private static double distance(double[] a, double[] b) {
        assertThat(a).hasSameSizeAs(b);
        return Vectors.distance(new double[][] {a}, new double[][] {b});
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "s^-0.5 | 200000",
                "1/(1+10*s) | 5000",
                "theis(distance=1, transmissivity=500, storativity=1e-4) | 5000",
                "1/(1+s) + 0.3*exp(-2000.5*s)/(2+s) | 9000"
            })
    void deconvolvingUndoesConvolvingARandomHeldSignal(String kernel, int steps) {
        double[] signal = Streams.random(7, steps);
        assertThat(distance(roundTrip(kernel, Interpolation.HOLD_BACKWARD, signal), signal))
                .isLessThan(1e-8);
    }

    @Test
    void aValueThatIsHeldForwardComesBackOneRowLater() {
        assertThat(roundTrip("s^-0.5", Interpolation.HOLD, new double[] {3, -1, 4, 1}))
                .containsExactly(new double[] {0, 3, -1, 4}, within(1e-12));
    }

    @Test
    void aLinearSignalComesBackIfItsStartIsDeterminedOrLevel() {
        double[] signal = Streams.random(8, 3000);
        assertThat(distance(roundTrip("2 + s^-0.5", Interpolation.LINEAR, signal), signal))
                .isLessThan(1e-8);
        signal[0] = signal[1];
        double[] solution = roundTrip("s^-0.5", Interpolation.LINEAR, signal);
        signal[0] = 0;
        assertThat(distance(solution, signal)).isLessThan(1e-8);
    }

    @Test
    void aGapIsBridgedByALineAndNotByAJump() {
        Sensor rates = inverse(plan("1/s", "exact-constant"), Interpolation.HOLD_BACKWARD)
                .newSensor("");
        assertThat(feed(rates, 0, 2, 4, Double.NaN, Double.NaN, 13))
                .containsExactly(new double[] {2, 2, 3}, within(1e-12));
    }

    @ParameterizedTest
    @CsvSource({"hold, exact-constant", "linear, exact-linear", "cubic, radau-iia-2"})
    void aSensorGoesOnFromItsSnapshotOrCopyWithTheSameBits(String interpolation, String method) {
        SignalPlan inverse = inverse(plan("s^-0.5", method), Interpolation.named(interpolation));
        double[] data = Streams.random(9, 700);
        for (int cut : new int[] {1, 2, 300}) {
            Sensor sensor = inverse.newSensor("well");
            feed(sensor, 0, Arrays.copyOf(data, cut));
            Sensor resumed =
                    inverse.resume(SensorSnapshot.fromBytes(sensor.snapshot().toBytes()));
            Sensor copy = sensor.copy();
            double[] rest = Arrays.copyOfRange(data, cut, data.length);
            assertThat(feed(sensor, cut, rest))
                    .isEqualTo(feed(resumed, cut, rest))
                    .isEqualTo(feed(copy, cut, rest));
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "s^-0.5 | cubic | exact-cubic | use the method radau-iia-3",
                "s^-0.5 | hold | radau-iia-3 | use the method exact-constant",
                "s^-0.5 | linear | exact-constant | use the method exact-linear",
                "1/s | linear | exact-linear | swing from step to step",
                "1/(1+100*s) | linear | exact-linear | use a held interpolation",
                "(1-exp(-5*s))/s | linear | exact-linear | swing from step to step",
                "s | hold | exact-constant | W0 is singular",
                "s^2 | linear | exact-linear | W0 is singular",
                "s^-2.5 | hold | exact-constant | marching is unstable",
                "line_source(radius=0.2, conductivity=2, diffusivity=1e-6) | linear | exact-linear | is ill-posed",
                "line_source(radius=0.2, conductivity=2, diffusivity=1e-6) | hold | exact-constant | is ill-posed"
            })
    void anInversionThatWouldNotConvergeIsRefusedWithItsCure(
            String kernel, String interpolation, String method, String cure) {
        ConvolutionPlan plan = plan(kernel, method);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> inverse(plan, Interpolation.named(interpolation)))
                .withMessageContaining(cure);
    }
}
