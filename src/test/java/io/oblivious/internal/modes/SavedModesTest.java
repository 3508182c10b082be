package io.oblivious.internal.modes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import io.oblivious.kernel.Kernels;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SavedModesTest {
    /** A cut with two orders, a knee behind a delay, and poles of its own behind another. */
    private static final String KERNEL =
            "s^0.5 + s^-0.5 + exp(-3*s)*zarc(1, 10, 0.8) + exp(-40*s)*gamma_response(1, 20, 1)";

    private static final ModePlan PLAN = ModePlan.of(Kernels.parse(KERNEL), 1e-6, new TimeRange(1e-3, 1e6));
    private static final List<double[]> PIECES = Pieces.random(4, 60, 3, 1e-2, 1e2);

    private static byte[] save(ModeStream stream) {
        ByteBuffer buffer = ByteBuffer.allocate(stream.bytes());
        stream.write(buffer);
        assertThat(buffer.hasRemaining()).isFalse();
        return buffer.array();
    }

    private static byte[] savedHalfWay() {
        ModeStream stream = PLAN.start();
        Pieces.outputs(stream, PIECES.subList(0, 30));
        return save(stream);
    }

    @Test
    void aStreamThatIsCutAnywhereGivesTheSameBits() {
        double[] expected = Pieces.outputs(PLAN.start(), PIECES);
        ModeStream stream = PLAN.start();
        for (int i = 0; i < expected.length; i++) {
            stream = PLAN.resume(ByteBuffer.wrap(save(stream)));
            assertThat(Pieces.advance(stream, PIECES.get(i))).isEqualTo(expected[i]);
        }
    }

    @Test
    void aStreamGoesOnWithItsOwnPolesUnderAPlanThatChoseOthers() throws IOException {
        byte[] golden;
        try (InputStream in = Objects.requireNonNull(getClass().getResourceAsStream("golden/three-terms.bin"))) {
            golden = in.readAllBytes();
        }
        ModePlan other = ModePlan.of(Kernels.parse(KERNEL), 1e-6, new TimeRange(1e-5, 1e8));
        double[] expected = Arrays.copyOfRange(Pieces.outputs(PLAN.start(), PIECES), 30, 60);
        for (byte[] saved : List.of(golden, savedHalfWay())) {
            ModeStream stream = other.resume(ByteBuffer.wrap(saved));
            assertThat(stream.range()).isEqualTo(PLAN.range());
            assertThat(Pieces.outputs(stream, PIECES.subList(30, 60))).containsExactly(expected, within(1e-5));
        }
    }

    @Test
    void anotherKernelOrToleranceIsRefused() {
        byte[] saved = save(
                ModePlan.of(Kernels.parse("s^-0.5"), 1e-6, TimeRange.DEFAULT).start());
        for (String other : List.of("1.0000001*s^-0.5", "-s^-0.5", "s^-0.5+1e-9", "exp(-s)*s^-0.5")) {
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> ModePlan.of(Kernels.parse(other), 1e-6, TimeRange.DEFAULT)
                            .resume(ByteBuffer.wrap(saved)))
                    .withMessageContaining("another kernel");
        }
        assertThatIllegalArgumentException()
                .isThrownBy(() -> ModePlan.of(Kernels.parse("s^-0.5"), 1e-7, TimeRange.DEFAULT)
                        .resume(ByteBuffer.wrap(saved)))
                .withMessageContaining("the tolerance 1.0E-6, not 1.0E-7");
    }

    @Test
    void aTruncatedStreamIsRefused() {
        byte[] saved = savedHalfWay();
        for (int length = 0; length < saved.length; length += 7) {
            ByteBuffer cut = ByteBuffer.wrap(saved, 0, length);
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> PLAN.resume(cut))
                    .withMessageContaining("damaged");
        }
    }

    /** A changed state cannot be told from a true one: that is for the checksum around it. */
    @Tag("slow")
    @Test
    void aChangedByteIsRefusedWithAdviceOrLeavesAStreamThatRuns() {
        byte[] saved = savedHalfWay();
        for (int at = 0; at < saved.length; at++) {
            byte[] changed = saved.clone();
            changed[at] ^= (byte) (1 << (at % 8));
            try {
                Pieces.outputs(PLAN.resume(ByteBuffer.wrap(changed)), PIECES);
            } catch (IllegalArgumentException e) {
                assertThat(e).hasMessageEndingWith("or start afresh");
            }
        }
    }

    @Test
    void aPlanForetellsTheSizeOfAMillionPieces() {
        ModePlan plan = ModePlan.of(Kernels.parse("s^0.5"), 1e-9, TimeRange.DEFAULT);
        ModeStream stream = plan.start();
        for (int i = 0; i < 1_000_000; i++) {
            stream.advance(1, 1, 0, 0, 0);
        }
        assertThat(plan.stateBytes()).isEqualTo(save(stream).length);
    }

    @Test
    void aDelayKeepsOnlyThePiecesInFlight() {
        ModeStream stream = ModePlan.of(Kernels.parse("exp(-10*s)"), 1e-9, TimeRange.DEFAULT)
                .start();
        int empty = stream.bytes();
        Pieces.outputs(stream, Pieces.random(5, 1000, 0, 1, 1));
        assertThat(stream.bytes() - empty).isEqualTo(10 * 2 * Double.BYTES);
    }

    @Tag("slow")
    @ParameterizedTest
    @ValueSource(
            strings = {
                "heat_flux(1500)",
                "theis(10, 500, 1e-4)",
                "theis(300, 0.01, 1e-4)",
                "diffusion(0.1, 1e-6)",
                "gamma_response(1, 2.5, 86400)",
                "gamma_response(1, 50, 3600)",
                "warburg_open(1, 1e4)",
                "zarc(1, 3000, 0.8)"
            })
    void aYearOfJitteredReadingsTakesLittleMoreThanAKilobyte(String kernel) {
        ModeStream stream =
                ModePlan.of(Kernels.parse(kernel), 1e-9, TimeRange.DEFAULT).start();
        Pieces.outputs(stream, Pieces.random(6, 525_600, 1, 55, 65));
        assertThat(stream.bytes()).isLessThanOrEqualTo(1350);
    }
}
