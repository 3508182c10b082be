package io.oblivious.internal.planning;

import io.oblivious.internal.engine.MatrixTaps;
import java.util.Arrays;
import java.util.Locale;
import org.hipparchus.complex.Complex;

/** Makes every evaluation of one part of a matrix kernel: on the circle for exact weights, and at a level's nodes. */
final class MatrixSampler {
    /** The points of the circle that are added to the weights in one pass over them. */
    private static final int BATCH = 4;

    private final MatrixPart part;
    private final int[][] pattern;
    private final double step;
    private long evaluations;

    MatrixSampler(MatrixPart part, int[][] pattern, double step) {
        this.part = part;
        this.pattern = pattern;
        this.step = step;
    }

    long evaluations() {
        return evaluations;
    }

    /** The bytes of a dense matrix and of a batch of samples. */
    static double workBytes(MatrixPart part, double entries, int stages) {
        return 2.0 * Double.BYTES * ((double) part.rows() * part.columns() + BATCH * stages * entries);
    }

    /** For each row, and each of its entries: the real parts at all the points z, and then the imaginary parts. */
    double[][] at(Complex[] points) {
        int count = points.length;
        double[] re = new double[part.rows() * part.columns()];
        double[] im = new double[re.length];
        double[][] values = new double[pattern.length][];
        Arrays.setAll(values, row -> new double[2 * count * pattern[row].length]);
        for (int k = 0; k < count; k++) {
            Complex s = points[k].divide(step);
            Arrays.fill(re, 0);
            Arrays.fill(im, 0);
            part.undelayed().at(s, re, im);
            evaluations++;
            for (int row = 0; row < pattern.length; row++) {
                for (int entry = 0; entry < pattern[row].length; entry++) {
                    int at = row * part.columns() + pattern[row][entry];
                    if (!Double.isFinite(re[at]) || !Double.isFinite(im[at])) {
                        throw notFinite(row, pattern[row][entry], s);
                    }
                    values[row][2 * count * entry + k] = re[at];
                    values[row][2 * count * entry + count + k] = im[at];
                }
            }
        }
        return values;
    }

    private static IllegalArgumentException notFinite(int row, int column, Complex s) {
        return new IllegalArgumentException(String.format(
                Locale.ROOT,
                "the kernel's entry (%d, %d) is NaN or infinite at s = %.3g%+.3gi. It must be finite off the negative "
                        + "real axis: look for a division by zero, or an overflow because the shortest delay is not "
                        + "taken out",
                row,
                column,
                s.getReal(),
                s.getImaginary()));
    }

    /**
     * Fills in the weights of {@code count} lags, as {@link Circle} does for a scalar. The samples would take many
     * times the room of the weights, so the Fourier sums are built up point by point. With k points for each lag,
     * aliasing and rounding balance at the power k / (k + 1) of an ulp.
     *
     * @return for each row and entry, the weight of the lag before the first, from and to the last stage
     */
    double[][] fill(MatrixTaps taps, RungeKuttaScheme scheme, double delay, int first, int count, int pointsPerLag) {
        int stages = scheme.stages();
        int half = (pointsPerLag * count + 1) / 2;
        double logRadius = Math.log(0x1p-53) / (2 * half + count);
        Complex[] roots = scheme.firstGuess();
        double[][] before = new double[pattern.length][];
        Arrays.setAll(before, row -> new double[pattern[row].length]);
        for (int from = 0; from <= half; from += BATCH) {
            int points = Math.min(BATCH, half + 1 - from);
            Complex[] nodes = new Complex[points * stages];
            double[][][] factors = new double[stages][2 * nodes.length][count * stages];
            double[] earlier = new double[2 * nodes.length];
            for (int k = from; k < from + points; k++) {
                Complex logZeta = new Complex(logRadius, Math.PI * k / half);
                scheme.eigenvalues(logZeta, roots);
                double divisor = k == 0 || k == half ? 2.0 * half : half;
                Complex[] waves = new Complex[count];
                for (int n = 0; n < count; n++) {
                    // Whole turns are taken off in integers, where that is exact.
                    double angle = Math.PI * (double) ((long) n * k % (2L * half)) / half;
                    waves[n] = new Complex(-n * logRadius, -angle).exp().divide(divisor);
                }
                for (int root = 0; root < stages; root++) {
                    int node = (k - from) * stages + root;
                    nodes[node] = roots[root];
                    Complex factor = Circle.factor(scheme, roots[root], first, delay);
                    project(scheme, roots[root], factor, waves, factors, node);
                    Complex term = factor.multiply(scheme.row(roots[root])[stages - 1])
                            .multiply(logZeta.exp())
                            .divide(divisor);
                    earlier[node] = term.getReal();
                    earlier[nodes.length + node] = -term.getImaginary();
                }
            }
            double[][] values = at(nodes);
            add(taps, first, values, factors);
            for (int row = 0; row < values.length; row++) {
                for (int k = 0; k < values[row].length; k++) {
                    before[row][k / earlier.length] += values[row][k] * earlier[k % earlier.length];
                }
            }
        }
        return before;
    }

    /** Sets what the real and the imaginary part of the kernel at one eigenvalue add to each weight. */
    private static void project(
            RungeKuttaScheme scheme, Complex z, Complex factor, Complex[] waves, double[][][] factors, int node) {
        int stages = scheme.stages();
        Complex[] row = scheme.row(z);
        for (int out = 0; out < stages; out++) {
            Complex scale = factor.multiply(scheme.column(out, z));
            for (int in = 0; in < stages; in++) {
                Complex projector = scale.multiply(row[in]);
                for (int n = 0; n < waves.length; n++) {
                    Complex term = projector.multiply(waves[n]);
                    factors[in][node][n * stages + out] = term.getReal();
                    factors[in][factors[in].length / 2 + node][n * stages + out] = -term.getImaginary();
                }
            }
        }
    }

    private void add(MatrixTaps taps, int first, double[][] values, double[][][] factors) {
        int parts = factors[0].length;
        double[] sum = new double[factors[0][0].length];
        for (int row = 0; row < pattern.length; row++) {
            for (int entry = 0; entry < pattern[row].length; entry++) {
                for (int in = 0; in < factors.length; in++) {
                    int at = taps.index(entry, in, first);
                    System.arraycopy(taps.table(row), at, sum, 0, sum.length);
                    for (int k = 0; k < parts; k++) {
                        Sums.addMultiple(sum, values[row][entry * parts + k], factors[in][k]);
                    }
                    System.arraycopy(sum, 0, taps.table(row), at, sum.length);
                }
            }
        }
    }
}
