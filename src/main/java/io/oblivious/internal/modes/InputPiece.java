package io.oblivious.internal.modes;

/** A piece of input c0 + c1 x + c2 x² + c3 x³, for x from 0 to 1 over its length. One is reused by each thread. */
final class InputPiece {
    static final int MAX_DEGREE = 3;

    double length;
    double c0;
    double c1;
    double c2;
    double c3;
    private int degree;

    void set(double length, double c0, double c1, double c2, double c3) {
        this.length = length;
        this.c0 = c0;
        this.c1 = c1;
        this.c2 = c2;
        this.c3 = c3;
        degree = c3 != 0 || c2 != 0 ? 3 : c1 != 0 ? 1 : 0;
    }

    /** Keeps only the start of the piece. */
    void shorten(double newLength) {
        double share = newLength / length;
        length = newLength;
        c1 *= share;
        c2 *= share * share;
        c3 *= share * share * share;
    }

    /** A derivative by time at the start; order 0 is the value. */
    double atStart(int order) {
        if (order > degree) {
            return 0;
        }
        return switch (order) {
            case 0 -> c0;
            case 1 -> c1 / length;
            case 2 -> 2 * c2 / length / length;
            default -> 6 * c3 / length / length / length;
        };
    }

    /** A derivative by time at the end, up to the third. */
    double atEnd(int order) {
        return switch (order) {
            case 0 -> c0 + (c1 + (c2 + c3));
            case 1 -> (c1 + (2 * c2 + 3 * c3)) / length;
            case 2 -> degree < 2 ? 0 : (2 * c2 + 6 * c3) / length / length;
            default -> atStart(order);
        };
    }

    /**
     * Puts the coefficients of a derivative, or of an integral if the order is negative, times the length.
     *
     * @param edge holds the integrals at the piece's start
     * @return the degree, which is −1 for a derivative that vanishes
     */
    int scaledInput(int order, Edge edge, double[] into) {
        if (order <= 0) {
            into[0] = c0 * length;
            into[1] = c1 * length;
            into[2] = c2 * length;
            into[3] = c3 * length;
        } else if (order == 1) {
            into[0] = c1;
            into[1] = 2 * c2;
            into[2] = 3 * c3;
        } else {
            into[0] = atStart(order) * length;
            into[1] = order == 2 ? 6 * c3 / length : 0;
        }
        for (int level = 1; level <= -order; level++) {
            for (int j = degree + level; j > 0; j--) {
                into[j] = into[j - 1] * length / j;
            }
            into[0] = edge.get(-level) * length;
        }
        return Math.max(-1, degree - order);
    }

    /** By how much the input's n-fold integral grows over the piece, given the integrals at its start. */
    double growthOfIntegral(int n, Edge edge) {
        // Horner's rule for Σ c_j j! n! / (j + n)!, and then for the Taylor series in the length.
        double growth = degree > 1 ? c1 + 2 * (c2 + 3 * c3 / (n + 3)) / (n + 2) : c1;
        growth = n == 1 ? c0 + growth * 0.5 : c0 + growth / (n + 1);
        for (int level = 1; level < n; level++) {
            growth = edge.get(-level) + growth * length / (n - level + 1);
        }
        return growth * length;
    }
}
