package io.oblivious;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.oblivious.support.Streams;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ChannelsTest {
    private static final ConvolutionPlan HALF_INTEGRAL = Streams.plan("s^-0.5", 1, "exact-constant");

    @Test
    void eachChannelGetsTheHalfIntegralOfItsOwnConstant() {
        Channels channels = HALF_INTEGRAL.newChannels(20);
        double[] values = new double[20];
        for (int step = 0; step < 400; step++) {
            Arrays.setAll(values, channel -> channel);
            channels.next(values, values);
        }
        for (int channel = 0; channel < 20; channel++) {
            assertThat(values[channel]).isCloseTo(channel * 2 * Math.sqrt(400 / Math.PI), within(1e-6));
        }
    }

    /** The streams are cut in mid-block, and go on by turns from a copy and from their bytes. */
    @Tag("forms")
    @ParameterizedTest(name = "{0}, {1}, {2} channels")
    @CsvSource({
        "s^-0.5, exact-constant, 35",
        "wave2d(300), radau-iia-3, 3",
        "s^-0.5 + 1/(s^2+1), exact-linear, 17",
        "s^-0.5 + exp(-1500*s)/sqrt(s), radau-iia-2, 2"
    })
    void aChannelHasTheBitsAndTheStateOfAConvolver(String kernel, String method, int count) {
        ConvolutionPlan plan = Streams.plan(kernel, 1, method);
        int stages = plan.method().stages();
        Channels channels = plan.newChannels(count);
        List<Convolver> alone = Stream.generate(plan::newConvolver).limit(count).toList();
        double[] output = new double[count];
        double[] expected = new double[count];
        double[] own = new double[stages];
        for (int step = 1; step <= 2200; step++) {
            double[] input = Streams.random(step, count * stages);
            channels.next(input, output);
            for (int channel = 0; channel < count; channel++) {
                for (int stage = 0; stage < stages; stage++) {
                    own[stage] = input[stage * count + channel];
                }
                expected[channel] = alone.get(channel).next(own);
            }
            assertThat(Arrays.mismatch(output, expected)).as("step %d", step).isEqualTo(-1);
            if (step % 701 == 0) {
                channels = channels.copy();
            } else if (step % 907 == 0) {
                channels = plan.resumeChannels(channels.snapshots().stream()
                        .map(snapshot -> Snapshot.fromBytes(snapshot.toBytes()))
                        .toList());
            }
        }
        assertThat(channels.snapshots().get(count - 1).toBytes())
                .isEqualTo(alone.get(count - 1).snapshot().toBytes());
    }

    @Test
    void badInputChangesNoChannel() {
        Channels channels = HALF_INTEGRAL.newChannels(20);
        double[] input = new double[20];
        double[] output = new double[20];
        input[0] = 5;
        input[18] = Double.NaN;

        assertThatIllegalArgumentException()
                .isThrownBy(() -> channels.next(input, output))
                .withMessageContaining("step 0 has NaN at stage 0, entry 18");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> channels.next(new double[19], output))
                .withMessageContaining("has 19 values, but takes 20");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> channels.next(new double[20], new double[3]))
                .withMessageContaining("room for 3 outputs");
        channels.next(new double[20], output);
        assertThat(channels.steps()).isOne();
        assertThat(output).containsOnly(0);
    }

    @Test
    void theHorizonAndAnOverflowAreErrors() {
        Channels channels =
                Streams.builder("4/s", 1, "exact-constant").horizon(1).build().newChannels(2);

        assertThatThrownBy(() -> channels.next(new double[] {0, Double.MAX_VALUE}, new double[2]))
                .isInstanceOf(ArithmeticException.class);
        assertThatIllegalStateException().isThrownBy(() -> channels.next(new double[2], new double[2]));
    }

    @Test
    void snapshotsThatDoNotBelongTogetherAreRefused() {
        Convolver convolver = HALF_INTEGRAL.newConvolver();
        Snapshot fresh = convolver.snapshot();
        convolver.next(1);
        Snapshot other = Streams.plan("1/s", 1, "exact-constant").newConvolver().snapshot();

        assertThatIllegalArgumentException()
                .isThrownBy(() -> HALF_INTEGRAL.resumeChannels(List.of(fresh, convolver.snapshot())))
                .withMessageContaining("channel 1 is after 1 steps");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> HALF_INTEGRAL.resumeChannels(List.of(fresh, other)))
                .withMessageContaining("was saved with");
        assertThatIllegalArgumentException().isThrownBy(() -> HALF_INTEGRAL.resumeChannels(List.of()));
        assertThatIllegalArgumentException().isThrownBy(() -> HALF_INTEGRAL.newChannels(0));
    }
}
