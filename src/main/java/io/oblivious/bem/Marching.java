package io.oblivious.bem;

import io.oblivious.equation.MatrixPlan;
import io.oblivious.equation.MatrixStream;
import io.oblivious.internal.bem.Segment;
import java.util.Arrays;
import java.util.List;

/** One subscription's run: each step projects the data, solves for the density, and convolves it to the probes. */
final class Marching {
    /** The three-point Gauss rule on [0, 1], whose error is of order 6 where that of the elements is of order 3. */
    private static final double[] SHARES = {0.5 - Math.sqrt(0.15), 0.5, 0.5 + Math.sqrt(0.15)};

    private static final double[] WEIGHTS = {5 / 18.0, 8 / 18.0, 5 / 18.0};

    /**
     * Probes that share a plan.
     *
     * @param places each one's place among all the probes
     */
    record Probes(MatrixPlan plan, List<Integer> places) {}

    private final List<Segment> mesh;
    private final BoundaryData data;
    private final double step;
    private final double[] stageTimes;
    private final MatrixStream solver;
    private final List<Probes> groups;
    private final List<MatrixStream> fields;
    private final int probes;

    Marching(List<Segment> mesh, MatrixPlan equation, List<Probes> groups, BoundaryData data) {
        this.mesh = mesh;
        this.data = data;
        this.step = equation.step();
        this.stageTimes = equation.method().stageTimes();
        this.solver = equation.newSolver();
        this.groups = groups;
        this.fields = groups.stream().map(group -> group.plan.newConvolver()).toList();
        this.probes = groups.stream().mapToInt(group -> group.places.size()).sum();
    }

    Wave next() {
        long index = solver.steps();
        int size = mesh.size();
        double[] means = new double[stageTimes.length * size];
        Arrays.setAll(means, i -> mean(((double) index + stageTimes[i / size]) * step, mesh.get(i % size)));
        double[] sources = solver.next(means);
        double[] field = new double[probes];
        for (int group = 0; group < groups.size(); group++) {
            double[] stages = fields.get(group).next(sources);
            List<Integer> places = groups.get(group).places;
            for (int i = 0; i < places.size(); i++) {
                field[places.get(i)] = stages[stages.length - places.size() + i];
            }
        }
        double[] densities = new double[sources.length];
        Arrays.setAll(densities, i -> sources[i] / mesh.get(i % size).length());
        if (!Arrays.stream(densities).allMatch(Double::isFinite)) {
            throw new ArithmeticException("the density of step " + index + " overflows; scale the data");
        }
        return new Wave(index, (double) (index + 1) * step, size, densities, field);
    }

    private double mean(double time, Segment element) {
        double sum = 0;
        for (int i = 0; i < SHARES.length; i++) {
            double x = element.x(SHARES[i]);
            double y = element.y(SHARES[i]);
            double value = data.at(time, x, y);
            if (!Double.isFinite(value)) {
                throw new IllegalArgumentException("the boundary data is " + value + " at t = " + time + ", x = " + x
                        + ", y = " + y + "; it must be finite on the whole boundary");
            }
            sum += WEIGHTS[i] * value;
        }
        return sum;
    }
}
