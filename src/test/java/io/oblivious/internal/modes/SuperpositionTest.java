package io.oblivious.internal.modes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.oblivious.kernel.Kernel;
import io.oblivious.kernel.Kernels;
import java.util.List;
import org.hipparchus.complex.Complex;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The promise, against superposition, on pieces that jump and whose lengths run over eight decades. */
class SuperpositionTest {
    @ParameterizedTest
    @ValueSource(strings = {"s^-0.5", "s^1.5 + 1 + s^-1.5", "s^-4", "s^2", "wave2d(100) - exp(-7*s) / (1 + s)"})
    void eachKindOfModeIsWithinTheTolerance(String expression) {
        check(Kernels.parse(expression), 1e-9);
    }

    @Tag("slow")
    @ParameterizedTest
    @ValueSource(
            strings = {
                "fractional_integral(0.5)",
                "fractional_derivative(0.3)",
                "heat_flux(1500)",
                "slab_diffusion(0.1, 1e-4)",
                "sphere_diffusion(0.1, 1e-4)",
                "finite_line_source(0.075, 2, 1e-3, 150, 4)",
                "havriliak_negami(1, 10, 0.8, 0.6)",
                "warburg_open(1, 200)",
                "warburg_short(1, 200)",
                "wave2d(100)",
                "wave2d(100, 0.01)",
                "wave3d(100)",
                "wave3d(100, 0.01)",
                "lossy_line(3, 0.03, 1, 0.001, 1)",
                "diffusion(30, 1)",
                "line_source(0.1, 2, 1e-6)",
                "cylinder_source(0.1, 2, 1e-6)",
                "theis(300, 900, 1e-4)",
                "hantush(300, 900, 1e-4, 100)",
                "gamma_response(1, 2.5, 100)",
                "0.02 + zarc(0.01, 30, 0.8)",
                "s",
                "s^1.5",
                "s^2",
                "s^-1.5",
                "s^-2",
                "s^-4",
                "s^-3.5",
                "s^1.5 + 1 + s^-1.5",
                "s / (1 + 10*s)^2",
                "s^-0.5 - exp(-7*s) / (1 + s) + exp(-4000*s) * s^0.5"
            })
    void everyOutputIsWithinTheTolerance(String expression) {
        check(Kernels.parse(expression), 1e-4, 1e-9);
    }

    @Tag("slow")
    @ParameterizedTest
    @ValueSource(strings = {"s^-0.5", "s^0.5", "theis(300, 900, 1e-4)", "zarc(1, 30, 0.8)"})
    void theEndsOfTheRangeOfTolerancesHold(String expression) {
        check(Kernels.parse(expression), 1e-3, 1e-12);
    }

    private static void check(Kernel kernel, double... tolerances) {
        for (double tolerance : tolerances) {
            ModePlan plan = ModePlan.of(kernel, tolerance, TimeRange.DEFAULT);
            for (int degree : new int[] {0, 1, 3}) {
                List<double[]> pieces = Pieces.random(degree, 40, degree, 1e-3, 1e5);
                double[] outputs = Pieces.outputs(plan.start(), pieces);
                for (int count : new int[] {1, 2, 7, 23, 40}) {
                    List<double[]> past = pieces.subList(0, count);
                    assertThat(outputs[count - 1])
                            .as("piece %d of degree %d at %s", count, degree, tolerance)
                            .isCloseTo(PieceByPiece.output(kernel, past), within(tolerance * gain(kernel, past)));
                }
            }
        }
    }

    /** The largest |K(1/t)| from the last piece's length to the age, with the floor for a response still to come. */
    private static double gain(Kernel kernel, List<double[]> past) {
        double age = past.stream().mapToDouble(piece -> piece[0]).sum();
        double sum = 0;
        for (Kernel.Term term : kernel.terms()) {
            double gain = 0;
            boolean differentiates = term.undelayed().at(new Complex(1e12)).norm() > 1e2;
            double shortest = differentiates ? past.get(past.size() - 1)[0] : 1e-3;
            for (double time = shortest; time < 1e6 * age; time *= 2) {
                double size = term.undelayed().at(new Complex(1 / time)).norm();
                boolean steepPower = term.undelayed().at(new Complex(1e-12)).norm() > 1e13;
                gain = Math.max(gain, time <= age ? size : steepPower ? 0 : size * age / time);
            }
            sum += gain;
        }
        return sum;
    }
}
