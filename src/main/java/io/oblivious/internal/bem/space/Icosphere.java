package io.oblivious.internal.bem.space;

import java.util.ArrayList;
import java.util.List;

/** The unit sphere as an icosahedron whose triangles are each cut into four, again and again, with all corners on it. */
public final class Icosphere {
    /** The finest has 20 × 4^6 triangles, and needs a terabyte. */
    private static final int MOST_TRIANGLES = 81_920;

    private Icosphere() {}

    /** The sphere of 20, 80, 320, ... triangles, or a refusal for any other number. */
    public static TriangleMesh of(int count) {
        int served = 20;
        while (served < count && served < MOST_TRIANGLES) {
            served *= 4;
        }
        if (served != count) {
            throw new IllegalArgumentException("the sphere cannot have " + count
                    + " triangles; take 20, 80, 320, 1280, 5120, 20480 or 81920, or give a mesh of your own");
        }
        List<Triangle> triangles = icosahedron();
        while (triangles.size() < count) {
            triangles = triangles.stream().flatMap(t -> quarters(t).stream()).toList();
        }
        return new TriangleMesh(triangles);
    }

    /** Its corners are the cyclic shifts of (0, ±1, ±φ), and its faces the triples that are 2 apart, turned outwards. */
    private static List<Triangle> icosahedron() {
        double golden = (1 + Math.sqrt(5)) / 2;
        List<Vec> corners = new ArrayList<>();
        for (double one : new double[] {1, -1}) {
            for (double phi : new double[] {golden, -golden}) {
                corners.addAll(List.of(new Vec(0, one, phi), new Vec(one, phi, 0), new Vec(phi, 0, one)));
            }
        }
        List<Triangle> faces = new ArrayList<>();
        for (int i = 0; i < corners.size(); i++) {
            Vec a = corners.get(i);
            List<Vec> later = corners.subList(i + 1, corners.size());
            for (Vec b : later) {
                for (Vec c : later) {
                    boolean isFace = Math.max(a.distance(b), Math.max(b.distance(c), c.distance(a))) < 2.1;
                    if (isFace && a.dot(b.cross(c)) > 0) {
                        faces.add(new Triangle(a.unit(), b.unit(), c.unit()));
                    }
                }
            }
        }
        return faces;
    }

    private static List<Triangle> quarters(Triangle triangle) {
        Vec a = triangle.corners[0];
        Vec b = triangle.corners[1];
        Vec c = triangle.corners[2];
        Vec ab = a.plus(b).unit();
        Vec bc = b.plus(c).unit();
        Vec ca = c.plus(a).unit();
        return List.of(
                new Triangle(a, ab, ca), new Triangle(ab, b, bc), new Triangle(ca, bc, c), new Triangle(ab, bc, ca));
    }
}
