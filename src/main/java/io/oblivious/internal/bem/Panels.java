package io.oblivious.internal.bem;

import io.oblivious.internal.math.Chebyshev;
import java.util.Arrays;
import java.util.stream.DoubleStream;

/**
 * Piecewise Chebyshev interpolation of a function of the distance. Panels double in width from near 0, where the
 * function may have a logarithm, up to a greatest width.
 */
final class Panels {
    private final Chebyshev chebyshev;
    private final double[] edges;

    /** Panels from one positive distance to a greater one. */
    Panels(double from, double to, double width, int terms) {
        DoubleStream.Builder builder = DoubleStream.builder();
        for (double edge = from; edge < to; edge += Math.min(edge, width)) {
            builder.add(edge);
        }
        this.edges = builder.add(to).build().toArray();
        this.chebyshev = new Chebyshev(terms);
    }

    /** The number of distances at which the function is needed. */
    int size() {
        return (edges.length - 1) * chebyshev.terms();
    }

    double radius(int index) {
        int panel = index / chebyshev.terms();
        return edges[panel] + (edges[panel + 1] - edges[panel]) * chebyshev.point(index % chebyshev.terms());
    }

    /** The coefficients of the function that takes these values at the radii. */
    double[] fit(double[] values) {
        int terms = chebyshev.terms();
        double[] coefficients = new double[values.length];
        for (int start = 0; start < values.length; start += terms) {
            double[] panel = chebyshev.fit(Arrays.copyOfRange(values, start, start + terms));
            System.arraycopy(panel, 0, coefficients, start, terms);
        }
        return coefficients;
    }

    /** An empty sum for distances in this range. */
    Moments moments(double nearest, double farthest) {
        return new Moments(panel(nearest), panel(farthest));
    }

    private int panel(double distance) {
        int index = Arrays.binarySearch(edges, distance);
        return Math.max(0, Math.min(edges.length - 2, index < 0 ? -index - 2 : index));
    }

    /** A quadrature rule in the distance, applied once and for all to each polynomial. */
    final class Moments implements GradedRule.Sink {
        private final int first;
        private final int last;
        private final double[] sums;
        private int panel;

        private Moments(int first, int last) {
            this.first = first;
            this.last = last;
            this.panel = first;
            this.sums = new double[(last - first + 1) * chebyshev.terms()];
        }

        @Override
        public void accept(double distance, double weight) {
            while (panel < last && distance > edges[panel + 1]) {
                panel++;
            }
            while (panel > first && distance < edges[panel]) {
                panel--;
            }
            double share = (distance - edges[panel]) / (edges[panel + 1] - edges[panel]);
            double x = Math.max(-1, Math.min(1, 2 * share - 1));
            int terms = chebyshev.terms();
            double previous = weight * x;
            double current = weight;
            for (int i = (panel - first) * terms, end = i + terms; i < end; i++) {
                sums[i] += current;
                double next = 2 * x * current - previous;
                previous = current;
                current = next;
            }
        }

        /** The rule's value for the function with these coefficients. */
        double of(double[] coefficients) {
            int offset = first * chebyshev.terms();
            double sum = 0;
            for (int i = 0; i < sums.length; i++) {
                sum += sums[i] * coefficients[offset + i];
            }
            return sum;
        }
    }
}
