package io.oblivious.internal.modes;

/** A piece of input c0 + c1 x + c2 x² + c3 x³, for x from 0 to 1 over its length. One is reused by each thread. */
final class InputPiece {
    static final int MAX_DEGREE = 3;

    final double[] coefficients = new double[MAX_DEGREE + 1];
    double length;
    int degree;

    void set(double length, double c0, double c1, double c2, double c3) {
        this.length = length;
        coefficients[0] = c0;
        coefficients[1] = c1;
        coefficients[2] = c2;
        coefficients[3] = c3;
        degree = c3 != 0 || c2 != 0 ? 3 : c1 != 0 ? 1 : 0;
    }

    /** Keeps only the start of the piece. */
    void shorten(double newLength) {
        double share = newLength / length;
        length = newLength;
        coefficients[1] *= share;
        coefficients[2] *= share * share;
        coefficients[3] *= share * share * share;
    }

    /** A derivative by time at the start; order 0 is the value. */
    double atStart(int order) {
        return order > degree ? 0 : perTime(coefficients[order] * (order == 3 ? 6 : order == 2 ? 2 : 1), order);
    }

    /** Puts the value at the end, and its three derivatives by time. */
    void putEnd(double[] into) {
        double[] c = coefficients;
        into[0] = c[0] + (c[1] + (c[2] + c[3]));
        into[1] = (c[1] + (2 * c[2] + 3 * c[3])) / length;
        into[2] = degree < 2 ? 0 : perTime(2 * c[2] + 6 * c[3], 2);
        into[3] = degree < 2 ? 0 : perTime(6 * c[3], 3);
    }

    private double perTime(double perPiece, int order) {
        double value = perPiece;
        for (int i = 0; i < order; i++) {
            value /= length;
        }
        return value;
    }

    /**
     * Puts the coefficients of a derivative, or of an integral if the order is negative, times the length.
     *
     * @param edge holds the integrals at the piece's start
     * @return the degree, which is −1 for a derivative that vanishes
     */
    int scaledInput(int order, Edge edge, double[] into) {
        double[] c = coefficients;
        if (order <= 0) {
            into[0] = c[0] * length;
            into[1] = c[1] * length;
            into[2] = c[2] * length;
            into[3] = c[3] * length;
        } else if (order == 1) {
            into[0] = c[1];
            into[1] = 2 * c[2];
            into[2] = 3 * c[3];
        } else {
            into[0] = atStart(order) * length;
            into[1] = 6 * c[3] / length;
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
        double[] c = coefficients;
        // Horner's rule for Σ c_j j! n! / (j + n)!, and then for the Taylor series in the length.
        double growth = degree > 1 ? c[1] + 2 * (c[2] + 3 * c[3] / (n + 3)) / (n + 2) : c[1];
        growth = n == 1 ? c[0] + growth * 0.5 : c[0] + growth / (n + 1);
        for (int level = 1; level < n; level++) {
            growth = edge.get(-level) + growth * length / (n - level + 1);
        }
        return growth * length;
    }
}
