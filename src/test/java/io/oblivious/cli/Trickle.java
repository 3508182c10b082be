package io.oblivious.cli;

import java.io.InputStream;
import java.util.function.IntSupplier;

/** A slow pipe: it never has bytes at hand, and asks before each read how many will have come. */
final class Trickle extends InputStream {
    private final byte[] bytes;
    private final IntSupplier chunks;
    private int position;

    Trickle(byte[] bytes, IntSupplier chunks) {
        this.bytes = bytes;
        this.chunks = chunks;
    }

    @Override
    public int read() {
        return position < bytes.length ? bytes[position++] & 0xff : -1;
    }

    @Override
    public int read(byte[] into, int offset, int length) {
        int count = Math.min(Math.min(length, chunks.getAsInt()), bytes.length - position);
        System.arraycopy(bytes, position, into, offset, count);
        position += count;
        return count == 0 ? -1 : count;
    }
}
