package io.oblivious.signal;

import io.oblivious.internal.format.Frame;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.function.Function;

/**
 * One sensor's state, with that of its interpolation and any rows that it has yet to give. {@link SignalPlan#resume}
 * and {@link SignalOperator#resumingFrom} go on from it. Immutable. Its bytes open in every later release and on any
 * processor.
 */
public final class SensorSnapshot implements SignalEvent {
    private static final Frame FRAME = new Frame("OBLVSENS", 1, "sensor's snapshot");

    final Settings settings;
    private final String key;
    private final long steps;
    private final int columns;

    /** What only a plan can make sense of. {@link Sensor} writes and reads it. */
    private final byte[] state;

    SensorSnapshot(String key, Settings settings, long steps, int columns, byte[] state) {
        this.key = key;
        this.settings = settings;
        this.steps = steps;
        this.columns = columns;
        this.state = state;
    }

    @Override
    public String key() {
        return key;
    }

    /** {@return the number of steps that the sensor had taken} */
    public long steps() {
        return steps;
    }

    /** {@return the step h, which the plan that resumes it must have} */
    public double step() {
        return settings.step();
    }

    /** {@return the number of values in each reading, or 0 if the sensor had had none} */
    public int columns() {
        return columns;
    }

    /** {@return the stored form, with a version and a checksum} */
    public byte[] toBytes() {
        int bytes = 3 * Integer.BYTES + key.length() * Character.BYTES + Settings.BYTES + Long.BYTES + state.length;
        return FRAME.seal(bytes, buffer -> {
            buffer.putInt(key.length());
            key.chars().forEach(unit -> buffer.putChar((char) unit));
            settings.write(buffer);
            buffer.putLong(steps).putInt(columns).putInt(state.length).put(state);
        });
    }

    /**
     * Reads what {@link #toBytes()} wrote.
     *
     * @param bytes the stored form; the array is not kept
     * @return the snapshot
     * @throws IllegalArgumentException if the bytes are no sensor's snapshot, or are truncated, damaged or too new
     */
    public static SensorSnapshot fromBytes(byte[] bytes) {
        return FRAME.open(bytes, buffer -> {
            char[] key = new char[Frame.count(buffer, Character.BYTES)];
            for (int i = 0; i < key.length; i++) {
                key[i] = buffer.getChar();
            }
            Settings settings = Settings.read(buffer);
            long steps = buffer.getLong();
            int columns = Frame.count(buffer, 1);
            byte[] state = new byte[Frame.count(buffer, 1)];
            buffer.get(state);
            check(steps >= 0, "its count of steps is negative");
            return new SensorSnapshot(new String(key), settings, steps, columns, state);
        });
    }

    /** Has {@code reader} read the whole state. */
    <T> T open(Function<ByteBuffer, T> reader) {
        ByteBuffer buffer = ByteBuffer.wrap(state);
        try {
            T value = reader.apply(buffer);
            check(!buffer.hasRemaining(), "its state has bytes to spare");
            return value;
        } catch (BufferUnderflowException e) {
            throw FRAME.damaged("its state is cut short");
        }
    }

    /** Refuses stored bytes that make no sense. */
    static void check(boolean sound, String otherwise) {
        if (!sound) {
            throw FRAME.damaged(otherwise);
        }
    }

    @Override
    public String toString() {
        return "SensorSnapshot[" + (key.isEmpty() ? "" : "key=" + key + ", ") + "steps=" + steps + "]";
    }
}
