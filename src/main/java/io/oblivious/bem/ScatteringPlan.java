package io.oblivious.bem;

import io.oblivious.PaperRule;
import io.oblivious.bem.Marching.Probes;
import io.oblivious.equation.MatrixKernel;
import io.oblivious.equation.MatrixPlan;
import io.oblivious.internal.bem.Assembly;
import io.oblivious.internal.bem.Mesh;
import io.oblivious.internal.bem.Segment;
import io.oblivious.internal.problem.Limits;
import io.oblivious.method.Method;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;

/**
 * All that is worked out once to solve u_tt + α u_t = Δu outside some obstacles, from rest, with u = g on their
 * boundary. The field is a single layer potential, whose density is constant on each element and is found by Galerkin's
 * method. Any number of runs and threads may share a plan.
 *
 * <p>The tolerance bounds only what forgetting the history adds. The error of the elements and of the step is usually
 * far larger: halve both to see it.
 */
public final class ScatteringPlan {
    private final List<Segment> mesh;
    private final MatrixPlan equation;
    private final List<Probes> probes;

    private ScatteringPlan(List<Segment> mesh, MatrixPlan equation, List<Probes> probes) {
        this.mesh = mesh;
        this.equation = equation;
        this.probes = probes;
    }

    /**
     * Starts a plan.
     *
     * @param boundary the obstacles
     * @param elements M, their number in all; each side gets at least one, and the rest go by length
     * @param step h
     * @return a builder with the defaults: no damping, no probes, three-stage Radau IIA and a tolerance of 1e-9
     */
    public static Builder builder(Boundary boundary, int elements, double step) {
        return new Builder(Objects.requireNonNull(boundary, "boundary"), elements, step);
    }

    /**
     * Solves the problem. Each subscription starts again from rest, and works on the thread that requests, one step for
     * each element requested. It keeps O(log N) of its history, and cancelling frees that.
     *
     * @param data g on the boundary
     * @return the solution at the times h, 2h, and so on up to the plan's horizon. Data that is not finite ends it with an {@link
     *     IllegalArgumentException} that names the time and the point, and overflow with an {@link ArithmeticException}
     */
    public Flux<Wave> scatter(BoundaryData data) {
        Objects.requireNonNull(data, "data");
        return Flux.generate(() -> new Marching(mesh, equation, probes, data), (marching, sink) -> {
            Wave wave = marching.next();
            sink.next(wave);
            if (wave.index() + 1 == equation.horizon()) {
                sink.complete();
            }
            return marching;
        });
    }

    /** {@return the elements, polygon by polygon and in the order of the vertices} */
    public List<Element> elements() {
        return mesh.stream()
                .map(e -> new Element(new Point(e.x0(), e.y0()), new Point(e.x1(), e.y1())))
                .toList();
    }

    /** {@return the paper's n0 for each distance class that is not empty, from the nearest on} */
    public int[] nearFieldSteps() {
        return equation.nearFieldSteps();
    }

    /**
     * {@return the most nodes, the paper's L + 1, on any contour of the Galerkin matrix that a run uses}
     *
     * @param steps the length of the run
     */
    public int mostNodes(long steps) {
        return equation.mostNodes(steps);
    }

    /** {@return how often a distance class of the Galerkin matrix K(s) has been evaluated so far, in all} */
    public long evaluations() {
        return equation.evaluations();
    }

    /** A plan's settings. Nothing is checked before {@link #bytes} or {@link #build()}. */
    public static final class Builder {
        /** A plan is refused if the heap cannot hold it for this many steps, or up to a shorter horizon. */
        private static final long USUAL_STEPS = 1 << 16;

        private final Boundary boundary;
        private final int elements;
        private final double step;
        private double damping;
        private List<Point> probes = List.of();
        private Method method = Method.radauIIA(3);
        private @Nullable Double tolerance;
        private long horizon = Limits.HORIZON;
        private double[] bounds = {};
        private @Nullable PaperRule rule;

        private Builder(Boundary boundary, int elements, double step) {
            this.boundary = boundary;
            this.elements = elements;
            this.step = step;
        }

        /**
         * Sets the damping.
         *
         * @param damping α, 0 or more, and 0 by default
         * @return this builder
         */
        public Builder damping(double damping) {
            this.damping = damping;
            return this;
        }

        /**
         * Sets the points at which the field is wanted.
         *
         * @param probes outside the obstacles, at any distance, or on their boundary
         * @return this builder
         */
        public Builder probes(List<Point> probes) {
            this.probes = List.copyOf(probes);
            return this;
        }

        /**
         * Sets the method.
         *
         * @param method a Runge-Kutta method; three-stage Radau IIA by default
         * @return this builder
         */
        public Builder method(Method method) {
            this.method = Objects.requireNonNull(method, "method");
            return this;
        }

        /**
         * Sets the tolerance of the convolutions, as for a {@link MatrixPlan}.
         *
         * @param tolerance from 1e-12 to 1e-3, and 1e-9 by default
         * @return this builder
         */
        public Builder tolerance(double tolerance) {
            this.tolerance = tolerance;
            return this;
        }

        /**
         * Limits the length of a run, which makes a short one quicker to plan.
         *
         * @param steps from 1 to 2^53, which is the default; a run completes after that many
         * @return this builder
         */
        public Builder horizon(long steps) {
            this.horizon = steps;
            return this;
        }

        /**
         * Splits the pairs of elements by their distance, so that each class has its own n0 and contours. A pair's
         * distance is that of its farthest points.
         *
         * @param bounds the paper's d1, d2 and so on, positive and rising; with none, which is the default, there is
         *     one class
         * @return this builder
         */
        public Builder distanceClasses(double... bounds) {
            this.bounds = bounds.clone();
            return this;
        }

        /**
         * Takes the n0 and the contours of each distance class from the paper's rule. The probes keep the default ones.
         * The plan is refused if the rule's error is over a tolerance that you set, or with none set, if no digit is
         * right.
         *
         * @param rule the rule's parameters
         * @return this builder
         */
        public Builder paperRule(PaperRule rule) {
            this.rule = Objects.requireNonNull(rule, "rule");
            return this;
        }

        /**
         * Estimates the memory, without doing any integral.
         *
         * @param steps the length of the run
         * @return about the most bytes of heap that the plan and one run take
         * @throws IllegalArgumentException as {@link #build()} does for a setting, or for far too many elements
         */
        public long bytes(long steps) {
            return (long) draft().bytes(steps);
        }

        /**
         * Builds the plan, and checks it. The integrals are done on all cores.
         *
         * @return the plan
         * @throws IllegalArgumentException if a setting is out of range, a probe is inside an obstacle, the heap is too
         *     small for 65,536 steps or a shorter horizon, or the plan fails its self-check; the message gives the cause and the cure
         */
        public ScatteringPlan build() {
            Draft draft = draft();
            requireHeap(draft.bytes(Math.min(horizon, USUAL_STEPS)), "about");
            MatrixPlan equation = draft.equation.build();
            // The first solver factors W0 and tries the marching out, so that a refusal comes here and not in a run.
            equation.newSolver();
            List<Probes> groups = new ArrayList<>();
            draft.groups.forEach(group -> groups.add(new Probes(group.plan.build(), group.places)));
            return new ScatteringPlan(draft.mesh, equation, groups);
        }

        private record Group(MatrixPlan.Builder plan, List<Integer> places) {}

        private record Draft(List<Segment> mesh, MatrixPlan.Builder equation, List<Group> groups, double integrals) {
            double bytes(long steps) {
                return integrals
                        + (double) equation.bytes(steps)
                        + groups.stream()
                                .mapToDouble(group -> (double) group.plan.bytes(steps))
                                .sum();
            }
        }

        private Draft draft() {
            check();
            List<Segment> mesh = boundary.mesh(elements);
            double wavenumber = Assembly.wavenumber(method.stages(), step);
            Layer layer = Layer.onBoundary(mesh, bounds, damping, wavenumber);
            double integrals = layer.bytes();
            List<Group> groups = new ArrayList<>();
            double diameter =
                    layer.assemblies().get(layer.assemblies().size() - 1).farthest();
            requireReach("across the obstacles", diameter);
            for (List<Integer> places : rings(new Mesh(mesh), diameter)) {
                Layer field = Layer.at(places.stream().map(probes::get).toList(), mesh, damping, wavenumber);
                integrals += field.bytes();
                groups.add(new Group(plan(field.kernel(), mesh), places));
            }
            MatrixKernel kernel = rule == null ? layer.kernel() : layer.kernel().withPaperRule(rule);
            return new Draft(mesh, plan(kernel, mesh), groups, integrals);
        }

        private void check() {
            Limits.check(step, tolerance == null ? Limits.TOLERANCE : tolerance, horizon);
            if (!(damping >= 0 && damping <= 1e100)) {
                throw new IllegalArgumentException("the damping is " + damping + "; it must be from 0 to 1e100");
            }
            for (int i = 0; i < bounds.length; i++) {
                if (!(bounds[i] > (i == 0 ? 0 : bounds[i - 1]))) {
                    throw new IllegalArgumentException("the distance classes end at " + Arrays.toString(bounds)
                            + "; the bounds must be positive and rising");
                }
            }
            // Sizing the problem up takes time as M², so what is hopeless goes first. Each entry has tens of weights.
            double columns = Math.max(0, elements);
            requireHeap(
                    16.0 * Double.BYTES * Math.pow(method.stages(), 2) * columns * (columns + probes.size()), "over");
        }

        /** The probes' places, in groups at about one distance, since a plan's cost goes with its range of delays. */
        private Collection<List<Integer>> rings(Mesh mesh, double diameter) {
            Map<Double, List<Integer>> rings = new TreeMap<>();
            for (int i = 0; i < probes.size(); i++) {
                Point probe = probes.get(i);
                double distance = mesh.distance(probe.x(), probe.y());
                double resolution = Polygons.resolution(diameter, Math.max(Math.abs(probe.x()), Math.abs(probe.y())));
                if (distance > resolution && mesh.encloses(probe.x(), probe.y())) {
                    throw new IllegalArgumentException(String.format(
                            Locale.ROOT,
                            "the probe at %s is inside an obstacle, %.3g from its boundary; the field is only "
                                    + "defined outside and on the boundary",
                            probe,
                            distance));
                }
                requireReach("to the probe at " + probe, mesh.reach(probe.x(), probe.y()));
                double ring = Math.floor(distance / Math.max(diameter, 32 * step));
                rings.computeIfAbsent(ring, key -> new ArrayList<>()).add(i);
            }
            return rings.values();
        }

        private MatrixPlan.Builder plan(MatrixKernel kernel, List<Segment> mesh) {
            // Strong damping leaves next to nothing at a distance, so errors are measured against an element's
            // effect on itself, over the first level's time scale. That is about 1 / (2 κ length), and a logarithm
            // if κ is small.
            double longest = mesh.stream().mapToDouble(Segment::length).max().orElseThrow();
            double s = 1 / (32 * step);
            double own = 1 / (2 + 2 * longest * Math.sqrt(s * (s + damping)));
            MatrixPlan.Builder plan = MatrixPlan.builder(kernel.withLeastGain(own), step)
                    .method(method)
                    .horizon(horizon);
            return tolerance == null ? plan : plan.tolerance(tolerance);
        }

        private void requireReach(String where, double distance) {
            if (distance > Limits.DELAY * step) {
                throw new IllegalArgumentException(String.format(
                        Locale.ROOT,
                        "a wave takes %.3g steps %s, and the limit is 2^22; use a longer step",
                        distance / step,
                        where));
            }
        }

        private void requireHeap(double bytes, String bound) {
            Limits.requireHeap(bytes, elements + " elements at a step of " + step + " need " + bound, "elements");
        }
    }
}
