package io.oblivious.bem;

import static experiments.ScatteringAccuracy.PULSE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import experiments.PlainScattering;
import experiments.ScatteringAccuracy;
import io.oblivious.internal.bem.FieldMap;
import io.oblivious.internal.bem.plane.Outline;
import io.oblivious.method.Method;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.hipparchus.analysis.integration.gauss.GaussIntegrator;
import org.hipparchus.analysis.integration.gauss.GaussIntegratorFactory;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import reactor.test.StepVerifier;

class ScatteringTest {
    private static final String ELL = "0 0  2 0  2 1  1 1  1 2  0 2";
    private static final BoundaryData LOPSIDED = (t, x, y) -> PULSE.at(t, x, y) * Math.cos(x + 2 * y + t);
    private static final GaussIntegrator GAUSS = new GaussIntegratorFactory().legendreHighPrecision(24, 0, 1);

    private static ScatteringPlan.Builder plan(String polygons, int elements, double step, int steps) {
        return ScatteringPlan.builder(BoundaryTest.of(polygons), elements, step).horizon(steps);
    }

    private static List<Wave> run(ScatteringPlan.Builder plan, BoundaryData data) {
        return plan.build().scatter(data).collectList().block();
    }

    @Tag("slow")
    @ParameterizedTest
    @CsvSource({"radau-iia-3, 0", "radau-iia-2, 0.5", "backward-euler, 0", "lobatto-iiic-3, 20"})
    void twoObstaclesInThreeClassesAgreeWithPlainMarching(String name, double damping) {
        Method method = Method.named(name);
        ScatteringPlan plan = plan("0 0  1 0  0 1 / 2 0  2 1  3 1  3 0", 11, 0.2, 170)
                .method(method)
                .damping(damping)
                .distanceClasses(1.2, 2.5, 100)
                .tolerance(1e-11)
                .build();
        double[][] expected = new PlainScattering(plan.elements(), damping, method, 0.2, 170).solve(LOPSIDED);
        assertThat(plan.nearFieldSteps()).hasSize(3).isSorted();
        assertThat(plan.scatter(LOPSIDED).collectList().block())
                .hasSize(170)
                .allSatisfy(
                        wave -> assertThat(wave.density()).containsExactly(expected[(int) wave.index()], within(1e-9)));
    }

    /** Both classes are too large for weights of their own for each entry, and the second begins with a long delay. */
    @Tag("slow")
    @Test
    void factoredClassesAgreeWithPlainMarching() {
        assertAgreesWithPlainMarching(
                plan("0 0  2 0  0 2 / 12 0  14 0  12 2", 66, 0.25, 100).distanceClasses(5), Method.radauIIA(3), 100);
    }

    @Tag("slow")
    @ParameterizedTest
    @CsvSource({"radau-iia-2, 90", "radau-iia-5, 40"})
    void factoredElementsAgreeWithPlainMarchingForAnyNumberOfStages(String name, int elements) {
        assertAgreesWithPlainMarching(plan(ELL, elements, 0.25, 70), Method.named(name), 70);
    }

    @Test
    void aTableauWithOneEigenvectorAgreesWithPlainMarching() {
        double diagonal = 1 - Math.sqrt(0.5);
        Method sdirk = Method.ofTableau(new double[][] {{diagonal, 0}, {1 - diagonal, diagonal}});
        assertAgreesWithPlainMarching(plan(ELL, 6, 0.25, 40), sdirk, 40);
    }

    private static void assertAgreesWithPlainMarching(ScatteringPlan.Builder builder, Method method, int steps) {
        ScatteringPlan plan =
                builder.method(method).damping(0.1).tolerance(1e-11).build();
        double[][] expected = new PlainScattering(plan.elements(), 0.1, method, 0.25, steps).solve(LOPSIDED);
        assertThat(plan.scatter(LOPSIDED).collectList().block())
                .hasSize(steps)
                .allSatisfy(
                        wave -> assertThat(wave.density()).containsExactly(expected[(int) wave.index()], within(1e-9)));
    }

    @Test
    void aThousandElementsNeedAQuarterOfAGigabyte() {
        assertThat(ScatteringPlan.builder(Boundary.disc(), 1000, 0.05)
                        .horizon(1000)
                        .bytes(1000))
                .isLessThan(250_000_000);
    }

    @Test
    void theFieldOutsideAnEllConvergesToThatOfASourceInsideIt() {
        List<Point> probes = List.of(new Point(1.5, 1.5), new Point(-12, 3), new Point(3, -1), new Point(-1e-9, 1.1));
        double[] coarse = ScatteringAccuracy.ellErrors(probes, 16, 0, 0.2, 100);
        double[] fine = ScatteringAccuracy.ellErrors(probes, 64, 0, 0.2, 100);
        for (int probe = 0; probe < probes.size(); probe++) {
            // The corners hold the order to 4/3, for which this ratio is 6.3.
            assertThat(coarse[probe] / fine[probe]).as("probe %d", probe).isGreaterThan(5);
            assertThat(fine[probe]).as("probe %d", probe).isLessThan(5e-3);
        }
    }

    @Test
    void strongDampingIsPlannedThoughHardlyAnythingArrivesAtFirst() {
        assertThat(Arrays.stream(ScatteringAccuracy.ellErrors(
                                List.of(new Point(3, 3), new Point(-9, 0)), 32, 40, 0.5, 100))
                        .max()
                        .orElseThrow())
                .isLessThan(0.02);
    }

    @Test
    void probesOnAnElementHaveTheMeanOfTheData() {
        // That is Galerkin's condition. The substitution u = v² (3 − 2v) smooths the field at the element's ends.
        List<Point> probes = IntStream.range(0, GAUSS.getNumberOfPoints())
                .mapToDouble(GAUSS::getPoint)
                .mapToObj(v -> new Point(0.8 * v * v * (3 - 2 * v), 0.6 * v * v * (3 - 2 * v)))
                .toList();
        BoundaryData data = (t, x, y) -> PULSE.at(t, x, y) * (1 + x);
        for (Wave wave : run(plan("0 0  0.8 0.6  0 1", 3, 0.2, 60).probes(probes), data)) {
            double mean = IntStream.range(0, probes.size())
                    .mapToDouble(
                            i -> GAUSS.getWeight(i) * 6 * GAUSS.getPoint(i) * (1 - GAUSS.getPoint(i)) * wave.field()[i])
                    .sum();
            assertThat(mean).isCloseTo(data.at(wave.time(), 0.4, 0.3), within(1e-8));
        }
    }

    @Test
    void neitherTheOrientationNorThePlaceMatters() {
        List<Wave> here = run(plan(ELL, 16, 0.2, 40).probes(List.of(new Point(1, 1), new Point(3, 0))), LOPSIDED);
        List<Wave> there = run(
                plan("5000 2  5001 2  5001 1  5002 1  5002 0  5000 0  5000 2", 16, 0.2, 40)
                        .probes(List.of(new Point(5001, 1), new Point(5003, 0))),
                (t, x, y) -> LOPSIDED.at(t, x - 5000, y));
        assertThat(here.get(10).field()[0]).isCloseTo(LOPSIDED.at(2.2, 1, 1), within(0.02));
        assertThat(there)
                .allSatisfy(wave -> assertThat(wave.field())
                        .containsExactly(here.get((int) wave.index()).field(), within(1e-10)));
    }

    @Tag("slow")
    @Test
    void theMapForPicturesAgreesWithTheProbes() {
        List<Point> probes = List.of(new Point(1.2, 1.001), new Point(2, 0), new Point(-2, 3));
        List<Wave> waves = run(plan(ELL, 8, 0.2, 1500).damping(0.1).probes(probes), (t, x, y) -> Math.sin(0.3 * t) * x);
        long[] frames = {20, 170, 1499};
        FieldMap map = new FieldMap(new Outline(BoundaryTest.of(ELL).mesh(8)), 0.1, Method.radauIIA(3), 0.2, 5, frames);
        waves.forEach(wave -> map.add(wave.index(), wave.stageDensities()));
        FieldMap.Field field = map.field();
        for (int i = 0; i < probes.size(); i++) {
            int probe = i;
            double[] expected = Arrays.stream(frames)
                    .mapToDouble(n -> waves.get((int) n).field()[probe])
                    .toArray();
            assertThat(field.at(probes.get(i).x(), probes.get(i).y())).containsExactly(expected, within(1e-5));
        }
    }

    @Test
    void eachSubscriptionStartsFromRestAndBadDataNamesItsPlace() {
        ScatteringPlan plan = plan("0 0  1 0  0 1", 3, 0.5, 10).build();
        double[] first = plan.scatter(LOPSIDED).blockLast().density();
        StepVerifier.create(plan.scatter((t, x, y) -> Math.sqrt(1.2 - t)), 1)
                .expectNextMatches(wave -> wave.index() == 0 && wave.time() == 0.5)
                .thenRequest(5)
                .expectNextCount(1)
                .verifyErrorSatisfies(error -> assertThat(error)
                        .isInstanceOf(IllegalArgumentException.class)
                        .hasMessageContainingAll("NaN at t = 1.32", "y = 0.0"));
        assertThat(plan.scatter(LOPSIDED).blockLast().density()).isEqualTo(first);
    }

    @ParameterizedTest
    @CsvSource({"0.5, 0.5", "0.5, 1", "1e-6, 1.5", "1, 0.5"})
    void aProbeInsideAnObstacleIsRefused(double x, double y) {
        assertThatIllegalArgumentException()
                .isThrownBy(plan(ELL, 8, 0.2, 10).probes(List.of(new Point(x, y)))::build)
                .withMessageContaining("inside an obstacle");
    }

    @Test
    void aProbeInAHoleTakesTheValueOfItsWalls() {
        ScatteringPlan.Builder plan = plan(
                        "-2 -2  2 -2  2 2  -2 2 / -0.5 -0.5  0.5 -0.5  0.5 0.5  -0.5 0.5", 40, 0.5, 80)
                .damping(2)
                .probes(List.of(new Point(0, 0)));
        assertThat(run(plan, (t, x, y) -> Math.tanh(t * t)).get(79).field()[0]).isCloseTo(1, within(1e-3));
    }

    @ParameterizedTest
    @CsvSource({"2000000000, 0.1", "20000, 0.1", "1000, 3e-4"})
    void aProblemThatCannotFitIsRefused(int elements, double step) {
        assertThatIllegalArgumentException()
                .isThrownBy(ScatteringPlan.builder(Boundary.disc(), elements, step)::build)
                .withMessageContainingAll(elements + " elements", "MB", "-Xmx");
    }

    @Test
    void settingsOutOfRangeAreRefused() {
        assertThatIllegalArgumentException()
                .isThrownBy(plan(ELL, 8, 0, 10)::build)
                .withMessageContaining("step");
        assertThatIllegalArgumentException()
                .isThrownBy(plan(ELL, 8, 1, 10).damping(-1)::build)
                .withMessageContaining("damping");
        assertThatIllegalArgumentException()
                .isThrownBy(plan(ELL, 8, 1, 10).probes(List.of(new Point(1e9, 0)))::build)
                .withMessageContaining("steps to the probe at (1.0E9, 0.0)");
        assertThatIllegalArgumentException()
                .isThrownBy(plan(ELL, 8, 1, 10).distanceClasses(2, 1)::build)
                .withMessageContaining("rising");
        assertThatIllegalArgumentException()
                .isThrownBy(plan(ELL, 8, 1, 10).method(Method.exactLinear())::build)
                .withMessageContaining("Runge-Kutta");
    }
}
