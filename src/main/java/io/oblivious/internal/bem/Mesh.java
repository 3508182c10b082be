package io.oblivious.internal.bem;

import java.util.List;

/** The elements of closed polygons. */
public record Mesh(List<Segment> elements) {
    /** The distance from a point to the boundary. */
    public double distance(double x, double y) {
        return elements.stream()
                .mapToDouble(element -> element.nearest(x, y))
                .min()
                .orElseThrow();
    }

    /** The greatest distance from a point to a point of the boundary. */
    public double reach(double x, double y) {
        return elements.stream()
                .mapToDouble(element -> element.farthest(x, y))
                .max()
                .orElseThrow();
    }

    /** Whether a point is inside an odd number of polygons. On the boundary the answer may be either. */
    public boolean encloses(double x, double y) {
        return elements.stream().filter(element -> element.liesRightOf(x, y)).count() % 2 == 1;
    }
}
