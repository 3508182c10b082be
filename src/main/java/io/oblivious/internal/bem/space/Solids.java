package io.oblivious.internal.bem.space;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The closed bodies among some triangles, which may have either orientation. Open screens have no inside. */
final class Solids {
    /** Directions that no mesh is aligned with, so that a ray does not graze an edge. */
    private static final List<Vec> RAYS = List.of(
            new Vec(1, Math.sqrt(2), Math.PI).unit(),
            new Vec(-Math.E, Math.sqrt(3), -1).unit(),
            new Vec(Math.sqrt(5), -Math.PI, -Math.log(2)).unit());

    private final List<Triangle> closed;

    /** Peels off each triangle that has an edge to itself, until none has. That takes screens and fins away. */
    Solids(List<Triangle> triangles) {
        Map<Set<Vec>, List<Triangle>> byEdge = new HashMap<>();
        for (Triangle triangle : triangles) {
            for (int i = 0; i < 3; i++) {
                byEdge.computeIfAbsent(edge(triangle, i), key -> new ArrayList<>(2))
                        .add(triangle);
            }
        }
        Set<Triangle> kept = new LinkedHashSet<>(triangles);
        Deque<List<Triangle>> edges = new ArrayDeque<>(byEdge.values());
        while (!edges.isEmpty()) {
            List<Triangle> sharing = edges.remove();
            if (sharing.size() == 1) {
                Triangle loose = sharing.get(0);
                kept.remove(loose);
                for (int i = 0; i < 3; i++) {
                    List<Triangle> beside = byEdge.getOrDefault(edge(loose, i), sharing);
                    beside.remove(loose);
                    edges.add(beside);
                }
            }
        }
        this.closed = List.copyOf(kept);
    }

    private static Set<Vec> edge(Triangle triangle, int index) {
        return Set.of(triangle.corners[index], triangle.corners[(index + 1) % 3]);
    }

    /** The number of triangles that belong to closed bodies. */
    int size() {
        return closed.size();
    }

    /** Whether most of the rays from a point cross an odd number of walls. So a body inside another is a cavity. */
    boolean contain(Vec point) {
        boolean first = crossesOddly(point, RAYS.get(0));
        return first == crossesOddly(point, RAYS.get(1)) ? first : crossesOddly(point, RAYS.get(2));
    }

    private boolean crossesOddly(Vec point, Vec ray) {
        boolean odd = false;
        for (Triangle triangle : closed) {
            odd ^= triangle.meeting(point, ray) > 0;
        }
        return odd;
    }
}
