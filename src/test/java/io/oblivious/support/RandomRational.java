package io.oblivious.support;

import io.oblivious.kernel.Kernel;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.hipparchus.complex.Complex;

/** A seeded, stable, rational kernel with K(0) = 1, and its weights from its partial fractions. */
public final class RandomRational implements Kernel {
    private final List<Complex> poles = new ArrayList<>();
    private final List<Double> zeros = new ArrayList<>();

    /**
     * Poles and zeros have sizes from 0.1 to 10. A third of the damping ratios are spread evenly from 0 to 1, a third
     * over their logarithm from 1e-4 to 1, and a third are 0.
     */
    public RandomRational(long seed, int order) {
        SplittableRandom random = new SplittableRandom(seed);
        while (poles.size() < order) {
            double size = Math.pow(10, random.nextDouble(-1, 1));
            if (poles.size() + 1 == order || random.nextInt(5) == 0) {
                poles.add(new Complex(-size));
            } else {
                double[] dampings = {random.nextDouble(), Math.pow(10, random.nextDouble(-4, 0)), 0};
                double damping = dampings[random.nextInt(3)];
                Complex pole = new Complex(-damping, Math.sqrt(1 - damping * damping)).multiply(size);
                poles.addAll(List.of(pole, pole.conjugate()));
            }
        }
        for (int left = random.nextInt(order); left > 0; left--) {
            zeros.add(Math.pow(10, random.nextDouble(-1, 1)) * (random.nextInt(4) == 0 ? 1 : -1));
        }
    }

    @Override
    public Complex at(Complex s) {
        return allBut(-1, s);
    }

    private Complex allBut(int skipped, Complex s) {
        Complex value = Complex.ONE;
        for (int k = 0; k < poles.size(); k++) {
            value = k < zeros.size() ? value.multiply(s.divide(-zeros.get(k)).add(1)) : value;
            value = value.multiply(poles.get(k).negate());
            value = k == skipped ? value : value.divide(s.subtract(poles.get(k)));
        }
        return value;
    }

    /** The weights for held input: the rise of the step response over each step. */
    public double[] heldWeights(double step, int count) {
        double[] weights = new double[count];
        for (int k = 0; k < poles.size(); k++) {
            Complex z = poles.get(k).multiply(step);
            Complex rise = z.divide(2).sinh().multiply(2).multiply(z.divide(2).exp());
            Complex first = allBut(k, poles.get(k))
                    .divide(poles.get(k))
                    .multiply(z.norm() < 1 ? rise : z.exp().subtract(1));
            for (int n = 0; n < count; n++) {
                weights[n] += first.multiply(z.multiply(n).exp()).getReal();
            }
        }
        return weights;
    }

    @Override
    public String toString() {
        return "poles " + poles + ", zeros " + zeros;
    }
}
