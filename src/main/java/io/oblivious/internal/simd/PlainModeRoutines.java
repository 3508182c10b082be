package io.oblivious.internal.simd;

/** The modes' routines in plain loops. */
final class PlainModeRoutines implements ModeRoutines {
    static final PlainModeRoutines INSTANCE = new PlainModeRoutines();

    private PlainModeRoutines() {}

    @Override
    public void factors(double[] rates, int count, double length, int degree, double[] table) {
        double large = ModeSeries.large(degree);
        for (int first = 0; first < count; first += BLOCK) {
            int terms = degree <= 1 ? 0 : ModeSeries.terms(Math.min(large, rates[first + BLOCK - 1] * length));
            for (int lane = 0; lane < BLOCK; lane++) {
                double z = rates[first + lane] * -length;
                int at = first * (degree + 2) + lane;
                if (z <= -large) {
                    goUp(z, degree, table, at);
                } else if (degree <= 1) {
                    goDownForLine(z, degree, table, at);
                } else {
                    goDown(z, terms, degree, table, at);
                }
            }
        }
    }

    private static void goDownForLine(double z, int degree, double[] table, int at) {
        double first = eightTerms(ModeSeries.TAYLOR[1], z);
        double zeroth = first * z + 1;
        table[at] = zeroth * z;
        if (degree >= 0) {
            table[at + BLOCK] = zeroth;
        }
        if (degree == 1) {
            table[at + 2 * BLOCK] = first;
        }
    }

    private static void goDown(double z, int terms, int degree, double[] table, int at) {
        double[] taylor = ModeSeries.TAYLOR[degree];
        double square = z * z;
        double psi = fourTerms(taylor, terms - 4, z, square);
        for (int j = terms - 8; j >= 0; j -= 4) {
            psi = psi * (square * square) + fourTerms(taylor, j, z, square);
        }
        for (int j = degree; j > 0; j--) {
            table[at + (j + 1) * BLOCK] = psi;
            psi = (psi * z + 1) * ModeSeries.RECIPROCALS[j];
        }
        table[at + BLOCK] = psi;
        table[at] = psi * z;
    }

    private static void goUp(double z, int degree, double[] table, int at) {
        double small = (z < ModeSeries.LOWEST ? ModeSeries.LOWEST : z) * ModeSeries.SHRINK;
        double row = eightTerms(ModeSeries.TAYLOR[0], small) * small;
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

    private static double eightTerms(double[] c, double z) {
        double square = z * z;
        return fourTerms(c, 4, z, square) * (square * square) + fourTerms(c, 0, z, square);
    }

    private static double fourTerms(double[] c, int first, double z, double square) {
        return (z * c[first + 3] + c[first + 2]) * square + (z * c[first + 1] + c[first]);
    }

    @Override
    public double advance(
            double[] states, int count, double jump, double[] input, int degree, double[] table, double[] weights) {
        double dither = input[DITHER];
        double level = input[0];
        double rise = input[1];
        for (int lane = 0; lane < BLOCK; lane++) {
            input[ModeSeries.LANE_SUMS + lane] = 0;
        }
        for (int first = 0; first < count; first += BLOCK) {
            int at = first * (degree + 2);
            // A loop of fixed length, which the compiler unrolls.
            for (int lane = 0; lane < BLOCK; lane++) {
                double state = states[first + lane] + jump;
                double change = (table[at + lane] + dither) * state;
                if (degree == 0) {
                    change += table[at + BLOCK + lane] * level;
                } else if (degree > 0) {
                    double forced = table[at + BLOCK + lane] * level + table[at + 2 * BLOCK + lane] * rise;
                    change += degree == 1 ? forced : withHigherTerms(forced, input, degree, table, at + lane);
                }
                state += change;
                states[first + lane] = state;
                input[ModeSeries.LANE_SUMS + lane] += state * weights[first + lane];
            }
        }
        return ModeSeries.sumOfLanes(input);
    }

    private static double withHigherTerms(double line, double[] input, int degree, double[] table, int at) {
        double forced = line;
        for (int j = 2; j <= degree; j++) {
            forced += table[at + (j + 1) * BLOCK] * input[j];
        }
        return forced;
    }
}
