package io.oblivious.bem;

/**
 * A point of the plane. Lengths are in the unit that a wave travels in one unit of time.
 *
 * @param x the first coordinate
 * @param y the second coordinate
 */
public record Point(double x, double y) {
    /**
     * Checks the coordinates.
     *
     * @param x the first coordinate
     * @param y the second coordinate
     * @throws IllegalArgumentException if one is not a number from −1e100 to 1e100
     */
    public Point {
        if (!(Math.abs(x) <= 1e100 && Math.abs(y) <= 1e100)) {
            throw new IllegalArgumentException(
                    "the point (" + x + ", " + y + ") needs coordinates from -1e100 to 1e100");
        }
    }

    @Override
    public String toString() {
        return "(" + x + ", " + y + ")";
    }
}
