package experiments;

import static experiments.ScatteringAccuracy.PULSE;

import io.oblivious.PaperRule;
import io.oblivious.bem.Boundary;
import io.oblivious.bem.Point;
import io.oblivious.bem.ScatteringPlan;
import io.oblivious.bem.Wave;
import io.oblivious.method.Method;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;

/** The paper's disc, with its rule and with the default contours, against marching with all of the history. */
final class PaperDisc {
    static final double STEP = 0.1;

    /** The L and the γ that the paper holds fixed in its plots of the error over time. */
    private static final int FIXED_NODES = 26;

    private static final double FIXED_GAMMA = 0.6;

    private final int elements;
    private final double[] times;
    private final List<Wave> solution;
    private final double[][] reference;
    private final Map<PaperRule, double[]> errorsByRule = new HashMap<>();

    PaperDisc(int elements, int steps) {
        this.elements = elements;
        this.times = IntStream.rangeClosed(1, steps).mapToDouble(n -> n * STEP).toArray();
        ScatteringPlan plan = disc().probes(List.of(new Point(2, 0))).build();
        this.solution = plan.scatter(PULSE).collectList().block();
        this.reference = new PlainScattering(plan.elements(), 0, Method.radauIIA(3), STEP, steps).solve(PULSE);
    }

    private ScatteringPlan.Builder disc() {
        return ScatteringPlan.builder(Boundary.disc(), elements, STEP)
                .distanceClasses(Math.sqrt(2))
                .horizon(times.length);
    }

    void write(Path folder, int[] nodes, double... gammas) throws IOException {
        new Figure("The disc with g = t^4 exp(-2t)", "t", "value")
                .add(
                        "density at (0, 1)",
                        times,
                        solution.stream()
                                .mapToDouble(w -> w.density()[elements / 4])
                                .toArray())
                .add(
                        "field at (2, 0)",
                        times,
                        solution.stream().mapToDouble(w -> w.field()[0]).toArray())
                .write(folder, "disc-solution");

        Figure byNodes = new Figure("Error in the density, gamma = " + FIXED_GAMMA, "t", "error").logY();
        for (int i = 1; i < nodes.length; i++) {
            byNodes.add("L = " + nodes[i], times, errors(nodes[i], FIXED_GAMMA));
        }
        byNodes.write(folder, "disc-error-by-nodes");

        Figure byGamma = new Figure("Error in the density, L = " + FIXED_NODES, "t", "error").logY();
        Figure convergence = new Figure("Largest error in the density", "L", "error").logY();
        System.out.println("gamma,error for L = " + Arrays.toString(nodes) + " (NaN: the plan refused the rule)");
        for (double gamma : gammas) {
            byGamma.add("gamma = " + gamma, times, errors(FIXED_NODES, gamma));
            double[] largest = IntStream.of(nodes)
                    .mapToDouble(n -> PaperWeights.largest(errors(n, gamma)))
                    .toArray();
            convergence.add(
                    "gamma = " + gamma, IntStream.of(nodes).asDoubleStream().toArray(), largest);
            System.out.print(gamma);
            Arrays.stream(largest).forEach(error -> System.out.printf(Locale.ROOT, ",%.1e", error));
            System.out.println();
        }
        byGamma.write(folder, "disc-error-by-gamma");
        addDefaultContours(convergence);
        convergence.write(folder, "disc-convergence");
    }

    /** The default contours take their number of nodes from the tolerance. */
    private void addDefaultContours(Figure convergence) {
        double[] tolerances = {1e-3, 1e-5, 1e-7, 1e-9, 1e-10, 1e-11};
        double[] nodes = new double[tolerances.length];
        double[] largest = new double[tolerances.length];
        System.out.println("tolerance of the default contours,n0,L,error");
        for (int i = 0; i < tolerances.length; i++) {
            ScatteringPlan plan = disc().tolerance(tolerances[i]).build();
            nodes[i] = plan.mostNodes(times.length) - 1;
            largest[i] = PaperWeights.largest(errors(plan));
            String offsets = Arrays.toString(plan.nearFieldSteps()).replace(",", "");
            System.out.printf(Locale.ROOT, "%.0e,%s,%.0f,%.1e%n", tolerances[i], offsets, nodes[i], largest[i]);
        }
        convergence.add("default contours", nodes, largest);
    }

    private double[] errors(int nodes, double gamma) {
        return errorsByRule.computeIfAbsent(new PaperRule(nodes, 5, 0.98, 0.33, gamma), rule -> {
            try {
                return errors(disc().paperRule(rule).build());
            } catch (IllegalArgumentException | IllegalStateException refusal) {
                System.err.println(rule + " was refused: " + refusal.getMessage());
                return Arrays.stream(times).map(t -> Double.NaN).toArray();
            }
        });
    }

    /** The largest error over the elements, at each step. */
    private double[] errors(ScatteringPlan plan) {
        return plan.scatter(PULSE).toStream().mapToDouble(this::error).toArray();
    }

    private double error(Wave wave) {
        double[] difference = wave.density();
        Arrays.setAll(difference, i -> difference[i] - reference[(int) wave.index()][i]);
        return PaperWeights.largest(difference);
    }
}
