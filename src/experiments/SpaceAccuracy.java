package experiments;

import io.oblivious.bem.Facet;
import io.oblivious.bem.SpacePoint;
import io.oblivious.bem.Surface;
import io.oblivious.bem.SurfaceData;
import io.oblivious.bem.SurfaceScatteringPlan;
import io.oblivious.bem.Wave;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.BiFunction;
import org.hipparchus.analysis.integration.gauss.GaussIntegrator;
import org.hipparchus.analysis.integration.gauss.GaussIntegratorFactory;

/**
 * Measures scattering in space against two exact solutions: {@code bin/sample SpaceAccuracy [MOST_TRIANGLES]}. Each error
 * is the largest up to t = 15, as a share of the peak.
 */
public final class SpaceAccuracy {
    /** The paper's boundary data. */
    public static final SurfaceData PULSE = (t, x, y, z) -> pulse(t);

    private static final double END = 15;
    private static final GaussIntegrator GAUSS = new GaussIntegratorFactory().legendre(32, 0, 1);

    private SpaceAccuracy() {}

    public static void main(String[] args) {
        int most = args.length > 0 ? Integer.parseInt(args[0]) : 1280;
        System.out.println("body,triangles,h,error,error with a damping of 0.5");
        double step = 0.6;
        for (int facets = 80; facets <= most; facets *= 4, step /= 2) {
            print("sphere", facets, step, sphereError(facets, 0, step), sphereError(facets, 0.5, step));
        }
        for (int cuts = 2; 12 * cuts * cuts <= most; cuts *= 2) {
            print(
                    "cube",
                    12 * cuts * cuts,
                    1.0 / cuts,
                    cubeError(cuts, 0, 1.0 / cuts),
                    cubeError(cuts, 0.5, 1.0 / cuts));
        }
    }

    private static void print(String body, int facets, double step, double undamped, double damped) {
        System.out.printf(Locale.ROOT, "%s,%d,%s,%.2e,%.2e%n", body, facets, step, undamped, damped);
    }

    /** The error at R = 2 when the unit sphere has the pulse: the field is ĝ exp(−κ (R − 1)) / R. */
    public static double sphereError(int facets, double damping, double step) {
        SurfaceData exact = (t, x, y, z) -> travelled(t, 1, damping) / 2;
        return error(Surface.sphere(facets), damping, step, PULSE, new SpacePoint(2, 0, 0), exact);
    }

    /** The error at (2, 1.5, −0.5) when a cube has the field of a point source inside it, which is off its centre. */
    public static double cubeError(int cuts, double damping, double step) {
        SurfaceData source = (t, x, y, z) -> {
            double r = Math.sqrt((x - 0.2) * (x - 0.2) + (y + 0.1) * (y + 0.1) + (z - 0.15) * (z - 0.15));
            return travelled(t, r, damping) / r;
        };
        return error(Surface.of(cube(cuts)), damping, step, source, new SpacePoint(2, 1.5, -0.5), source);
    }

    private static double error(
            Surface surface, double damping, double step, SurfaceData data, SpacePoint probe, SurfaceData exact) {
        List<Wave> waves = SurfaceScatteringPlan.builder(surface, step)
                .damping(damping)
                .probes(List.of(probe))
                .horizon(Math.round(END / step))
                .build()
                .scatter(data)
                .collectList()
                .block();
        return ScatteringAccuracy.error(
                waves.size(),
                n -> waves.get(n).field()[0],
                n -> exact.at(waves.get(n).time(), probe.x(), probe.y(), probe.z()));
    }

    /** The cube from −1 to 1, with each side cut into so many parts. Half of its facets face inwards. */
    public static List<Facet> cube(int cuts) {
        List<Facet> facets = new ArrayList<>();
        for (double side : new double[] {-1, 1}) {
            facets.addAll(square(cuts, (u, v) -> new SpacePoint(u, v, side)));
            facets.addAll(square(cuts, (u, v) -> new SpacePoint(v, side, u)));
            facets.addAll(square(cuts, (u, v) -> new SpacePoint(side, u, v)));
        }
        return facets;
    }

    /** The image of the square from −1 to 1, with each side cut into so many parts. */
    public static List<Facet> square(int cuts, BiFunction<Double, Double, SpacePoint> place) {
        BiFunction<Integer, Integer, SpacePoint> node = (i, j) -> place.apply(2.0 * i / cuts - 1, 2.0 * j / cuts - 1);
        List<Facet> facets = new ArrayList<>();
        for (int i = 0; i < cuts; i++) {
            for (int j = 0; j < cuts; j++) {
                facets.add(new Facet(node.apply(i, j), node.apply(i + 1, j), node.apply(i + 1, j + 1)));
                facets.add(new Facet(node.apply(i, j), node.apply(i + 1, j + 1), node.apply(i, j + 1)));
            }
        }
        return facets;
    }

    private static double pulse(double t) {
        return t <= 0 ? 0 : t * t * t * t * Math.exp(-2 * t);
    }

    /**
     * The pulse after a distance d, which is its convolution with the inverse transform of exp(−κ d). With a = α / 2 and w
     * = √(τ² − d²), that is the front exp(−a d) δ(τ − d), and the tail a d exp(−a τ) I1(a w) / w.
     */
    private static double travelled(double t, double d, double damping) {
        double a = damping / 2;
        double front = Math.exp(-a * d) * pulse(t - d);
        if (a == 0 || t <= d) {
            return front;
        }
        return front
                + GAUSS.integrate(u -> {
                    double tau = d + u * (t - d);
                    double quarterSquare = a * a * (tau * tau - d * d) / 4;
                    double besselOverW = 0;
                    double term = a / 2;
                    for (int k = 1; term > 1e-15 * besselOverW; k++) {
                        besselOverW += term;
                        term *= quarterSquare / (k * (k + 1));
                    }
                    return (t - d) * a * d * Math.exp(-a * tau) * besselOverW * pulse(t - tau);
                });
    }
}
