package io.oblivious.bem;

/**
 * A point in space. Lengths are in the unit that a wave travels in one unit of time.
 *
 * @param x the first coordinate
 * @param y the second coordinate
 * @param z the third coordinate
 */
public record SpacePoint(double x, double y, double z) {
    /**
     * Checks the coordinates.
     *
     * @param x the first coordinate
     * @param y the second coordinate
     * @param z the third coordinate
     * @throws IllegalArgumentException if one is not a number from −1e100 to 1e100
     */
    public SpacePoint {
        if (!(Math.abs(x) <= 1e100 && Math.abs(y) <= 1e100 && Math.abs(z) <= 1e100)) {
            throw new IllegalArgumentException(
                    "the point (" + x + ", " + y + ", " + z + ") needs coordinates from -1e100 to 1e100");
        }
    }

    @Override
    public String toString() {
        return "(" + x + ", " + y + ", " + z + ")";
    }
}
