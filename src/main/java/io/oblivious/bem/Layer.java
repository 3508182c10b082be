package io.oblivious.bem;

import io.oblivious.equation.MatrixKernel;
import io.oblivious.internal.bem.Assembly;
import io.oblivious.internal.bem.Segment;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/**
 * The single layer as a matrix kernel. Its input is each element's density times its length, and its output is the mean
 * of the field over each element, or the field at each point. So the entries are of one size, however the lengths vary.
 *
 * @param assemblies the integrals behind the kernel
 */
record Layer(MatrixKernel kernel, List<Assembly> assemblies) {
    /** The Galerkin matrix, with a part for each distance class that is not empty. */
    static Layer onBoundary(List<Segment> mesh, double[] bounds, double damping, double wavenumber) {
        List<Assembly> classes = new ArrayList<>();
        for (int i = 0; i <= bounds.length; i++) {
            double from = i == 0 ? 0 : bounds[i - 1];
            double to = i == bounds.length ? Double.POSITIVE_INFINITY : bounds[i];
            classes.add(Assembly.between(mesh, from, to, wavenumber));
        }
        classes.removeIf(assembly -> assembly.size() == 0);
        MatrixKernel kernel = classes.stream()
                .map(assembly -> symmetric(assembly, mesh.size(), damping))
                .reduce(MatrixKernel::plus)
                .orElseThrow();
        return new Layer(kernel, classes);
    }

    static Layer at(List<Point> points, List<Segment> mesh, double damping, double wavenumber) {
        double[] x = points.stream().mapToDouble(Point::x).toArray();
        double[] y = points.stream().mapToDouble(Point::y).toArray();
        Assembly assembly = Assembly.at(x, y, mesh, wavenumber);
        MatrixKernel kernel =
                MatrixKernel.of(x.length, mesh.size(), assembly.nearest(), assembly.farthest(), (s, re, im) -> {
                    double[][] entries = assembly.greens(s, damping, assembly.nearest());
                    System.arraycopy(entries[0], 0, re, 0, assembly.size());
                    System.arraycopy(entries[1], 0, im, 0, assembly.size());
                });
        return new Layer(kernel, List.of(assembly));
    }

    private static MatrixKernel symmetric(Assembly assembly, int size, double damping) {
        BitSet mask = new BitSet();
        for (int i = 0; i < assembly.size(); i++) {
            mask.set(assembly.row(i) * size + assembly.column(i));
            mask.set(assembly.column(i) * size + assembly.row(i));
        }
        return MatrixKernel.of(size, size, assembly.nearest(), assembly.farthest(), (s, re, im) -> {
                    double[][] entries = assembly.greens(s, damping, assembly.nearest());
                    for (int i = 0; i < assembly.size(); i++) {
                        int upper = assembly.row(i) * size + assembly.column(i);
                        int lower = assembly.column(i) * size + assembly.row(i);
                        re[upper] = re[lower] = entries[0][i];
                        im[upper] = im[lower] = entries[1][i];
                    }
                })
                .masked((row, column) -> mask.get(row * size + column));
    }

    double bytes() {
        return assemblies.stream().mapToDouble(Assembly::bytes).sum();
    }
}
