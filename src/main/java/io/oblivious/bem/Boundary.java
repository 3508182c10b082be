package io.oblivious.bem;

import io.oblivious.internal.bem.plane.Segment;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.function.IntFunction;

/** The outline of one or more obstacles in the plane. Immutable. */
public final class Boundary {
    private final int fewestElements;
    private final IntFunction<List<Segment>> mesher;

    private Boundary(int fewestElements, IntFunction<List<Segment>> mesher) {
        this.fewestElements = fewestElements;
        this.mesher = mesher;
    }

    /**
     * {@return the unit disc around the origin} Its elements are the sides of the inscribed regular polygon, from (1, 0)
     * anticlockwise, and they are treated like those of any polygon.
     */
    public static Boundary disc() {
        return new Boundary(3, elements -> {
            List<Point> vertices = new ArrayList<>();
            for (int i = 0; i < elements; i++) {
                double angle = 2 * Math.PI * i / elements;
                vertices.add(new Point(Math.cos(angle), Math.sin(angle)));
            }
            return Polygons.sides(vertices);
        });
    }

    /**
     * Makes the boundary of one obstacle.
     *
     * @param vertices in either orientation; the first may be repeated at the end
     * @return the boundary
     * @throws IllegalArgumentException if there are fewer than three vertices, or the polygon crosses or touches itself
     */
    public static Boundary polygon(List<Point> vertices) {
        return polygons(List.of(vertices));
    }

    /**
     * Makes the boundary of several obstacles. A polygon inside another is a hole in it.
     *
     * @param polygons each as for {@link #polygon}
     * @return the boundary
     * @throws IllegalArgumentException if a polygon has fewer than three vertices, or crosses or touches itself or
     *     another
     */
    public static Boundary polygons(List<? extends List<Point>> polygons) {
        List<Segment> sides = Polygons.checkedSides(polygons);
        return new Boundary(sides.size(), elements -> divide(sides, elements));
    }

    /** The elements, in the order of the vertices. */
    List<Segment> mesh(int elements) {
        if (elements < fewestElements) {
            throw new IllegalArgumentException("the number of elements is " + elements
                    + "; this boundary needs at least " + fewestElements + ", one for each side");
        }
        return mesher.apply(elements);
    }

    /** Cuts each side into equal parts, so that the longest element is as short as it can be. */
    private static List<Segment> divide(List<Segment> sides, int elements) {
        int[] parts = new int[sides.size()];
        PriorityQueue<Integer> coarsest = new PriorityQueue<>(
                Comparator.<Integer>comparingDouble(i -> -sides.get(i).length() / parts[i])
                        .thenComparing(i -> i));
        for (int i = 0; i < parts.length; i++) {
            parts[i] = 1;
            coarsest.add(i);
        }
        for (int count = parts.length; count < elements; count++) {
            int side = coarsest.remove();
            parts[side]++;
            coarsest.add(side);
        }
        List<Segment> mesh = new ArrayList<>();
        for (int i = 0; i < parts.length; i++) {
            Segment side = sides.get(i);
            for (int part = 0; part < parts[i]; part++) {
                double from = (double) part / parts[i];
                double to = (part + 1.0) / parts[i];
                mesh.add(new Segment(side.x(from), side.y(from), side.x(to), side.y(to)));
            }
        }
        return List.copyOf(mesh);
    }
}
