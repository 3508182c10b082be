package io.oblivious;

import static io.oblivious.support.Streams.random;
import static io.oblivious.support.Streams.run;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.oblivious.support.Streams;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.Tag;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;

@Tag("forms")
class ConvolverPropertiesTest {
    private static final int STEPS = 6000;

    /** One stage and several; no delay, a band behind one, and FFTs; and blocks that fill no whole vector. */
    private static final List<ConvolutionPlan> PLANS = List.of(
            Streams.plan("s^-0.5 / 100", 1, "exact-constant"),
            Streams.plan("s^0.5 / 10", 1, "exact-cubic"),
            Streams.plan("wave2d(30.3)", 0.1, "radau-iia-3"),
            Streams.plan("wave2d(1500.5)", 1, "exact-constant"),
            Streams.plan("wave2d(3000)", 1, "backward-euler"),
            Streams.plan("s^-0.5 * (1 + exp(-3000.5*s)) / 200", 1, "radau-iia-3"),
            Streams.builder("s^-0.5 * (1 + exp(-1500*s)) / 200", 1, "exact-linear")
                    .paperRule(new PaperRule(100, 5, 0.9, 0.6, 0.6))
                    .build());

    @Provide
    Arbitrary<ConvolutionPlan> plans() {
        return Arbitraries.of(PLANS);
    }

    @Property(seed = "1", tries = 30)
    void isLinear(
            @ForAll("plans") ConvolutionPlan plan,
            @ForAll long seed,
            @ForAll @DoubleRange(min = -3, max = 3) double factor) {
        double[] f = input(plan, seed);
        double[] g = input(plan, seed + 1);
        assertThat(run(plan, combine(f, factor, g)))
                .containsExactly(combine(run(plan, f), factor, run(plan, g)), within(1e-12));
    }

    @Property(seed = "2", tries = 30)
    void laterInputChangesNoEarlierOutput(
            @ForAll("plans") ConvolutionPlan plan, @ForAll long seed, @ForAll @IntRange(max = STEPS) int cut) {
        double[] input = input(plan, seed);
        double[] changed = input.clone();
        Arrays.fill(changed, cut * plan.method().stages(), changed.length, 1e12);
        assertThat(Arrays.copyOf(run(plan, changed), cut)).isEqualTo(Arrays.copyOf(run(plan, input), cut));
    }

    @Property(seed = "3", tries = 30)
    void isInvariantInTime(
            @ForAll("plans") ConvolutionPlan plan, @ForAll long seed, @ForAll @IntRange(max = 3000) int shift) {
        double[] input = input(plan, seed);
        double[] late = new double[input.length + shift * plan.method().stages()];
        System.arraycopy(input, 0, late, late.length - input.length, input.length);
        // Each plan's gain is about 1, and each of the two runs has its own error.
        assertThat(Arrays.copyOfRange(run(plan, late), shift, shift + STEPS))
                .containsExactly(run(plan, input), within(2 * Math.max(1e-9, plan.estimatedError())));
    }

    @Property(seed = "4", tries = 30)
    void anyMixOfNextAndProcessGivesTheSameBits(@ForAll("plans") ConvolutionPlan plan, @ForAll long seed) {
        double[] input = input(plan, seed);
        int stages = plan.method().stages();
        SplittableRandom chunks = new SplittableRandom(seed);
        Convolver convolver = plan.newConvolver();
        double[] output = new double[STEPS];
        for (int done = 0; done < STEPS; ) {
            double[] chunk = new double[Math.min(STEPS - done, chunks.nextInt(1 << chunks.nextInt(13)))];
            convolver.process(Arrays.copyOfRange(input, done * stages, (done + chunk.length) * stages), chunk);
            System.arraycopy(chunk, 0, output, done, chunk.length);
            done += chunk.length;
            for (int left = chunks.nextInt(70); left > 0 && done < STEPS; left--, done++) {
                output[done] = convolver.next(Arrays.copyOfRange(input, done * stages, (done + 1) * stages));
            }
        }
        assertThat(output).isEqualTo(run(plan, input));
    }

    @Property(seed = "9", tries = 10)
    void oneStageMayBeGivenWithoutAnArrayOrProcessedInPlace(
            @ForAll @IntRange(max = 2000) int delay, @ForAll long seed) {
        ConvolutionPlan plan = Streams.plan("s^-0.5 * exp(-" + delay + "*s)", 1, "exact-constant");
        double[] values = input(plan, seed);
        double[] oneByOne = Arrays.stream(values).map(plan.newConvolver()::next).toArray();
        plan.newConvolver().process(values, values);
        assertThat(values).isEqualTo(oneByOne);
    }

    @Property(seed = "5", tries = 100)
    void cutAnywhereAndResumedGivesTheSameBits(
            @ForAll("plans") ConvolutionPlan plan, @ForAll long seed, @ForAll @IntRange(max = STEPS) int cut) {
        double[] input = input(plan, seed);
        int stages = plan.method().stages();
        Convolver first = plan.newConvolver();
        first.process(Arrays.copyOf(input, cut * stages), new double[cut]);
        double[] expected = Arrays.copyOfRange(run(plan, input), cut, STEPS);
        for (Convolver second :
                List.of(plan.resume(Snapshot.fromBytes(first.snapshot().toBytes())), first.copy(), first)) {
            double[] rest = new double[STEPS - cut];
            second.process(Arrays.copyOfRange(input, cut * stages, input.length), rest);
            assertThat(rest).isEqualTo(expected);
        }
    }

    private static double[] input(ConvolutionPlan plan, long seed) {
        return random(seed, STEPS * plan.method().stages());
    }

    private static double[] combine(double[] a, double factor, double[] b) {
        double[] sum = new double[a.length];
        Arrays.setAll(sum, i -> a[i] + factor * b[i]);
        return sum;
    }
}
