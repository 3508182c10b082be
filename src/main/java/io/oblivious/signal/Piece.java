package io.oblivious.signal;

/**
 * The polynomial through up to four knots, refitted in place for each step. It is kept in Newton's form, in which a
 * constant signal stays exactly constant across any gap.
 */
final class Piece {
    private int degree;
    private double x0;
    private double x1;
    private double x2;
    private double value;
    private double first;
    private double second;
    private double third;

    /** Fits the knot {@code last} and the {@code degree} knots before it. Time is then counted from {@code step}. */
    void fit(Knots knots, int last, int degree, long step) {
        this.degree = degree;
        value = knots.value(last);
        if (degree == 0) {
            return;
        }
        x0 = knots.after(last, step);
        first = slope(knots, last);
        if (degree == 1) {
            return;
        }
        x1 = knots.after(last - 1, step);
        double middle = slope(knots, last - 1);
        second = (first - middle) / knots.between(last - 2, last);
        third = 0;
        if (degree == 3) {
            x2 = knots.after(last - 2, step);
            double earlier = (middle - slope(knots, last - 2)) / knots.between(last - 3, last - 1);
            third = (second - earlier) / knots.between(last - 3, last);
        }
    }

    /** Does as {@link #fit} for a knot one step after the last, with no division. Time is then counted from it. */
    void extend(double next, int degree) {
        double slope = next - value;
        double bend = (slope - first) * 0.5;
        this.degree = degree;
        third = degree == 3 ? (bend - second) * (1.0 / 3) : 0;
        second = bend;
        first = slope;
        value = next;
        x0 = 0;
        x1 = -1;
        x2 = -2;
    }

    private static double slope(Knots knots, int right) {
        return (knots.value(right) - knots.value(right - 1)) / knots.between(right - 1, right);
    }

    int degree() {
        return degree;
    }

    double at(double x) {
        return switch (degree) {
            case 0 -> value;
            case 1 -> value + (x - x0) * first;
            default -> value + (x - x0) * (first + (x - x1) * (second + (x - x2) * third));
        };
    }
}
