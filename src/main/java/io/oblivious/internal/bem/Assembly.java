package io.oblivious.internal.bem;

import io.oblivious.internal.bem.GradedRule.Sink;
import io.oblivious.internal.bem.Panels.Moments;
import io.oblivious.internal.math.BesselK;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.hipparchus.complex.Complex;
import org.jspecify.annotations.Nullable;

/**
 * Entries of a matrix that are means of a function of the distance, over pairs of elements or from a point to an
 * element. The singular integrals are done once, for polynomials in the distance. A matrix for one s then costs a table
 * of K0 and a short dot product for each entry.
 */
public final class Assembly {
    /** Enough for 1e-12 on a panel that ends twice as far from the logarithm as it starts. */
    private static final int TERMS = 16;

    /** The phase across a panel at the greatest wavenumber. The error is 1e-10 there, and 1e-15 at half of it. */
    private static final double PHASE = 6;

    /** Distances below this share of an element hold less than 1e-12 of any entry. */
    private static final double INNERMOST = 1e-14;

    /** Where K0 has fallen by exp(−50) from its value at the least distance, it is not worth evaluating. */
    private static final double FADED = 50;

    /** A share of the work that is worth handing to another core. */
    private static final int BATCH = 512;

    /** What an entry is the mean over. */
    private interface Domain {
        double nearest(int row, int column);

        double farthest(int row, int column);

        void integrate(int row, int column, Sink sink);
    }

    private record Tables(Panels panels, List<Moments> moments) {}

    private final int[] rows;
    private final int[] columns;
    private final Domain domain;
    private final double innermost;
    private final double width;
    private final double nearest;
    private final double farthest;
    private @Nullable Tables tables;

    private Assembly(int[] rows, int[] columns, Domain domain, List<Segment> elements, double wavenumber) {
        this.rows = rows;
        this.columns = columns;
        this.domain = domain;
        this.innermost =
                INNERMOST * elements.stream().mapToDouble(Segment::length).min().orElseThrow();
        this.width = PHASE / wavenumber;
        this.nearest = IntStream.range(0, rows.length)
                .mapToDouble(i -> domain.nearest(rows[i], columns[i]))
                .min()
                .orElse(0);
        this.farthest = IntStream.range(0, rows.length)
                .mapToDouble(i -> domain.farthest(rows[i], columns[i]))
                .max()
                .orElse(0);
    }

    /** The greatest |s| at which a Runge-Kutta method of the usual families looks at a kernel. */
    public static double wavenumber(int stages, double step) {
        return stages * (stages + 1) / step;
    }

    /**
     * The entries on and above the diagonal for one distance class: the pairs whose farthest points are more than
     * {@code from} and at most {@code to} apart. There may be none.
     */
    public static Assembly between(List<Segment> elements, double from, double to, double wavenumber) {
        Domain pairs = new Domain() {
            @Override
            public double nearest(int row, int column) {
                return elements.get(row).nearest(elements.get(column));
            }

            @Override
            public double farthest(int row, int column) {
                return elements.get(row).farthest(elements.get(column));
            }

            @Override
            public void integrate(int row, int column, Sink sink) {
                new Distances(wavenumber).between(elements.get(row), elements.get(column), sink);
            }
        };
        IntStream.Builder rows = IntStream.builder();
        IntStream.Builder columns = IntStream.builder();
        for (int i = 0; i < elements.size(); i++) {
            for (int j = i; j < elements.size(); j++) {
                double reach = pairs.farthest(i, j);
                if (reach > from && reach <= to) {
                    rows.add(i);
                    columns.add(j);
                }
            }
        }
        return new Assembly(rows.build().toArray(), columns.build().toArray(), pairs, elements, wavenumber);
    }

    /** The entries that give the field at some points, with a row for each point and a column for each element. */
    public static Assembly at(double[] x, double[] y, List<Segment> elements, double wavenumber) {
        Domain views = new Domain() {
            @Override
            public double nearest(int row, int column) {
                return elements.get(column).nearest(x[row], y[row]);
            }

            @Override
            public double farthest(int row, int column) {
                return elements.get(column).farthest(x[row], y[row]);
            }

            @Override
            public void integrate(int row, int column, Sink sink) {
                new Distances(wavenumber).fromPoint(x[row], y[row], elements.get(column), 1, sink);
            }
        };
        int count = elements.size();
        int[] rows = IntStream.range(0, x.length * count).map(i -> i / count).toArray();
        int[] columns = IntStream.range(0, rows.length).map(i -> i % count).toArray();
        return new Assembly(rows, columns, views, elements, wavenumber);
    }

    /** The integrals wait for their first use, so that a problem can be sized up, and refused, before they are done. */
    private synchronized Tables tables() {
        if (tables == null) {
            Panels panels = new Panels(Math.max(nearest, innermost), farthest, width, TERMS);
            Moments[] moments = new Moments[rows.length];
            Arrays.parallelSetAll(moments, i -> {
                Moments sum = panels.moments(domain.nearest(rows[i], columns[i]), domain.farthest(rows[i], columns[i]));
                domain.integrate(rows[i], columns[i], sum);
                return sum;
            });
            tables = new Tables(panels, List.of(moments));
        }
        return tables;
    }

    /** About the memory that the integrals take once they are done. */
    public double bytes() {
        double panels = 0;
        for (int i = 0; i < rows.length; i++) {
            double from = Math.max(innermost, domain.nearest(rows[i], columns[i]));
            double to = domain.farthest(rows[i], columns[i]);
            panels += 1 + Math.max((to - from) / width, Math.log(to / from) / Math.log(2));
        }
        return 80.0 * rows.length + panels * TERMS * Double.BYTES;
    }

    public int size() {
        return rows.length;
    }

    public int row(int entry) {
        return rows[entry];
    }

    public int column(int entry) {
        return columns[entry];
    }

    /** The least distance in any entry, and so the least delay. */
    public double nearest() {
        return nearest;
    }

    /** The greatest distance in any entry, and so the greatest delay. */
    public double farthest() {
        return farthest;
    }

    /** The distances at which {@link #means} needs its function. */
    public double[] radii() {
        Panels panels = tables().panels;
        return IntStream.range(0, panels.size()).mapToDouble(panels::radius).toArray();
    }

    /** The entries for the function that takes these values at the {@link #radii}. */
    public double[] means(double[] values) {
        double[] coefficients = tables().panels.fit(values);
        List<Moments> moments = tables().moments;
        double[] entries = new double[moments.size()];
        IntStream.range(0, (entries.length + BATCH - 1) / BATCH).parallel().forEach(batch -> {
            for (int i = batch * BATCH; i < Math.min(entries.length, (batch + 1) * BATCH); i++) {
                entries[i] = moments.get(i).of(coefficients);
            }
        });
        return entries;
    }

    /** The real and the imaginary parts of the entries for exp(s advance) K0(κ r) / 2π, with κ² = s (s + damping). */
    public double[][] greens(Complex s, double damping, double advance) {
        // The principal root of the product would be on the wrong sheet in the left half-plane.
        Complex kappa =
                damping == 0 ? s : s.sqrt().multiply(new Complex(s.getReal() + damping, s.getImaginary()).sqrt());
        double[] radii = radii();
        double[] re = new double[radii.length];
        double[] im = new double[radii.length];
        double[] scaled = new double[2];
        for (int i = 0; i < re.length; i++) {
            double x = kappa.getReal() * radii[i];
            double y = kappa.getImaginary() * radii[i];
            if (x - kappa.getReal() * nearest > FADED) {
                continue;
            }
            BesselK.scaledK0(x, y, scaled);
            double size = Math.exp(s.getReal() * advance - x) / (2 * Math.PI);
            double cos = size * Math.cos(s.getImaginary() * advance - y);
            double sin = size * Math.sin(s.getImaginary() * advance - y);
            re[i] = scaled[0] * cos - scaled[1] * sin;
            im[i] = scaled[0] * sin + scaled[1] * cos;
        }
        return new double[][] {means(re), means(im)};
    }
}
