package io.oblivious.internal.simd;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/**
 * The modes' routines on the Vector API. No other class may name this one: see {@link Forms}. No method here takes or
 * returns a vector, since the compiler may not inline it, and would then put each vector on the heap. For
 * the same reason its loops are gathered in long methods: see {@link Forms}.
 */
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
        int small = count;
        while (small > 0 && rates[small - LANES] * length >= large) {
            small -= LANES;
        }
        if (degree <= 1) {
            for (int k = 0; k < small; k += LANES) {
                DoubleVector z = DoubleVector.fromArray(SPECIES, rates, k).mul(-length);
                DoubleVector square = z.mul(z);
                // The coefficients of ModeSeries.TAYLOR[1], as constants that the compiler can keep in registers.
                DoubleVector high = z.mul(1.0 / 362880)
                        .add(1.0 / 40320)
                        .mul(square)
                        .add(z.mul(1.0 / 5040).add(1.0 / 720));
                DoubleVector low = z.mul(1.0 / 120)
                        .add(1.0 / 24)
                        .mul(square)
                        .add(z.mul(1.0 / 6).add(0.5));
                DoubleVector first = high.mul(square.mul(square)).add(low);
                DoubleVector zeroth = first.mul(z).add(1.0);
                int at = place(k, degree);
                zeroth.mul(z).intoArray(table, at);
                if (degree >= 0) {
                    zeroth.intoArray(table, at + BLOCK);
                }
                if (degree == 1) {
                    first.intoArray(table, at + 2 * BLOCK);
                }
            }
        } else {
            for (int k = 0; k < small; k += LANES) {
                int terms = ModeSeries.terms(Math.min(large, rates[k | (BLOCK - 1)] * length));
                int at = place(k, degree);
                double[] taylor = ModeSeries.TAYLOR[degree];
                DoubleVector z = DoubleVector.fromArray(SPECIES, rates, k).mul(-length);
                DoubleVector square = z.mul(z);
                DoubleVector psi = z.mul(taylor[terms - 1])
                        .add(taylor[terms - 2])
                        .mul(square)
                        .add(z.mul(taylor[terms - 3]).add(taylor[terms - 4]));
                for (int j = terms - 8; j >= 0; j -= 4) {
                    DoubleVector four = z.mul(taylor[j + 3])
                            .add(taylor[j + 2])
                            .mul(square)
                            .add(z.mul(taylor[j + 1]).add(taylor[j]));
                    psi = psi.mul(square.mul(square)).add(four);
                }
                for (int j = degree; j > 0; j--) {
                    psi.intoArray(table, at + (j + 1) * BLOCK);
                    psi = psi.mul(z).add(1.0).mul(ModeSeries.RECIPROCALS[j]);
                }
                psi.intoArray(table, at + BLOCK);
                psi.mul(z).intoArray(table, at);
            }
        }
        boolean mixed = small > 0 && rates[small - 1] * length >= large;
        goUp(rates, mixed ? small - LANES : small, count, length, degree, table);
    }

    /** Where a mode's first factor stands in the table. */
    private static int place(int k, int degree) {
        return k + (k & -BLOCK) * (degree + 1);
    }

    /** Fills the lanes whose z is large, and leaves the others. */
    private static void goUp(double[] rates, int from, int count, double length, int degree, double[] table) {
        double limit = -ModeSeries.large(degree);
        for (int k = from; k < count; k += LANES) {
            DoubleVector z = DoubleVector.fromArray(SPECIES, rates, k).mul(-length);
            DoubleVector x = z.blend(ModeSeries.LOWEST, z.lt(ModeSeries.LOWEST)).mul(ModeSeries.SHRINK);
            DoubleVector square = x.mul(x);
            // The coefficients of ModeSeries.TAYLOR[0].
            DoubleVector high = x.mul(1.0 / 40320)
                    .add(1.0 / 5040)
                    .mul(square)
                    .add(x.mul(1.0 / 720).add(1.0 / 120));
            DoubleVector low =
                    x.mul(1.0 / 24).add(1.0 / 6).mul(square).add(x.mul(0.5).add(1.0));
            DoubleVector row = high.mul(square.mul(square)).add(low).mul(x);
            for (int i = 0; i < ModeSeries.HALVINGS; i++) {
                row = row.mul(row.add(2.0));
            }
            VectorMask<Double> isLarge = z.compare(VectorOperators.LE, limit);
            int at = place(k, degree);
            DoubleVector.fromArray(SPECIES, table, at).blend(row, isLarge).intoArray(table, at);
            DoubleVector inverse = DoubleVector.broadcast(SPECIES, 1.0).div(z);
            for (int j = 0, to = at + BLOCK; j <= degree; j++, to += BLOCK) {
                row = row.mul(inverse);
                DoubleVector.fromArray(SPECIES, table, to).blend(row, isLarge).intoArray(table, to);
                row = row.mul(j + 1.0).sub(1.0);
            }
        }
    }

    @Override
    public double advance(
            double[] states, int count, double jump, double[] input, int degree, double[] table, double[] weights) {
        double dither = input[DITHER];
        double level = input[0];
        double rise = input[1];
        for (int lane = 0; lane < BLOCK; lane += LANES) {
            DoubleVector sums = DoubleVector.zero(SPECIES);
            // A loop over the degree would take longer than the rest, so the low degrees each have their own.
            if (degree < 0) {
                for (int k = lane; k < count; k += BLOCK) {
                    DoubleVector state =
                            DoubleVector.fromArray(SPECIES, states, k).add(jump);
                    state = state.add(DoubleVector.fromArray(SPECIES, table, k)
                            .add(dither)
                            .mul(state));
                    state.intoArray(states, k);
                    sums = sums.add(state.mul(DoubleVector.fromArray(SPECIES, weights, k)));
                }
            } else if (degree == 0) {
                for (int k = lane, at = lane; k < count; k += BLOCK, at += 2 * BLOCK) {
                    DoubleVector state =
                            DoubleVector.fromArray(SPECIES, states, k).add(jump);
                    state = state.add(DoubleVector.fromArray(SPECIES, table, at)
                            .add(dither)
                            .mul(state)
                            .add(DoubleVector.fromArray(SPECIES, table, at + BLOCK)
                                    .mul(level)));
                    state.intoArray(states, k);
                    sums = sums.add(state.mul(DoubleVector.fromArray(SPECIES, weights, k)));
                }
            } else if (degree == 1) {
                for (int k = lane; k < count; k += BLOCK) {
                    int at = place(k, 1);
                    DoubleVector state =
                            DoubleVector.fromArray(SPECIES, states, k).add(jump);
                    DoubleVector own = DoubleVector.fromArray(SPECIES, table, at)
                            .add(dither)
                            .mul(state);
                    DoubleVector held =
                            DoubleVector.fromArray(SPECIES, table, at + BLOCK).mul(level);
                    state = state.add(own.add(held.add(DoubleVector.fromArray(SPECIES, table, at + 2 * BLOCK)
                            .mul(rise))));
                    state.intoArray(states, k);
                    sums = sums.add(state.mul(DoubleVector.fromArray(SPECIES, weights, k)));
                }
            } else {
                for (int k = lane, at = lane; k < count; k += BLOCK, at += (degree + 2) * BLOCK) {
                    DoubleVector forced = DoubleVector.fromArray(SPECIES, table, at + BLOCK)
                            .mul(level)
                            .add(DoubleVector.fromArray(SPECIES, table, at + 2 * BLOCK)
                                    .mul(rise));
                    for (int j = 2; j <= degree; j++) {
                        forced = forced.add(DoubleVector.fromArray(SPECIES, table, at + (j + 1) * BLOCK)
                                .mul(input[j]));
                    }
                    DoubleVector state =
                            DoubleVector.fromArray(SPECIES, states, k).add(jump);
                    state = state.add(DoubleVector.fromArray(SPECIES, table, at)
                            .add(dither)
                            .mul(state)
                            .add(forced));
                    state.intoArray(states, k);
                    sums = sums.add(state.mul(DoubleVector.fromArray(SPECIES, weights, k)));
                }
            }
            sums.intoArray(input, ModeSeries.LANE_SUMS + lane);
        }
        return ModeSeries.sumOfLanes(input);
    }
}
