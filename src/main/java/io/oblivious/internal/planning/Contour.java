package io.oblivious.internal.planning;

import java.util.Arrays;
import org.hipparchus.complex.Complex;

/** The paper's quadrature for the weights, on one hyperbola: ω_n ≈ Re Σ_k factor_k r_k^n exp(−z_k delay) q_k. */
final class Contour {
    /** Powers of r are built up by products over this many lags at most, which bounds their rounding. */
    private static final int RUN = 16;

    private final Samples samples;
    private final Complex[] excess;
    private final Complex[][] rows;
    private final int stages;

    Contour(Samples samples, Scheme scheme) {
        this.samples = samples;
        this.stages = scheme.stages();
        this.excess = new Complex[nodes()];
        this.rows = new Complex[nodes()][];
        Arrays.setAll(excess, k -> scheme.excess(samples.nodes[k]));
        Arrays.setAll(rows, k -> scheme.row(samples.nodes[k]));
    }

    Hyperbola hyperbola() {
        return samples.hyperbola;
    }

    int nodes() {
        return samples.nodes.length;
    }

    /** r^steps at a node. */
    Complex power(int node, double steps) {
        return power(node, steps, 0);
    }

    private Complex power(int node, double steps, double delay) {
        Complex z = samples.nodes[node];
        double size = Math.exp((steps - delay) * z.getReal() + steps * excess[node].getReal());
        double phase = (steps - delay) * z.getImaginary() + steps * excess[node].getImaginary();
        return new Complex(size * Math.cos(phase), size * Math.sin(phase));
    }

    /** What a node's solution adds to the output, this many steps on. */
    Complex readout(int node, double lag) {
        return power(node, lag, samples.delay).multiply(samples.factors[node]);
    }

    /** The smooth function of the lag of which each stage's weight is a functional: see {@link Scheme#stageSeries}. */
    double profile(double lag) {
        double sum = 0;
        for (int k = 0; k < nodes(); k++) {
            sum += readout(k, lag).getReal();
        }
        return sum;
    }

    double[] weight(long lag) {
        double[] weight = new double[stages];
        addWeights(lag, 1, weight, 0);
        return weight;
    }

    /** For each stage, what a further factor's real parts at the nodes, and then its imaginary parts, add to a weight. */
    double[][] factors(double lag) {
        double[][] factors = new double[stages][2 * nodes()];
        for (int k = 0; k < nodes(); k++) {
            Complex readout = readout(k, lag);
            for (int stage = 0; stage < stages; stage++) {
                Complex factor = readout.multiply(rows[k][stage]);
                factors[stage][k] = factor.getReal();
                factors[stage][nodes() + k] = -factor.getImaginary();
            }
        }
        return factors;
    }

    /** Adds the weights of {@code count} lags to an array that has their stages side by side. */
    void addWeights(long firstLag, int count, double[] into, int at) {
        for (int k = 0; k < nodes(); k++) {
            if (samples.factors[k].isZero()) {
                continue;
            }
            Complex r = count > 1 ? power(k, 1) : Complex.ONE;
            for (int start = 0; start < count; start += RUN) {
                Complex readout = readout(k, (double) (firstLag + start));
                double re = readout.getReal();
                double im = readout.getImaginary();
                for (int n = start; n < Math.min(count, start + RUN); n++) {
                    for (int stage = 0; stage < stages; stage++) {
                        Complex q = rows[k][stage];
                        into[at + n * stages + stage] += re * q.getReal() - im * q.getImaginary();
                    }
                    double next = re * r.getReal() - im * r.getImaginary();
                    im = re * r.getImaginary() + im * r.getReal();
                    re = next;
                }
            }
        }
    }
}
