package experiments;

import io.oblivious.bem.Boundary;
import io.oblivious.bem.BoundaryData;
import io.oblivious.bem.Point;
import io.oblivious.bem.ScatteringPlan;
import io.oblivious.bem.Wave;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.hipparchus.analysis.integration.gauss.GaussIntegrator;
import org.hipparchus.analysis.integration.gauss.GaussIntegratorFactory;
import org.hipparchus.util.FastMath;

/** Measures scattering against two exact solutions. Each error is the largest over time, as a share of the peak. */
public final class ScatteringAccuracy {
    /** The paper's boundary data. */
    public static final BoundaryData PULSE = (t, x, y) -> t * t * t * t * Math.exp(-2 * t);

    /** A square of side 2 without its upper right quarter. */
    public static final Boundary ELL = Boundary.polygon(List.of(
            new Point(0, 0), new Point(2, 0), new Point(2, 1), new Point(1, 1), new Point(1, 2), new Point(0, 2)));

    private static final GaussIntegrator GAUSS = new GaussIntegratorFactory().legendreHighPrecision(24, 0, 1);

    private ScatteringAccuracy() {}

    public static void main(String[] args) throws IOException {
        System.out.println("disc: damping,h,M,density,field at radius 2");
        for (double damping : new double[] {0, 0.5}) {
            print(damping + ",0.1,100", discErrors(disc(100, damping, 0.1), damping));
            for (int elements = 25; elements <= 200; elements *= 2) {
                print(damping + ",0.05," + elements, discErrors(disc(elements, damping, 0.05), damping));
            }
        }
        System.out.println("L-shape: M,field at (1.5 1.5),field at (3 -1)");
        for (int elements = 16; elements <= 128; elements *= 2) {
            print("" + elements, ellErrors(List.of(new Point(1.5, 1.5), new Point(3, -1)), elements, 0, 0.1, 200));
        }
    }

    private static void print(String name, double[] errors) {
        System.out.printf(Locale.ROOT, "%s,%.2e,%.2e%n", name, errors[0], errors[1]);
    }

    /** The paper's disc up to t = 40, with a probe at radius 2. */
    public static List<Wave> disc(int elements, double damping, double step) {
        return ScatteringPlan.builder(Boundary.disc(), elements, step)
                .damping(damping)
                .probes(List.of(new Point(2, 0)))
                .horizon(Math.round(40 / step))
                .build()
                .scatter(PULSE)
                .collectList()
                .block();
    }

    /** The errors of such a run in the density and in the field, for a damping of 0 or 0.5. */
    public static double[] discErrors(List<Wave> waves, double damping) throws IOException {
        try (InputStream in = Boundary.class.getResourceAsStream("disc.csv")) {
            List<double[]> rows = new String(in.readAllBytes(), StandardCharsets.UTF_8)
                    .lines()
                    .skip(1)
                    .map(line -> Arrays.stream(line.split(",", -1))
                            .mapToDouble(Double::parseDouble)
                            .toArray())
                    .filter(row -> row[0] == damping)
                    .toList();
            List<Wave> at = rows.stream()
                    .map(row -> waves.get((int) Math.round(row[1] / waves.get(0).time()) - 1))
                    .toList();
            return new double[] {
                error(rows.size(), i -> at.get(i).density()[0], i -> rows.get(i)[2]),
                error(rows.size(), i -> at.get(i).field()[0], i -> rows.get(i)[3])
            };
        }
    }

    /** The error at each probe, when the data comes from a point source inside the L. */
    public static double[] ellErrors(List<Point> probes, int elements, double damping, double step, int steps) {
        BoundaryData source = pointSource(damping);
        List<Wave> waves = ScatteringPlan.builder(ELL, elements, step)
                .damping(damping)
                .distanceClasses(2)
                .probes(probes)
                .horizon(steps)
                .build()
                .scatter(source)
                .collectList()
                .block();
        return IntStream.range(0, probes.size())
                .mapToDouble(p -> error(
                        waves.size(),
                        n -> waves.get(n).field()[p],
                        n -> source.at(
                                waves.get(n).time(),
                                probes.get(p).x(),
                                probes.get(p).y())))
                .toArray();
    }

    /**
     * The pulse at (0.5, 0.6), convolved with the Green's function exp(−ατ/2) cosh(αw/2) / (2π w), where τ = r cosh θ and
     * w = r sinh θ. The pulse is over after 14 units of time.
     */
    private static BoundaryData pointSource(double damping) {
        return (t, x, y) -> {
            double r = Math.hypot(x - 0.5, y - 0.6);
            double from = FastMath.acosh(Math.max(1, (t - 14) / r));
            double width = FastMath.acosh(Math.max(1, t / r)) - from;
            return GAUSS.integrate(u -> {
                double growth = Math.exp(from + width * u);
                double loss = Math.exp(-damping * r / growth / 2) + Math.exp(-damping * r * growth / 2);
                return PULSE.at(t - r * (growth + 1 / growth) / 2, x, y) * loss * width / (4 * Math.PI);
            });
        };
    }

    static double error(int count, IntToDoubleFunction value, IntToDoubleFunction exact) {
        double error = 0;
        double peak = 0;
        for (int i = 0; i < count; i++) {
            error = Math.max(error, Math.abs(value.applyAsDouble(i) - exact.applyAsDouble(i)));
            peak = Math.max(peak, Math.abs(exact.applyAsDouble(i)));
        }
        return error / peak;
    }
}
