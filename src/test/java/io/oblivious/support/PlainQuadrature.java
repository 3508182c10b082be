package io.oblivious.support;

import io.oblivious.kernel.Kernel;
import io.oblivious.method.Method;
import java.util.ArrayList;
import java.util.List;
import org.hipparchus.complex.Complex;

/** A method with all of its history, and the gain that the tolerance refers to. It shares no code with the product. */
public final class PlainQuadrature {
    private static final class Part {
        int first;
        double[][] weights;
        double[] gain;
    }

    private final List<Part> parts = new ArrayList<>();
    private final int stages;
    private double leastGain;

    /** The quadrature for a run of {@code steps}, of which at most about 12,000 lie behind each front. */
    public PlainQuadrature(Kernel kernel, double step, Method method, int steps) {
        stages = method.stages();
        for (Kernel.Term term : kernel.terms()) {
            double delay = term.delay() / step;
            delay = Math.abs(delay - Math.rint(delay)) < 1e-15 * delay ? Math.rint(delay) : delay;
            Part part = new Part();
            // Backward Euler spreads a front most: as a Poisson distribution, of which nine deviations are left out.
            part.first = method.isExact() ? (int) delay : (int) Math.max(0, delay - 9 * Math.sqrt(delay) - 50);
            int count = steps - part.first;
            part.weights = method.isExact()
                    ? ProductWeights.of(term.undelayed(), delay, step, method, part.first, count)
                    : CircleWeights.of(term.undelayed(), delay, step, method, part.first, count);
            part.gain = new double[count];
            for (int n = 0; n < count; n++) {
                part.gain[n] = n == 0 ? 0 : part.gain[n - 1];
                for (double[] weights : part.weights) {
                    part.gain[n] += Math.abs(weights[n]);
                }
            }
            parts.add(part);
            leastGain += Math.max(
                    term.undelayed().at(new Complex(1 / step)).norm(),
                    term.undelayed().at(new Complex(1 / (256 * step))).norm());
        }
    }

    /** A Runge-Kutta method's weights [output stage][input stage][lag], for a kernel with short delays. */
    public static double[][][] stageWeights(Kernel kernel, double step, Method method, int steps) {
        int stages = method.stages();
        double[][][] sum = new double[stages][stages][steps];
        for (Kernel.Term term : kernel.terms()) {
            double[][] weights =
                    CircleWeights.of(term.undelayed(), term.delay() / step, step, method, 0, steps, stages);
            for (int k = 0; k < weights.length; k++) {
                for (int lag = 0; lag < steps; lag++) {
                    sum[k / stages][k % stages][lag] += weights[k][lag];
                }
            }
        }
        return sum;
    }

    /** Output number {@code index}, for an input with its stages side by side. */
    public double output(double[] input, int index) {
        double sum = 0;
        for (Part part : parts) {
            for (int stage = 0; stage < stages; stage++) {
                double[] weights = part.weights[stage];
                int last = index - part.first;
                for (int j = 0; j <= last; j++) {
                    sum += weights[last - j] * input[j * stages + stage];
                }
            }
        }
        return sum;
    }

    /** The sum of the weights' sizes so far, and no less than the first level's floor; later floors are not used. */
    public double gain(int index) {
        return Math.max(
                leastGain,
                parts.stream()
                        .mapToDouble(part -> index < part.first ? 0 : part.gain[index - part.first])
                        .sum());
    }
}
