package io.oblivious.internal.contour;

import io.oblivious.internal.scheme.Scheme;
import java.util.Arrays;
import org.hipparchus.complex.Complex;

/** The paper's quadrature for the weights, on one hyperbola: ω_n ≈ Re Σ_k factor_k r_k^n exp(−z_k delay) q_k. */
public final class Contour {
    /** Powers of r are built up by products over this many lags at most, which bounds their rounding. */
    private static final int RUN = 16;

    private final KernelSamples samples;
    private final Complex[] excess;
    private final Complex[][] rows;
    private final int stages;

    /** The quadrature on these samples of a kernel. */
    public Contour(KernelSamples samples, Scheme scheme) {
        this.samples = samples;
        this.stages = scheme.stages();
        this.excess = new Complex[nodes()];
        this.rows = new Complex[nodes()][];
        Arrays.setAll(excess, k -> scheme.excess(samples.nodes[k]));
        Arrays.setAll(rows, k -> scheme.row(samples.nodes[k]));
    }

    /** The hyperbola that the nodes lie on. */
    public Hyperbola hyperbola() {
        return samples.hyperbola();
    }

    /** The number of nodes. */
    public int nodes() {
        return samples.nodes.length;
    }

    /** r^steps at a node. */
    public Complex power(int node, double steps) {
        return power(node, steps, 0);
    }

    private Complex power(int node, double steps, double delay) {
        Complex z = samples.nodes[node];
        double size = Math.exp((steps - delay) * z.getReal() + steps * excess[node].getReal());
        double phase = (steps - delay) * z.getImaginary() + steps * excess[node].getImaginary();
        return new Complex(size * Math.cos(phase), size * Math.sin(phase));
    }

    /** What a node's solution adds to the output, this many steps on. */
    public Complex readout(int node, double lag) {
        return power(node, lag, samples.delay).multiply(samples.factors[node]);
    }

    /** The sum without q: a smooth function of the lag, from which {@link Scheme#stageSeries} gives the weights. */
    public double profile(double lag) {
        double sum = 0;
        for (int k = 0; k < nodes(); k++) {
            sum += readout(k, lag).getReal();
        }
        return sum;
    }

    /** The weight of a lag, with an entry for each stage. */
    public double[] weight(long lag) {
        double[] weight = new double[stages];
        addWeights(lag, 1, weight, 0);
        return weight;
    }

    /** The terms of {@link #profile}, in the form that {@link #factors} has for one stage. */
    public double[] profileFactors(double lag) {
        double[] factors = new double[2 * nodes()];
        for (int k = 0; k < nodes(); k++) {
            Complex readout = readout(k, lag);
            factors[k] = readout.getReal();
            factors[nodes() + k] = -readout.getImaginary();
        }
        return factors;
    }

    /**
     * For a matrix kernel, whose entries are not in the samples. An entry's weight for a stage is the dot product of
     * that stage's factors with the entry's real parts at the nodes, followed by its imaginary parts.
     */
    public double[][] factors(double lag) {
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
    public void addWeights(long firstLag, int count, double[] into, int at) {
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
