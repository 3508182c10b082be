package io.oblivious.bem;

/**
 * A triangle of a {@link Surface}, on which the density is constant. Its orientation does not matter.
 *
 * @param a one corner
 * @param b the next
 * @param c the last
 */
public record Facet(SpacePoint a, SpacePoint b, SpacePoint c) {
    /** {@return the mean of the corners} */
    public SpacePoint centroid() {
        return new SpacePoint((a.x() + b.x() + c.x()) / 3, (a.y() + b.y() + c.y()) / 3, (a.z() + b.z() + c.z()) / 3);
    }
}
