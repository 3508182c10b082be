package io.oblivious.support;

import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.function.Function;
import java.util.zip.CRC32C;

/** Damage to the envelope that all stored formats share. */
public final class Frames {
    private Frames() {}

    /** Gives changed bytes a valid checksum. */
    public static byte[] resealed(byte[] bytes) {
        CRC32C crc = new CRC32C();
        crc.update(bytes, 0, bytes.length - 4);
        return ByteBuffer.wrap(bytes)
                .putInt(bytes.length - 4, (int) crc.getValue())
                .array();
    }

    public static void refusesEachKindOfBadFile(byte[] good, Function<byte[], ?> reader) {
        refuses(reader, "time,value\n0,1\n".getBytes(StandardCharsets.UTF_8), "this is not a");
        for (int length : new int[] {0, 5, 19, good.length / 2, good.length - 1}) {
            refuses(reader, Arrays.copyOf(good, length), "truncated");
        }
        refuses(reader, Arrays.copyOf(good, good.length + 1), "damaged");
        byte[] flipped = good.clone();
        flipped[good.length / 2] ^= 1;
        refuses(reader, flipped, "damaged");
        refuses(reader, resealed(ByteBuffer.wrap(good.clone()).putInt(8, 99).array()), "too new");
    }

    private static void refuses(Function<byte[], ?> reader, byte[] bytes, String words) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> reader.apply(bytes))
                .withMessageContaining(words);
    }
}
