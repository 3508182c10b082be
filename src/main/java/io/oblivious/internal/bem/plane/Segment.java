package io.oblivious.internal.bem.plane;

/** A straight edge or element, from (x0, y0) to (x1, y1). Neighbours share their common end to the bit. */
public record Segment(double x0, double y0, double x1, double y1) {
    public double length() {
        return norm(x1 - x0, y1 - y0);
    }

    /** The abscissa at this share of the length; the ends are exact. */
    public double x(double share) {
        return share == 1 ? x1 : x0 + share * (x1 - x0);
    }

    /** The ordinate at this share of the length; the ends are exact. */
    public double y(double share) {
        return share == 1 ? y1 : y0 + share * (y1 - y0);
    }

    /** How far along this line, from the start, the foot of a point lies. */
    double along(double x, double y) {
        return ((x - x0) * (x1 - x0) + (y - y0) * (y1 - y0)) / length();
    }

    /** How far a point lies to the left of this line. */
    double across(double x, double y) {
        return ((y - y0) * (x1 - x0) - (x - x0) * (y1 - y0)) / length();
    }

    public double nearest(double x, double y) {
        double foot = along(x, y);
        return norm(Math.max(0, Math.max(-foot, foot - length())), across(x, y));
    }

    public double farthest(double x, double y) {
        return Math.max(norm(x - x0, y - y0), norm(x - x1, y - y1));
    }

    public double nearest(Segment other) {
        double ends = Math.min(
                Math.min(nearest(other.x0, other.y0), nearest(other.x1, other.y1)),
                Math.min(other.nearest(x0, y0), other.nearest(x1, y1)));
        return separates(other) && other.separates(this) ? 0 : ends;
    }

    public double farthest(Segment other) {
        return Math.max(farthest(other.x0, other.y0), farthest(other.x1, other.y1));
    }

    /** Whether the other starts where this one ends. */
    public boolean precedes(Segment other) {
        return x1 == other.x0 && y1 == other.y0;
    }

    /** Whether the ray from a point to the right meets this. An odd count of such segments puts the point inside. */
    public boolean liesRightOf(double x, double y) {
        return (y0 > y) != (y1 > y) && (across(x, y) > 0) == (y1 > y0);
    }

    Segment movedBy(double x, double y) {
        return new Segment(x0 + x, y0 + y, x1 + x, y1 + y);
    }

    /** Ends that are on this line but for rounding must not count as lying on its two sides. */
    private boolean separates(Segment other) {
        double start = across(other.x0, other.y0);
        double end = across(other.x1, other.y1);
        double rounding =
                8 * Math.ulp(Math.max(Math.max(Math.abs(x0), Math.abs(y0)), Math.max(Math.abs(x1), Math.abs(y1))));
        double noise = rounding * (1 + farthest(other) / length());
        return Math.min(start, end) < -noise && Math.max(start, end) > noise;
    }

    static double norm(double x, double y) {
        return Math.sqrt(x * x + y * y);
    }
}
