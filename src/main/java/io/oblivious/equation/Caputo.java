package io.oblivious.equation;

import io.oblivious.kernel.Kernel;
import io.oblivious.kernel.Kernels;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Turns D^α u = F(t, u) into the Volterra equation u = f + s^−α F(t, u), where f is the Taylor polynomial of the
 * initial values.
 */
final class Caputo {
    private final double[] orders;

    /** The vectors u(0), u′(0) and so on. */
    private final double[][] initial;

    /** Copies the orders and the initial values, or refuses them. */
    Caputo(double[] orders, double[][] initial) {
        this.orders = orders.clone();
        this.initial = Arrays.stream(initial).map(double[]::clone).toArray(double[][]::new);
        Arrays.stream(this.orders).forEach(Caputo::requireOrder);
        Arrays.stream(this.orders).max().ifPresent(highest -> requireCount(highest, initial.length));
        for (int derivative = 0; derivative < initial.length; derivative++) {
            requireValues(derivative);
        }
    }

    /** The system whose unknowns all have one order. */
    static Caputo ofOneOrder(double order, double[][] initial) {
        requireOrder(order);
        requireCount(order, initial.length);
        double[] orders = new double[initial[0].length];
        Arrays.fill(orders, order);
        return new Caputo(orders, initial);
    }

    private static void requireOrder(double order) {
        if (!(order > 0 && Double.isFinite(order))) {
            throw new IllegalArgumentException("the order is " + order + "; it must be finite and over 0");
        }
    }

    private static void requireCount(double order, int count) {
        if (count != Math.ceil(order)) {
            throw new IllegalArgumentException("an equation of order " + order + " takes " + (long) Math.ceil(order)
                    + " initial values, but has " + count + "; give u(0), and each derivative below the order");
        }
    }

    private void requireValues(int derivative) {
        double[] values = initial[derivative];
        if (values.length != orders.length || !Arrays.stream(values).allMatch(Double::isFinite)) {
            throw new IllegalArgumentException("the initial values " + Arrays.toString(values) + " must be "
                    + orders.length + " finite numbers, one for each unknown");
        }
        for (int i = 0; i < values.length; i++) {
            if (derivative >= orders[i] && values[i] != 0) {
                throw new IllegalArgumentException("unknown " + i + " has the order " + orders[i]
                        + ", so its derivative " + derivative + " cannot be set to " + values[i]
                        + " at the start; give 0 in its place");
            }
        }
    }

    /** s^−α for each unknown. Equal orders get the same instance, so that they are planned once. */
    List<Kernel> kernels() {
        Map<Double, Kernel> kernels = new HashMap<>();
        return Arrays.stream(orders)
                .mapToObj(order -> kernels.computeIfAbsent(order, Kernels::fractionalIntegral))
                .toList();
    }

    /** f(t). */
    double[] forcing(double time) {
        double[] sum = new double[orders.length];
        for (int k = initial.length - 1; k >= 0; k--) {
            for (int i = 0; i < sum.length; i++) {
                sum[i] = initial[k][i] + sum[i] * time / (k + 1);
            }
        }
        return sum;
    }
}
