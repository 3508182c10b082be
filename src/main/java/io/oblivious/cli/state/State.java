package io.oblivious.cli.state;

import io.oblivious.cli.console.Failure;
import io.oblivious.cli.state.OutputFile.Mark;
import io.oblivious.internal.format.Frame;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;

/**
 * What a state file holds. docs/state-files.md gives its bytes.
 *
 * @param columns the names of the value columns, each empty if it had none
 * @param snapshots one for each key, or one for a stream of stage vectors
 */
record State(boolean ofStages, Mark output, List<String> columns, List<byte[]> snapshots) {
    static final String MAGIC = "OBLVSTAT";

    /** A frame is one array. */
    static final int MOST_BYTES = Integer.MAX_VALUE - 64;

    private static final Frame FRAME = new Frame(MAGIC, 1, "state file");

    byte[] toBytes() {
        List<byte[]> names = columns.stream()
                .map(name -> name.getBytes(StandardCharsets.UTF_8))
                .toList();
        long bytes = 1 + Long.BYTES + Integer.BYTES + bytesOf(names) + bytesOf(snapshots);
        if (bytes > MOST_BYTES - 32) {
            throw Failure.data("the state is over the limit of 2 GiB; share the keys among several runs");
        }
        return FRAME.seal((int) bytes, buffer -> {
            buffer.put((byte) (ofStages ? 1 : 0)).putLong(output.length()).putInt(output.tail());
            put(buffer, names);
            put(buffer, snapshots);
        });
    }

    static State fromBytes(byte[] bytes) {
        return FRAME.open(bytes, buffer -> {
            byte kind = buffer.get();
            Mark output = new Mark(buffer.getLong(), buffer.getInt());
            List<String> columns = get(buffer).stream()
                    .map(name -> new String(name, StandardCharsets.UTF_8))
                    .toList();
            List<byte[]> snapshots = get(buffer);
            if (output.length() < -1 || (kind != 0 && (kind != 1 || snapshots.size() != 1))) {
                throw FRAME.damaged("its parts do not fit together");
            }
            return new State(kind == 1, output, columns, snapshots);
        });
    }

    private static long bytesOf(List<byte[]> parts) {
        return Integer.BYTES
                + parts.stream().mapToLong(part -> Integer.BYTES + part.length).sum();
    }

    private static void put(ByteBuffer buffer, List<byte[]> parts) {
        buffer.putInt(parts.size());
        parts.forEach(part -> buffer.putInt(part.length).put(part));
    }

    private static List<byte[]> get(ByteBuffer buffer) {
        List<byte[]> parts = new ArrayList<>();
        for (int left = Frame.count(buffer, Integer.BYTES); left > 0; left--) {
            byte[] part = new byte[Frame.count(buffer, 1)];
            buffer.get(part);
            parts.add(part);
        }
        return parts;
    }
}
