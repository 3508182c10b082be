package experiments;

import io.oblivious.method.Method;
import java.util.Arrays;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;

/** A Runge-Kutta method's row q(z) = bᵀ(I − zA)⁻¹ and stability function r(z) = 1 + z q(z) 𝟙, from its tableau. */
record Stability(Method method) {
    /** The real parts of q(x + iy), and then the imaginary parts. */
    double[] row(double x, double y) {
        double[][] a = method.tableau();
        int n = a.length;
        RealMatrix system = MatrixUtils.createRealIdentityMatrix(2 * n);
        for (int i = 0; i < n; i++) {
            for (int j = 0; j < n; j++) {
                system.addToEntry(i, j, -x * a[j][i]);
                system.addToEntry(n + i, n + j, -x * a[j][i]);
                system.addToEntry(i, n + j, y * a[j][i]);
                system.addToEntry(n + i, j, -y * a[j][i]);
            }
        }
        return MatrixUtils.inverse(system).operate(Arrays.copyOf(a[n - 1], 2 * n));
    }

    /** log |r(x + iy)|, which stays accurate near 0. */
    double logSize(double x, double y) {
        double[] q = row(x, y);
        double sumRe = Arrays.stream(q, 0, q.length / 2).sum();
        double sumIm = Arrays.stream(q, q.length / 2, q.length).sum();
        double re = x * sumRe - y * sumIm;
        double im = x * sumIm + y * sumRe;
        return Math.log1p(re * (2 + re) + im * im) / 2;
    }

    /** γ(ξ), the least of log |r(z)| / Re z over −ξ ≤ Re z < 0, on a grid that closes in on its best point. */
    double gamma(double xi) {
        double least = 1;
        double bestX = -xi / 2;
        double bestY = 10;
        for (double zoom = 1; zoom > 1e-4; zoom /= 10) {
            double centreX = bestX;
            double centreY = bestY;
            for (int i = -10; i <= 10; i++) {
                for (int j = -50; j <= 50; j++) {
                    double x = Math.max(-xi, Math.min(-1e-6, centreX + zoom * xi * i / 20));
                    double y = centreY + zoom * j / 5;
                    double ratio = logSize(x, y) / x;
                    if (ratio < least) {
                        least = ratio;
                        bestX = x;
                        bestY = y;
                    }
                }
            }
        }
        return least;
    }
}
