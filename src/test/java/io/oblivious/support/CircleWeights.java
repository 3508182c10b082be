package io.oblivious.support;

import io.oblivious.kernel.Kernel;
import io.oblivious.method.Method;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.hipparchus.linear.EigenDecompositionNonSymmetric;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.jtransforms.fft.DoubleFFT_1D;

/** Runge-Kutta weights by their definition, as Taylor coefficients of K(Δ(ζ)/h), from one long FFT. */
final class CircleWeights {
    private static final int POINTS = 1 << 16;
    private static final double LOG_RADIUS = -38.0 / POINTS;
    private static final DoubleFFT_1D FFT = new DoubleFFT_1D(POINTS);
    private static final Map<Method, Eigen[][]> SPECTRA = new ConcurrentHashMap<>();

    /** An eigenvalue of Δ(ζ), and the last row of its projector. */
    private static final class Eigen {
        Cx value;
        Cx[] row;

        /** The other rows are the last one times these. */
        Cx[] column;
    }

    private CircleWeights() {}

    /** The weights [stage][lag − first]; those before {@code first} must be negligible. */
    static double[][] of(Kernel undelayed, double delay, double step, Method method, int first, int count) {
        return of(undelayed, delay, step, method, first, count, 1);
    }

    /** The same for the last {@code outputs} stages of the output, one after another. */
    static double[][] of(
            Kernel undelayed, double delay, double step, Method method, int first, int count, int outputs) {
        Eigen[][] spectrum = SPECTRA.computeIfAbsent(method, m -> spectrum(m.tableau()));
        int stages = method.stages();
        double[][] values = new double[outputs * stages][2 * POINTS];
        for (int k = 0; k <= POINTS / 2; k++) {
            long turns = (long) k * first % POINTS;
            Cx shift = new Cx(-first * LOG_RADIUS, -2 * Math.PI * (double) turns / POINTS);
            for (Eigen eigen : spectrum[k]) {
                Cx exponent = shift.minus(eigen.value.times(delay));
                if (exponent.re() > -60) {
                    Cx factor = eigen.value.through(undelayed, step).times(exponent.exp());
                    for (int stage = 0; stage < values.length; stage++) {
                        // Only the real part of the transform is used, so the other half of the circle is a factor.
                        Cx term = factor.times(eigen.row[stage % stages])
                                .times(eigen.column[stages - outputs + stage / stages])
                                .times(k == 0 || k == POINTS / 2 ? 1 : 2);
                        values[stage][2 * k] += term.re();
                        values[stage][2 * k + 1] += term.im();
                    }
                }
            }
        }
        double[][] weights = new double[values.length][count];
        for (int stage = 0; stage < values.length; stage++) {
            double[] series = values[stage];
            FFT.complexForward(series);
            Arrays.setAll(weights[stage], n -> series[2 * n] / POINTS * Math.exp(-n * LOG_RADIUS));
        }
        return weights;
    }

    /** Starts from a real eigenproblem at ζ > 0, and follows each eigenvalue round the circle by Newton's method. */
    private static Eigen[][] spectrum(double[][] a) {
        int stages = a.length;
        double radius = Math.exp(LOG_RADIUS);
        RealMatrix inverse = MatrixUtils.inverse(MatrixUtils.createRealMatrix(a));
        RealMatrix delta = inverse.copy();
        for (int i = 0; i < stages; i++) {
            delta.addToEntry(
                    i, stages - 1, -radius * Arrays.stream(inverse.getRow(i)).sum());
        }
        Cx[] start = Arrays.stream(new EigenDecompositionNonSymmetric(delta).getEigenvalues())
                .map(z -> new Cx(z.getReal(), z.getImaginary()))
                .toArray(Cx[]::new);
        Eigen[][] spectrum = new Eigen[POINTS / 2 + 1][stages];
        for (int k = 0; k < spectrum.length; k++) {
            double angle = 2 * Math.PI * k / POINTS;
            double half = Math.sin(angle / 2);
            Cx target = new Cx(Math.expm1(-LOG_RADIUS) * Math.cos(angle) - 2 * half * half, -Math.sin(angle) / radius);
            for (int i = 0; i < stages; i++) {
                Cx guess = k < 2 ? start[i] : spectrum[k - 1][i].value.times(2).minus(spectrum[k - 2][i].value);
                spectrum[k][i] = solve(a, guess, target);
            }
        }
        return spectrum;
    }

    /** Solves r(z) − 1 = target. With v = (I − zA)⁻¹ 1, the derivative of r is q v, and the projector is v q / (q v). */
    private static Eigen solve(double[][] a, Cx guess, Cx target) {
        int stages = a.length;
        Cx z = guess;
        for (int iteration = 0; iteration < 50; iteration++) {
            Cx[][] resolvent = resolvent(a, z);
            Cx[] q = new Cx[stages];
            Cx sum = Cx.ZERO;
            Cx slope = Cx.ZERO;
            for (int j = 0; j < stages; j++) {
                q[j] = Cx.ZERO;
                Cx v = Cx.ZERO;
                for (int i = 0; i < stages; i++) {
                    q[j] = q[j].plus(resolvent[i][j].times(a[stages - 1][i]));
                    v = v.plus(resolvent[j][i]);
                }
                sum = sum.plus(q[j]);
                slope = slope.plus(q[j].times(v));
            }
            Cx correction = z.times(sum).minus(target).over(slope);
            z = z.minus(correction);
            if (correction.size() <= 1e-14 * z.size()) {
                Eigen eigen = new Eigen();
                eigen.value = z;
                Cx factor = target.plus(Cx.ONE).over(slope);
                eigen.row = Arrays.stream(q).map(factor::times).toArray(Cx[]::new);
                eigen.column = Arrays.stream(resolvent)
                        .map(row -> Arrays.stream(row).reduce(Cx.ZERO, Cx::plus).over(target.plus(Cx.ONE)))
                        .toArray(Cx[]::new);
                eigen.column[stages - 1] = Cx.ONE;
                return eigen;
            }
        }
        throw new AssertionError("no eigenvalue near " + guess);
    }

    /** (I − zA)⁻¹, by Gauss-Jordan elimination with pivoting. */
    private static Cx[][] resolvent(double[][] a, Cx z) {
        int n = a.length;
        Cx[][] m = new Cx[n][2 * n];
        for (int i = 0; i < n; i++) {
            for (int j = 0; j < n; j++) {
                m[i][n + j] = i == j ? Cx.ONE : Cx.ZERO;
                m[i][j] = m[i][n + j].minus(z.times(a[i][j]));
            }
        }
        for (int c = 0; c < n; c++) {
            for (int i = c + 1; i < n; i++) {
                if (m[i][c].size() > m[c][c].size()) {
                    Cx[] row = m[i];
                    m[i] = m[c];
                    m[c] = row;
                }
            }
            Cx inverse = Cx.ONE.over(m[c][c]);
            for (int j = c; j < 2 * n; j++) {
                m[c][j] = m[c][j].times(inverse);
            }
            for (int i = 0; i < n; i++) {
                Cx factor = m[i][c];
                for (int j = c; i != c && j < 2 * n; j++) {
                    m[i][j] = m[i][j].minus(factor.times(m[c][j]));
                }
            }
        }
        return Arrays.stream(m).map(row -> Arrays.copyOfRange(row, n, 2 * n)).toArray(Cx[][]::new);
    }
}
