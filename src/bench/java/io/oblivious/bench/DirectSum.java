package io.oblivious.bench;

import java.util.Arrays;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/** Each output as one dot product with all of the history, on the Vector API. */
final class DirectSum implements Rival {
    private static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED;
    private static final int LANES = SPECIES.length();

    private final double[] reversed;
    private final double[] history;
    private int length;

    /** A stream for the weights that {@link #reversed} has arranged. */
    DirectSum(double[] reversed) {
        this.reversed = reversed;
        this.history = new double[reversed.length];
    }

    /** The weights in the order of the inputs that they meet at the last step. */
    static double[] reversed(double[][] weights) {
        int stages = weights.length;
        int lags = weights[0].length;
        double[] reversed = new double[lags * stages];
        Arrays.setAll(reversed, i -> weights[i % stages][lags - 1 - i / stages]);
        return reversed;
    }

    @Override
    public void process(double[] input, double[] output) {
        System.arraycopy(input, 0, history, length, input.length);
        for (int n = 0; n < output.length; n++) {
            length += input.length / output.length;
            output[n] = dot(reversed.length - length);
        }
    }

    private double dot(int shift) {
        DoubleVector a = DoubleVector.zero(SPECIES);
        DoubleVector b = a;
        DoubleVector c = a;
        DoubleVector d = a;
        int i = 0;
        for (; i <= length - 4 * LANES; i += 4 * LANES) {
            a = product(i, shift, a);
            b = product(i + LANES, shift, b);
            c = product(i + 2 * LANES, shift, c);
            d = product(i + 3 * LANES, shift, d);
        }
        double sum = a.add(b).add(c.add(d)).reduceLanes(VectorOperators.ADD);
        for (; i < length; i++) {
            sum += history[i] * reversed[shift + i];
        }
        return sum;
    }

    private DoubleVector product(int i, int shift, DoubleVector sum) {
        return DoubleVector.fromArray(SPECIES, history, i)
                .fma(DoubleVector.fromArray(SPECIES, reversed, shift + i), sum);
    }

    @Override
    public long stateBytes() {
        return (long) history.length * Double.BYTES;
    }
}
