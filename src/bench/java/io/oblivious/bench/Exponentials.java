package io.oblivious.bench;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/**
 * A flat sum of 96 real exponentials for a held input. The rates come from the trapezoidal rule on
 * 1 / sqrt(π t) = ∫ exp(−a t) / (π sqrt(a)) da, and serve 1 to 10^9 steps.
 */
class Exponentials implements Rival {
    private static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED;
    private static final int LANES = SPECIES.length();
    private static final int TERMS = 96;
    private static final double NEWEST = 2 / Math.sqrt(Math.PI);

    private static final double[] DECAY = new double[TERMS];
    private static final double[] WEIGHT = new double[TERMS];

    static {
        double spacing = 0.31;
        for (int k = 0; k < TERMS; k++) {
            // log a = u - exp(-u) - 22 thins out the rates that are too slow to tell apart.
            double u = -4 + spacing * k;
            double rate = Math.exp(u - Math.exp(-u) - 22);
            DECAY[k] = Math.exp(-rate);
            WEIGHT[k] = spacing * (1 + Math.exp(-u)) / (Math.PI * Math.sqrt(rate)) * DECAY[k] * -Math.expm1(-rate);
        }
    }

    final double[] state = new double[TERMS];

    /** The same sum a step at a time: a tight loop over the array, with the states in memory. */
    static final class OneByOne extends Exponentials {
        @Override
        public void process(double[] input, double[] output) {
            double[] states = state;
            for (int n = 0; n < output.length; n++) {
                DoubleVector x = DoubleVector.broadcast(SPECIES, input[n]);
                DoubleVector even = DoubleVector.zero(SPECIES);
                DoubleVector odd = even;
                for (int k = 0; k < TERMS; k += 2 * LANES) {
                    DoubleVector a = load(states, k, 0);
                    DoubleVector b = load(states, k, 1);
                    even = a.fma(load(WEIGHT, k, 0), even);
                    odd = b.fma(load(WEIGHT, k, 1), odd);
                    a.fma(load(DECAY, k, 0), x).intoArray(states, k);
                    b.fma(load(DECAY, k, 1), x).intoArray(states, k + LANES);
                }
                output[n] = even.add(odd).reduceLanes(VectorOperators.ADD) + NEWEST * input[n];
            }
        }
    }

    /** In bulk the states and their tables stay in registers, six vectors at a time. */
    @Override
    public void process(double[] input, double[] output) {
        for (int from = 0; from < output.length; from += 1024) {
            int to = Math.min(output.length, from + 1024);
            for (int n = from; n < to; n++) {
                output[n] = NEWEST * input[n];
            }
            for (int k = 0; k < TERMS; k += 6 * LANES) {
                addSix(k, input, output, from, to);
            }
        }
    }

    private void addSix(int k, double[] input, double[] output, int from, int to) {
        DoubleVector y0 = load(state, k, 0), d0 = load(DECAY, k, 0), w0 = load(WEIGHT, k, 0);
        DoubleVector y1 = load(state, k, 1), d1 = load(DECAY, k, 1), w1 = load(WEIGHT, k, 1);
        DoubleVector y2 = load(state, k, 2), d2 = load(DECAY, k, 2), w2 = load(WEIGHT, k, 2);
        DoubleVector y3 = load(state, k, 3), d3 = load(DECAY, k, 3), w3 = load(WEIGHT, k, 3);
        DoubleVector y4 = load(state, k, 4), d4 = load(DECAY, k, 4), w4 = load(WEIGHT, k, 4);
        DoubleVector y5 = load(state, k, 5), d5 = load(DECAY, k, 5), w5 = load(WEIGHT, k, 5);
        for (int n = from; n < to; n++) {
            DoubleVector x = DoubleVector.broadcast(SPECIES, input[n]);
            DoubleVector sum = y0.fma(w0, y1.fma(w1, y2.fma(w2, y3.fma(w3, y4.fma(w4, y5.mul(w5))))));
            output[n] += sum.reduceLanes(VectorOperators.ADD);
            y0 = y0.fma(d0, x);
            y1 = y1.fma(d1, x);
            y2 = y2.fma(d2, x);
            y3 = y3.fma(d3, x);
            y4 = y4.fma(d4, x);
            y5 = y5.fma(d5, x);
        }
        y0.intoArray(state, k);
        y1.intoArray(state, k + LANES);
        y2.intoArray(state, k + 2 * LANES);
        y3.intoArray(state, k + 3 * LANES);
        y4.intoArray(state, k + 4 * LANES);
        y5.intoArray(state, k + 5 * LANES);
    }

    private static DoubleVector load(double[] values, int at, int vector) {
        return DoubleVector.fromArray(SPECIES, values, at + vector * LANES);
    }

    @Override
    public long stateBytes() {
        return TERMS * Double.BYTES;
    }
}
