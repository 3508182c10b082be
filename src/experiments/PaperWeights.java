package experiments;

import io.oblivious.ConvolutionPlan;
import io.oblivious.PaperRule;
import io.oblivious.kernel.Kernels;
import io.oblivious.method.Method;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import java.util.stream.IntStream;
import org.hipparchus.analysis.integration.gauss.GaussIntegrator;
import org.hipparchus.analysis.integration.gauss.GaussIntegratorFactory;

/** The errors of the paper's rule in the weights of K0(s d), for three-stage Radau IIA. */
final class PaperWeights {
    /** The paper does not give its step. */
    private static final double STEP = 0.01;

    private static final Stability RADAU = new Stability(Method.radauIIA(3));
    private static final GaussIntegrator GAUSS = new GaussIntegratorFactory().legendreHighPrecision(48, 0, 1);

    private PaperWeights() {}

    static void write(Path folder) throws IOException {
        Figure absolute = new Figure("Absolute error in the weights of K0(s d)", "n", "error")
                .logX()
                .logY();
        Figure relative = new Figure("Relative error in the weights of K0(s d)", "n", "error")
                .logX()
                .logY();
        System.out.println("d,B,L,largest absolute error,largest relative error");
        for (double distance : new double[] {0.1, 0.01}) {
            measure(distance, 10, 10, 6, absolute, relative);
            measure(distance, 5, 15, 8, absolute, relative);
        }
        absolute.write(folder, "weights-absolute");
        relative.write(folder, "weights-relative");
    }

    private static void measure(double distance, int base, int nodes, int lastLevel, Figure absolute, Figure relative) {
        ConvolutionPlan plan = ConvolutionPlan.builder(Kernels.parse("K0(" + distance + " * s)"), STEP)
                .paperRule(new PaperRule(nodes, base, 0.9, 0.6, 0.8))
                .build();
        // The plan's weights are exact up to n0 + 2B², and each level then serves a factor B.
        int perLevel = 24;
        double[] lags = IntStream.range(0, perLevel * (lastLevel - 1))
                .mapToDouble(i -> plan.nearFieldSteps() + Math.ceil(2 * Math.pow(base, 2 + (i + 0.01) / perLevel)))
                .toArray();
        double[] errors = new double[lags.length];
        double[] shares = new double[lags.length];
        for (int i = 0; i < lags.length; i++) {
            double[] exact = exact(distance, lags[i]);
            double[] weight = plan.weight((long) lags[i]);
            errors[i] = largest(
                    IntStream.range(0, 3).mapToDouble(k -> weight[k] - exact[k]).toArray());
            shares[i] = errors[i] / largest(exact);
        }
        String name = "d = " + distance + ", B = " + base + ", L = " + nodes;
        absolute.add(name, lags, errors);
        relative.add(name, lags, shares);
        System.out.printf(Locale.ROOT, "%s,%d,%d,%.1e,%.1e%n", distance, base, nodes, largest(errors), largest(shares));
    }

    /**
     * A weight without any hyperbola. The contour is folded onto the cut, across which K0 jumps by πi I0, so that ω_n is
     * the integral of I0(z d / h) r(−z)^n q(−z) over z from 0 to where that has fallen to exp(−45).
     */
    static double[] exact(double distance, double lag) {
        double delay = distance / STEP;
        double end = 45 / (lag - delay);
        double[] weight = new double[3];
        for (int i = 0; i < GAUSS.getNumberOfPoints(); i++) {
            double z = end * GAUSS.getPoint(i);
            double factor = end * GAUSS.getWeight(i) * besselI0(z * delay) * Math.exp(lag * RADAU.logSize(-z, 0));
            double[] row = RADAU.row(-z, 0);
            Arrays.setAll(weight, k -> weight[k] + factor * row[k]);
        }
        return weight;
    }

    private static double besselI0(double x) {
        double sum = 0;
        double term = 1;
        for (int k = 1; sum + term > sum; k++) {
            sum += term;
            term *= x * x / (4.0 * k * k);
        }
        return sum;
    }

    static double largest(double[] values) {
        return Arrays.stream(values).map(Math::abs).max().orElseThrow();
    }
}
