package io.oblivious.cli.table.text;

import io.oblivious.cli.console.Failure;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** A table's bytes, from a file or a pipe. It tells its listener when it has to wait for them. */
public final class ByteSource implements AutoCloseable {
    /** What happens around a read. The source waits only once every whole row so far has been handed out. */
    public interface Listener {
        default void beforeWaiting() {}

        default void afterWaiting() {}

        default void afterReading(long bytesSoFar) {}
    }

    private final InputStream in;
    private final @Nullable Path file;
    private final long size;
    private Listener listener = new Listener() {};
    private long bytes;

    private ByteSource(InputStream in, @Nullable Path file, long size) {
        this.in = in;
        this.file = file;
        this.size = size;
    }

    /** A stream that stays open. */
    public static ByteSource of(InputStream in) {
        return new ByteSource(in, null, -1);
    }

    public static ByteSource of(Path file) {
        try {
            long size = Files.isRegularFile(file) ? Files.size(file) : -1;
            // A channel could not tell whether a named pipe has bytes at hand.
            return new ByteSource(new FileInputStream(file.toFile()), file, size);
        } catch (IOException e) {
            throw Failure.file("read", file, e);
        }
    }

    public void listen(Listener listener) {
        this.listener = listener;
    }

    /** The length of a regular file, or −1. */
    public long size() {
        return size;
    }

    /** Whether a read would return at once. */
    public boolean isReady() {
        try {
            return size >= 0 || in.available() > 0;
        } catch (IOException e) {
            // Some devices cannot say. A real fault shows in the read that follows.
            return false;
        }
    }

    public int read(byte[] into, int offset, int length) {
        boolean waits = !isReady();
        if (waits) {
            listener.beforeWaiting();
        }
        int count;
        try {
            count = in.read(into, offset, length);
        } catch (IOException e) {
            throw failure(e);
        } finally {
            if (waits) {
                listener.afterWaiting();
            }
        }
        bytes += Math.max(count, 0);
        listener.afterReading(bytes);
        return count;
    }

    @Override
    public void close() {
        try {
            if (file != null) {
                in.close();
            }
        } catch (IOException e) {
            throw failure(e);
        }
    }

    private Failure failure(IOException e) {
        return file == null ? Failure.data("cannot read the input: " + e.getMessage()) : Failure.file("read", file, e);
    }
}
