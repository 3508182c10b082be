package io.oblivious.bem;

import static experiments.SpaceAccuracy.PULSE;
import static experiments.SpaceAccuracy.cube;
import static experiments.SpaceAccuracy.cubeError;
import static experiments.SpaceAccuracy.sphereError;
import static experiments.SpaceAccuracy.square;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import experiments.PlainScattering;
import io.oblivious.internal.bem.FieldMap;
import io.oblivious.method.Method;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SurfaceScatteringTest {
    private static final SurfaceData LOPSIDED = (t, x, y, z) -> PULSE.at(t, x, y, z) * Math.cos(x + 2 * y - z + t);

    private static List<Wave> run(SurfaceScatteringPlan.Builder plan, int steps, SurfaceData data) {
        return plan.horizon(steps).build().scatter(data).collectList().block();
    }

    @SafeVarargs
    private static Surface together(List<Facet>... parts) {
        Stream.Builder<Facet> all = Stream.builder();
        for (List<Facet> part : parts) {
            part.forEach(all);
        }
        return Surface.of(all.build().toList());
    }

    @Tag("slow")
    @ParameterizedTest
    @ValueSource(doubles = {0, 0.5})
    void theSpheresFieldConvergesAtSecondOrder(double damping) {
        double fine = sphereError(320, damping, 0.3);
        assertThat(fine).isLessThan(0.02);
        assertThat(sphereError(80, damping, 0.6) / fine).isBetween(3.7, 4.3);
    }

    @Test
    void aSourceInsideACubeGivesItsOwnFieldBack() {
        assertThat(cubeError(2, 0.5, 0.5)).isLessThan(0.03);
    }

    @Tag("slow")
    @Test
    void theCubesFieldConvergesToThatOfTheSource() {
        assertThat(cubeError(4, 0.5, 0.25)).isLessThan(cubeError(2, 0.5, 0.5) / 4);
    }

    @Test
    void aSmallMeshAgreesWithPlainMarching() {
        assertAgreesWithPlainMarching(20, 1, 0.5, 140);
    }

    /** It is too large for weights of its own for each entry. */
    @Tag("slow")
    @ParameterizedTest
    @ValueSource(doubles = {0, 30})
    void aLargerMeshAgreesWithPlainMarching(double damping) {
        assertAgreesWithPlainMarching(80, 0.4, damping, 150);
    }

    private static void assertAgreesWithPlainMarching(int facets, double step, double damping, int steps) {
        Surface sphere = Surface.sphere(facets);
        double[][] expected = new PlainScattering(sphere.mesh, damping, Method.radauIIA(3), step, steps)
                .march((t, p) -> LOPSIDED.at(t, p[0], p[1], p[2]));
        double peak = Arrays.stream(expected)
                .flatMapToDouble(Arrays::stream)
                .map(Math::abs)
                .max()
                .orElseThrow();
        assertThat(run(SurfaceScatteringPlan.builder(sphere, step).damping(damping), steps, LOPSIDED))
                .hasSize(steps)
                .allSatisfy(wave ->
                        assertThat(wave.density()).containsExactly(expected[(int) wave.index()], within(1e-9 * peak)));
    }

    @Tag("slow")
    @ParameterizedTest
    @ValueSource(doubles = {0, 0.5})
    void theDensityStaysBoundedOverTwentyThousandSteps(double damping) {
        double[] largest = new double[10];
        SurfaceScatteringPlan.builder(Surface.sphere(20), 0.5)
                .damping(damping)
                .horizon(20_000)
                .build()
                .scatter(LOPSIDED)
                .doOnNext(wave -> Arrays.stream(wave.density()).forEach(density -> {
                    int tenth = (int) (wave.index() / 2000);
                    largest[tenth] = Math.max(largest[tenth], Math.abs(density));
                }))
                .blockLast();
        assertThat(largest[0]).isBetween(0.1, 3.0);
        assertThat(largest[1]).isLessThan(largest[0]);
        assertThat(largest[9]).isLessThan(largest[1]);
    }

    @Tag("slow")
    @Test
    void aSquareScreenAtRestHoldsTheChargeOfItsCapacitance() {
        Surface screen = Surface.of(square(4, (u, v) -> new SpacePoint(u, v, 0)));
        List<SpacePoint> probes =
                List.of(new SpacePoint(0, 0, 100), new SpacePoint(0, 0, -100), new SpacePoint(0.1, 0.2, 0));
        double[] field = run(
                        SurfaceScatteringPlan.builder(screen, 2).probes(probes),
                        80,
                        (t, x, y, z) -> Math.tanh(t * t / 50))
                .get(79)
                .field();
        // A unit square's capacitance is 0.36679 (Read, J. Comput. Phys. 133, 1997), and Galerkin's is a lower bound.
        assertThat(100 * field[0] / (2 * 0.36679)).isBetween(0.94, 1.0);
        assertThat(field[1]).isCloseTo(field[0], within(1e-12));
        assertThat(field[2]).isCloseTo(1, within(0.02));
    }

    @Test
    void neitherTheUnitNorThePlaceNorTheOrientationMatters() {
        List<Facet> here = square(1, (u, v) -> new SpacePoint(u, v, u * v));
        List<Facet> there = square(1, (u, v) -> new SpacePoint(1000 * v + 1e6, 1000 * u, 1000 * u * v));
        List<Wave> expected = run(
                SurfaceScatteringPlan.builder(Surface.of(here), 1).damping(1).probes(List.of(new SpacePoint(1, 2, 3))),
                40,
                LOPSIDED);
        List<Wave> scaled = run(
                SurfaceScatteringPlan.builder(Surface.of(there), 1000)
                        .damping(1e-3)
                        .probes(List.of(new SpacePoint(2000 + 1e6, 1000, 3000))),
                40,
                (t, x, y, z) -> LOPSIDED.at(t / 1000, y / 1000, (x - 1e6) / 1000, z / 1000));
        assertThat(expected).anyMatch(wave -> Math.abs(wave.field()[0]) > 1e-3);
        assertThat(scaled)
                .allSatisfy(wave -> assertThat(wave.field())
                        .containsExactly(expected.get((int) wave.index()).field(), within(1e-8)));
    }

    @Tag("slow")
    @Test
    void theMapForPicturesAgreesWithTheProbes() {
        Surface sphere = Surface.sphere(20);
        List<SpacePoint> probes =
                List.of(new SpacePoint(0.86, 0, 0.01), new SpacePoint(1, 1, 0.5), new SpacePoint(-3, 1, 0));
        List<Wave> waves = run(
                SurfaceScatteringPlan.builder(sphere, 1).damping(0.5).probes(probes),
                200,
                (t, x, y, z) -> Math.sin(0.3 * t) * (1 + x));
        long[] frames = {5, 199};
        FieldMap map = new FieldMap(sphere.mesh, 0.5, Method.radauIIA(3), 1, 4.5, frames);
        waves.forEach(wave -> map.add(wave.index(), wave.stageDensities()));
        FieldMap.Field field = map.field();
        for (int i = 0; i < probes.size(); i++) {
            double[] expected = {waves.get(5).field()[i], waves.get(199).field()[i]};
            assertThat(field.at(
                            probes.get(i).x(), probes.get(i).y(), probes.get(i).z()))
                    .containsExactly(expected, within(2e-4));
        }
    }

    @Test
    void aProbeIsRefusedInsideAnyBodyButNotInACavityOrOnAWall() {
        List<Facet> cavity = Surface.sphere(20).facets();
        List<Facet> apart = Stream.of(0, 1, 2, 3)
                .map(left -> Stream.of(
                                new SpacePoint(5, 0, 0),
                                new SpacePoint(6, 0, 0),
                                new SpacePoint(5, 1, 0),
                                new SpacePoint(5, 0, 1))
                        .filter(corner -> corner.x() - 5 + 2 * corner.y() + 3 * corner.z() != left)
                        .toList())
                .map(corners -> new Facet(corners.get(0), corners.get(1), corners.get(2)))
                .toList();
        SurfaceScatteringPlan.Builder plan = SurfaceScatteringPlan.builder(together(cube(1), cavity, apart), 1)
                .horizon(1);
        for (SpacePoint inside : List.of(new SpacePoint(0.9, 0.9, 0.9), new SpacePoint(5.1, 0.1, 0.1))) {
            assertThatIllegalArgumentException()
                    .isThrownBy(plan.probes(List.of(inside))::build)
                    .withMessageContainingAll(inside + " is inside an obstacle, 0.100 from", "move it outside");
        }
        assertThat(plan.probes(List.of(new SpacePoint(0, 0, 0), new SpacePoint(1, 0, 0), new SpacePoint(3, 0, 0)))
                        .bytes(1))
                .isPositive();
    }

    @Test
    void facetsThatLieOnOneAnotherAreRefused() {
        Surface twice =
                together(square(1, (u, v) -> new SpacePoint(u, v, 0)), square(1, (u, v) -> new SpacePoint(-u, v, 0)));
        assertThatIllegalArgumentException()
                .isThrownBy(SurfaceScatteringPlan.builder(twice, 2).horizon(1)::build)
                .withMessageContainingAll("element 4, at (", "lies on others", "remove faces");
    }

    @ParameterizedTest
    @CsvSource({"20480, 0.04, -Xmx", "20, 1e-3, steps across the largest element", "100, 1, 'take 20, 80, 320'"})
    void whatIsPastALimitIsRefusedBeforeAnyIntegral(int facets, double step, String message) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> SurfaceScatteringPlan.builder(Surface.sphere(facets), step)
                        .build())
                .withMessageContaining(message);
    }
}
