package io.oblivious.bem;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.oblivious.PaperRule;
import io.oblivious.method.Method;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ScatteringRunTest {
    private static final BoundaryData DATA = (t, x, y) -> Math.sin(0.3 * t) * Math.tanh(t) * (1 + x);

    private static ScatteringPlan.Builder disc(int elements) {
        return ScatteringPlan.builder(Boundary.disc(), elements, 0.5)
                .damping(0.2)
                .probes(List.of(new Point(2, 0)))
                .horizon(200);
    }

    private static byte[] savedAfter(ScatteringRun run, int steps) {
        while (run.steps() < steps) {
            run.next();
        }
        return run.save();
    }

    /** The smaller disc has weights for each entry, and the larger is factored. */
    @ParameterizedTest
    @ValueSource(ints = {5, 58})
    void aRunThatIsResumedAgainAndAgainGivesTheSameBits(int elements) {
        ScatteringPlan plan = disc(elements).build();
        // Blocks have 16 steps, and levels begin to answer after 32 and 128.
        List<Long> stops = List.of(0L, 1L, 16L, 17L, 32L, 33L, 41L, 128L, 129L, 150L);
        ScatteringRun run = plan.start(DATA);
        for (Wave expected : plan.scatter(DATA).collectList().block()) {
            if (stops.contains(run.steps())) {
                run = plan.resume(DATA, run.save());
            }
            Wave wave = run.next();
            assertThat(wave.index()).isEqualTo(expected.index());
            assertThat(wave.stageDensities()).isEqualTo(expected.stageDensities());
            assertThat(wave.field()).isEqualTo(expected.field());
        }
        assertThatIllegalStateException().isThrownBy(run::next).withMessageContaining("horizon");
    }

    private static void assertGoesOnAs(ScatteringRun resumed, List<Wave> expected) {
        assertThat(resumed.steps()).isEqualTo(70);
        for (Wave wave : expected.subList(70, 200)) {
            Wave next = resumed.next();
            assertThat(next.density()).containsExactly(wave.density(), within(1e-8));
            assertThat(next.field()).containsExactly(wave.field(), within(1e-8));
        }
    }

    @Tag("slow")
    @Test
    void aRunGoesOnWithTheContoursThatItWasSavedWith() {
        byte[] saved = savedAfter(
                disc(5).paperRule(new PaperRule(44, 5, 0.98, 0.33, 0.6)).build().start(DATA), 70);
        ScatteringPlan plan = disc(5).build();
        assertGoesOnAs(
                plan.resume(DATA, plan.resume(DATA, saved).save()),
                plan.scatter(DATA).collectList().block());
    }

    @Test
    void theGoldenFileOfVersionOneResumes() throws IOException {
        Facet first = new Facet(new SpacePoint(0, 0, 0), new SpacePoint(1, 0, 0), new SpacePoint(0, 1, 0));
        Facet second = new Facet(first.a(), first.b(), new SpacePoint(0, 0, 1));
        SurfaceScatteringPlan plan = SurfaceScatteringPlan.builder(Surface.of(List.of(first, second)), 0.5)
                .damping(0.2)
                .probes(List.of(new SpacePoint(2, 0, 1)))
                .horizon(200)
                .build();
        SurfaceData data = (t, x, y, z) -> DATA.at(t, x, y);
        try (InputStream in = getClass().getResourceAsStream("golden/two-facets.v1.bin")) {
            assertGoesOnAs(
                    plan.resume(data, in.readAllBytes()),
                    plan.scatter(data).collectList().block());
        }
    }

    @Tag("slow")
    @Test
    void anotherProblemOrDamagedBytesAreRefused() {
        byte[] saved = savedAfter(disc(3).build().start(DATA), 3);
        assertRefuses(disc(4), saved, "another boundary, or other elements");
        assertRefuses(disc(3).damping(0), saved, "another damping");
        assertRefuses(disc(3).probes(List.of(new Point(2, 1))), saved, "other probes");
        assertRefuses(disc(3).method(Method.backwardEuler()), saved, "another method");
        assertRefuses(disc(3), Arrays.copyOf(saved, 500), "truncated");
    }

    private static void assertRefuses(ScatteringPlan.Builder builder, byte[] saved, String message) {
        ScatteringPlan plan = builder.build();
        assertThatIllegalArgumentException()
                .isThrownBy(() -> plan.resume(DATA, saved))
                .withMessageContaining(message);
    }

    @Test
    void badDataLeavesARunWholeAndOverflowKeepsItFromBeingSaved() {
        ScatteringPlan plan = disc(3).build();
        ScatteringRun run = plan.start((t, x, y) -> t > 1 ? Double.NaN : DATA.at(t, x, y));
        byte[] before = savedAfter(run, 2);
        assertThatIllegalArgumentException().isThrownBy(run::next);
        assertThat(run.save()).isEqualTo(before);
        ScatteringRun huge = plan.start((t, x, y) -> 1e308);
        assertThatThrownBy(huge::next).isInstanceOf(ArithmeticException.class);
        assertThatIllegalStateException().isThrownBy(huge::save);
    }
}
