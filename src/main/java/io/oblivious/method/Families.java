package io.oblivious.method;

import java.util.Arrays;

/** The Butcher matrices of Radau IIA and Lobatto IIIC, from their definitions (Hairer and Wanner II, section IV.5). */
final class Families {
    /** The three-point Gauss rule on [0, 1] is exact up to degree 5, which is enough for five stages. */
    private static final double[] GAUSS_POINTS = {0.5 - Math.sqrt(0.15), 0.5, 0.5 + Math.sqrt(0.15)};

    private static final double[] GAUSS_WEIGHTS = {5.0 / 18, 8.0 / 18, 5.0 / 18};

    private Families() {}

    /** Collocation at the zeros of P_s − P_(s−1), with the Legendre polynomials of [0, 1]. */
    static double[][] radauIIA(int stages) {
        double[] nodes = switch (stages) {
            case 1 -> new double[] {1};
            case 2 -> new double[] {1.0 / 3, 1};
            case 3 -> new double[] {(4 - Math.sqrt(6)) / 10, (4 + Math.sqrt(6)) / 10, 1};
            case 5 -> new double[] {0.05710419611451768, 0.2768430136381238, 0.5835904323689168, 0.8602401356562195, 1};
            default -> throw new IllegalArgumentException("stages: " + stages);
        };
        double[][] a = new double[stages][stages];
        for (int i = 0; i < stages; i++) {
            for (int j = 0; j < stages; j++) {
                a[i][j] = integral(nodes, j, nodes[i]);
            }
        }
        return a;
    }

    /** The first column is b_1, and the others make each stage exact up to degree s − 2. */
    static double[][] lobattoIIIC(int stages) {
        double[] later = switch (stages) {
            case 2 -> new double[] {1};
            case 3 -> new double[] {0.5, 1};
            case 4 -> new double[] {(5 - Math.sqrt(5)) / 10, (5 + Math.sqrt(5)) / 10, 1};
            default -> throw new IllegalArgumentException("stages: " + stages);
        };
        double first = 1.0 / (stages * (stages - 1));
        double[][] a = new double[stages][stages];
        for (int i = 0; i < stages; i++) {
            Arrays.fill(a[i], first);
            for (int j = 1; j < stages; j++) {
                a[i][j] = integral(later, j - 1, i == 0 ? 0 : later[i - 1]) - first * lagrange(later, j - 1, 0);
            }
        }
        return a;
    }

    private static double integral(double[] nodes, int index, double end) {
        double sum = 0;
        for (int k = 0; k < GAUSS_POINTS.length; k++) {
            sum += GAUSS_WEIGHTS[k] * lagrange(nodes, index, end * GAUSS_POINTS[k]);
        }
        return end * sum;
    }

    private static double lagrange(double[] nodes, int index, double x) {
        double product = 1;
        for (int k = 0; k < nodes.length; k++) {
            if (k != index) {
                product *= (x - nodes[k]) / (nodes[index] - nodes[k]);
            }
        }
        return product;
    }
}
