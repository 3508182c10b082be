package io.oblivious.internal.simd;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/** The modes' routines on the Vector API. No other class may name this one: see {@link BestRoutines}. */
final class VectorModeRoutines implements ModeRoutines {
    private static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED;
    private static final int LANES = SPECIES.length();

    private VectorModeRoutines() {}

    /** Where vectors are emulated, they are far slower than plain loops. */
    static ModeRoutines ifFaster() {
        return LANES >= 2 && LANES <= BLOCK ? new VectorModeRoutines() : PlainModeRoutines.INSTANCE;
    }

    @Override
    public void factors(double[] rates, int count, double length, int degree, double[] table) {
        double large = ModeSeries.large(degree);
        for (int first = 0; first < count; first += BLOCK) {
            int terms = ModeSeries.terms(Math.min(large, rates[first + BLOCK - 1] * length));
            for (int k = first, at = first * (degree + 2); k < first + BLOCK; k += LANES, at += LANES) {
                boolean anySmall = rates[k] * length < large;
                if (anySmall) {
                    goDown(rates, k, length, terms, degree, table, at);
                }
                if (rates[k + LANES - 1] * length >= large) {
                    goUp(rates, k, length, degree, table, at, anySmall ? -large : 0);
                }
            }
        }
    }

    private static void goDown(double[] rates, int k, double length, int terms, int degree, double[] table, int at) {
        double[] taylor = ModeSeries.TAYLOR[Math.max(0, degree)];
        DoubleVector z = DoubleVector.fromArray(SPECIES, rates, k).mul(-length);
        DoubleVector psi = DoubleVector.broadcast(SPECIES, taylor[terms - 1]);
        for (int j = terms - 2; j >= 0; j--) {
            psi = psi.mul(z).add(taylor[j]);
        }
        for (int j = degree; j > 0; j--) {
            psi.intoArray(table, at + (j + 1) * BLOCK);
            psi = psi.mul(z).add(1.0).mul(ModeSeries.RECIPROCALS[j]);
        }
        // With the degree −1 there is no row for ψ_0, and the next line overwrites it.
        psi.intoArray(table, degree < 0 ? at : at + BLOCK);
        psi.mul(z).intoArray(table, at);
    }

    /** Fills the lanes whose z is at most {@code limit}. */
    private static void goUp(double[] rates, int k, double length, int degree, double[] table, int at, double limit) {
        double[] taylor = ModeSeries.TAYLOR[0];
        DoubleVector z = DoubleVector.fromArray(SPECIES, rates, k).mul(-length);
        VectorMask<Double> mine = z.compare(VectorOperators.LE, limit);
        DoubleVector small = z.max(ModeSeries.LOWEST).mul(ModeSeries.SHRINK);
        DoubleVector row = DoubleVector.broadcast(SPECIES, taylor[ModeSeries.EXPONENTIAL_TERMS - 1]);
        for (int j = ModeSeries.EXPONENTIAL_TERMS - 2; j >= 0; j--) {
            row = row.mul(small).add(taylor[j]);
        }
        row = row.mul(small);
        for (int i = 0; i < ModeSeries.HALVINGS; i++) {
            row = row.mul(row.add(2.0));
        }
        DoubleVector.fromArray(SPECIES, table, at).blend(row, mine).intoArray(table, at);
        DoubleVector inverse = DoubleVector.broadcast(SPECIES, 1.0).div(z);
        for (int j = 0, to = at + BLOCK; j <= degree; j++, to += BLOCK) {
            row = row.mul(inverse);
            DoubleVector.fromArray(SPECIES, table, to).blend(row, mine).intoArray(table, to);
            row = row.mul(j + 1.0).sub(1.0);
        }
    }

    @Override
    public double advance(
            double[] states, int count, double jump, double[] input, int degree, double[] table, double[] weights) {
        double sum = 0;
        for (int lane = 0; lane < BLOCK; lane += LANES) {
            DoubleVector sums = DoubleVector.zero(SPECIES);
            for (int k = lane, at = lane; k < count; k += BLOCK, at += (degree + 2) * BLOCK) {
                DoubleVector state = DoubleVector.fromArray(SPECIES, states, k).add(jump);
                DoubleVector change = DoubleVector.fromArray(SPECIES, table, at).mul(state);
                for (int j = 0; j <= degree; j++) {
                    change = change.add(DoubleVector.fromArray(SPECIES, table, at + (j + 1) * BLOCK).mul(input[j]));
                }
                state = state.add(change);
                state.intoArray(states, k);
                sums = sums.add(state.mul(DoubleVector.fromArray(SPECIES, weights, k)));
            }
            sums.intoArray(input, MAX_DEGREE + 1 + lane);
        }
        return ModeSeries.sumOfLanes(input);
    }
}
