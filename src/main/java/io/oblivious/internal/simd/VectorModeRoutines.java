package io.oblivious.internal.simd;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/** The modes' routines on the Vector API. No other class may name this one: see {@link Forms}. */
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
        DoubleVector z = load(rates, k).mul(-length);
        DoubleVector square = z.mul(z);
        DoubleVector psi = fourTerms(taylor, terms - 4, z, square);
        for (int j = terms - 8; j >= 0; j -= 4) {
            psi = psi.mul(square.mul(square)).add(fourTerms(taylor, j, z, square));
        }
        for (int j = degree; j > 1; j--) {
            psi.intoArray(table, at + (j + 1) * BLOCK);
            psi = psi.mul(z).add(1.0).mul(ModeSeries.RECIPROCALS[j]);
        }
        if (degree >= 1) {
            psi.intoArray(table, at + 2 * BLOCK);
            psi = psi.mul(z).add(1.0);
        }
        // With the degree −1 there is no row for ψ_0, and the next line overwrites it.
        psi.intoArray(table, degree < 0 ? at : at + BLOCK);
        psi.mul(z).intoArray(table, at);
    }

    /** Fills the lanes whose z is at most {@code limit}. */
    private static void goUp(double[] rates, int k, double length, int degree, double[] table, int at, double limit) {
        double[] taylor = ModeSeries.TAYLOR[0];
        DoubleVector z = load(rates, k).mul(-length);
        VectorMask<Double> mine = z.compare(VectorOperators.LE, limit);
        DoubleVector small = z.max(ModeSeries.LOWEST).mul(ModeSeries.SHRINK);
        DoubleVector square = small.mul(small);
        DoubleVector row = fourTerms(taylor, 4, small, square)
                .mul(square.mul(square))
                .add(fourTerms(taylor, 0, small, square))
                .mul(small);
        for (int i = 0; i < ModeSeries.HALVINGS; i++) {
            row = row.mul(row.add(2.0));
        }
        load(table, at).blend(row, mine).intoArray(table, at);
        DoubleVector inverse = DoubleVector.broadcast(SPECIES, 1.0).div(z);
        for (int j = 0, to = at + BLOCK; j <= degree; j++, to += BLOCK) {
            row = row.mul(inverse);
            load(table, to).blend(row, mine).intoArray(table, to);
            row = row.mul(j + 1.0).sub(1.0);
        }
    }

    private static DoubleVector fourTerms(double[] c, int first, DoubleVector z, DoubleVector square) {
        return z.mul(c[first + 3])
                .add(c[first + 2])
                .mul(square)
                .add(z.mul(c[first + 1]).add(c[first]));
    }

    @Override
    public double advance(
            double[] states, int count, double jump, double[] input, int degree, double[] table, double[] weights) {
        for (int lane = 0; lane < BLOCK; lane += LANES) {
            if (degree < 0) {
                decay(states, lane, count, jump, input, table, weights);
            } else if (degree == 0) {
                hold(states, lane, count, jump, input, table, weights);
            } else {
                slope(states, lane, count, jump, input, degree, table, weights);
            }
        }
        return ModeSeries.sumOfLanes(input);
    }

    // A loop over the degree would take longer than the rest, so the low degrees each have a method.

    private static void decay(
            double[] states, int lane, int count, double jump, double[] input, double[] table, double[] weights) {
        DoubleVector sums = DoubleVector.zero(SPECIES);
        double dither = input[DITHER];
        for (int k = lane; k < count; k += BLOCK) {
            DoubleVector state = load(states, k).add(jump);
            state = state.add(load(table, k).add(dither).mul(state));
            state.intoArray(states, k);
            sums = sums.add(state.mul(load(weights, k)));
        }
        sums.intoArray(input, ModeSeries.LANE_SUMS + lane);
    }

    private static void hold(
            double[] states, int lane, int count, double jump, double[] input, double[] table, double[] weights) {
        DoubleVector sums = DoubleVector.zero(SPECIES);
        double dither = input[DITHER];
        double level = input[0];
        for (int k = lane, at = lane; k < count; k += BLOCK, at += 2 * BLOCK) {
            DoubleVector state = load(states, k).add(jump);
            state = state.add(load(table, at)
                    .add(dither)
                    .mul(state)
                    .add(load(table, at + BLOCK).mul(level)));
            state.intoArray(states, k);
            sums = sums.add(state.mul(load(weights, k)));
        }
        sums.intoArray(input, ModeSeries.LANE_SUMS + lane);
    }

    private static void slope(
            double[] states,
            int lane,
            int count,
            double jump,
            double[] input,
            int degree,
            double[] table,
            double[] weights) {
        DoubleVector sums = DoubleVector.zero(SPECIES);
        double dither = input[DITHER];
        double level = input[0];
        double rise = input[1];
        for (int k = lane, at = lane; k < count; k += BLOCK, at += (degree + 2) * BLOCK) {
            DoubleVector forced = load(table, at + BLOCK)
                    .mul(level)
                    .add(load(table, at + 2 * BLOCK).mul(rise));
            for (int j = 2; j <= degree; j++) {
                forced = forced.add(load(table, at + (j + 1) * BLOCK).mul(input[j]));
            }
            DoubleVector state = load(states, k).add(jump);
            state = state.add(load(table, at).add(dither).mul(state).add(forced));
            state.intoArray(states, k);
            sums = sums.add(state.mul(load(weights, k)));
        }
        sums.intoArray(input, ModeSeries.LANE_SUMS + lane);
    }

    private static DoubleVector load(double[] array, int at) {
        return DoubleVector.fromArray(SPECIES, array, at);
    }
}
