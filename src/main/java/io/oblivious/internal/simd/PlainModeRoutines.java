package io.oblivious.internal.simd;

/** The modes' routines in plain loops. */
final class PlainModeRoutines implements ModeRoutines {
    static final PlainModeRoutines INSTANCE = new PlainModeRoutines();

    private PlainModeRoutines() {}

    @Override
    public void factors(double[] rates, int count, double length, int degree, double[] table) {
        double large = ModeSeries.large(degree);
        for (int first = 0; first < count; first += BLOCK) {
            int terms = ModeSeries.terms(Math.min(large, rates[first + BLOCK - 1] * length));
            for (int lane = 0; lane < BLOCK; lane++) {
                double z = rates[first + lane] * -length;
                int at = first * (degree + 2) + lane;
                if (z > -large) {
                    goDown(z, terms, degree, table, at);
                } else {
                    goUp(z, degree, table, at);
                }
            }
        }
    }

    private static void goDown(double z, int terms, int degree, double[] table, int at) {
        double psi = series(ModeSeries.TAYLOR[Math.max(0, degree)], terms, z);
        for (int j = degree; j >= 0; j--) {
            table[at + (j + 1) * BLOCK] = psi;
            psi = j == 0 ? psi : (psi * z + 1) * ModeSeries.RECIPROCALS[j];
        }
        table[at] = psi * z;
    }

    private static void goUp(double z, int degree, double[] table, int at) {
        double small = (z < ModeSeries.LOWEST ? ModeSeries.LOWEST : z) * ModeSeries.SHRINK;
        double row = series(ModeSeries.TAYLOR[0], ModeSeries.EXPONENTIAL_TERMS, small) * small;
        for (int i = 0; i < ModeSeries.HALVINGS; i++) {
            row *= row + 2;
        }
        table[at] = row;
        double inverse = 1 / z;
        for (int j = 0; j <= degree; j++) {
            row = (j == 0 ? row : row * j - 1) * inverse;
            table[at + (j + 1) * BLOCK] = row;
        }
    }

    private static double series(double[] coefficients, int terms, double z) {
        double sum = coefficients[terms - 1];
        for (int k = terms - 2; k >= 0; k--) {
            sum = sum * z + coefficients[k];
        }
        return sum;
    }

    @Override
    public double advance(
            double[] states, int count, double jump, double[] input, int degree, double[] table, double[] weights) {
        for (int lane = 0; lane < BLOCK; lane++) {
            double laneSum = 0;
            for (int k = lane, at = lane; k < count; k += BLOCK, at += (degree + 2) * BLOCK) {
                double state = states[k] + jump;
                double change = table[at] * state;
                for (int j = 0; j <= degree; j++) {
                    change += table[at + (j + 1) * BLOCK] * input[j];
                }
                state += change;
                states[k] = state;
                laneSum += state * weights[k];
            }
            input[MAX_DEGREE + 1 + lane] = laneSum;
        }
        return ModeSeries.sumOfLanes(input);
    }
}
