package io.oblivious.bem;

/**
 * A straight piece of a boundary, on which the density is constant.
 *
 * @param start one end
 * @param end the other, which is the start of the next element of the same polygon
 */
public record Element(Point start, Point end) {
    /** {@return the point halfway between the ends} */
    public Point midpoint() {
        return new Point((start.x() + end.x()) / 2, (start.y() + end.y()) / 2);
    }
}
