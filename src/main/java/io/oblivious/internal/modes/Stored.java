package io.oblivious.internal.modes;

import java.nio.ByteBuffer;

/** Writes and reads the numbers of a stream's state. */
final class Stored {
    private Stored() {}

    static void put(ByteBuffer buffer, double[] values, int count) {
        for (int i = 0; i < count; i++) {
            buffer.putDouble(values[i]);
        }
    }

    static void get(ByteBuffer buffer, double[] into, int count) {
        for (int i = 0; i < count; i++) {
            into[i] = finite(buffer);
        }
    }

    static double finite(ByteBuffer buffer) {
        double value = buffer.getDouble();
        require(Double.isFinite(value), "it holds a number that is not finite");
        return value;
    }

    static void require(boolean sound, String otherwise) {
        if (!sound) {
            throw damaged(otherwise);
        }
    }

    static IllegalArgumentException damaged(String reason) {
        return new IllegalArgumentException(
                "the snapshot is damaged: " + reason + "; restore it from a copy, or start afresh");
    }
}
