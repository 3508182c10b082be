package io.oblivious.internal.planning;

import io.oblivious.internal.engine.Cascade;
import io.oblivious.internal.engine.State;
import io.oblivious.internal.format.Frame;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/** An engine's state with all that gives it its meaning. Its bytes are part of the stored formats. */
public record Saved(Fingerprint fingerprint, Layout layout, State state) {
    private static final int HYPERBOLA_BYTES = Integer.BYTES + 3 * Double.BYTES;

    /** The stored size. */
    public int bytes() {
        return Long.BYTES
                + fingerprint.bytes()
                + 5 * Integer.BYTES
                + layout.hyperbolas().size() * HYPERBOLA_BYTES
                + Frame.bytesOf(state.history())
                + Frame.bytesOf(state.levels());
    }

    /** Writes {@link #bytes()} bytes. */
    public void write(ByteBuffer buffer) {
        buffer.putLong(state.steps());
        fingerprint.write(buffer);
        buffer.putInt(layout.offset()).putInt(layout.block()).putInt(layout.base());
        buffer.putInt(layout.moments()).putInt(layout.hyperbolas().size());
        for (Hyperbola hyperbola : layout.hyperbolas()) {
            buffer.putInt(hyperbola.nodes()).putDouble(hyperbola.scale());
            buffer.putDouble(hyperbola.angle()).putDouble(hyperbola.width());
        }
        Frame.putDoubles(buffer, state.history());
        Frame.putDoubles(buffer, state.levels());
    }

    /** Reads what {@link #write} wrote, for an engine that runs some steps {@code ahead} of its input. */
    public static Saved read(ByteBuffer buffer, Frame frame, int ahead) {
        long steps = buffer.getLong();
        Fingerprint fingerprint = new Fingerprint(buffer);
        Layout layout = readLayout(buffer);
        State state = new State(steps, Frame.getDoubles(buffer), Frame.getDoubles(buffer));
        if (!layout.serves(fingerprint.horizon())) {
            throw frame.damaged("its layout is out of range");
        }
        if (steps < 0 || steps > fingerprint.horizon() || !fits(state, layout, fingerprint.stages(), ahead)) {
            throw frame.damaged("its state does not fit its layout");
        }
        return new Saved(fingerprint, layout, state);
    }

    private static Layout readLayout(ByteBuffer buffer) {
        int offset = buffer.getInt();
        int block = buffer.getInt();
        int base = buffer.getInt();
        int moments = buffer.getInt();
        List<Hyperbola> hyperbolas = new ArrayList<>();
        for (int left = Frame.count(buffer, HYPERBOLA_BYTES); left > 0; left--) {
            hyperbolas.add(new Hyperbola(buffer.getInt(), buffer.getDouble(), buffer.getDouble(), buffer.getDouble()));
        }
        return new Layout(offset, block, base, moments, hyperbolas);
    }

    private static boolean fits(State state, Layout layout, int stages, int ahead) {
        int levels = Cascade.levelsAfter(
                state.steps(),
                layout.block(),
                layout.base(),
                layout.hyperbolas().size());
        int values = layout.hyperbolas().stream()
                .limit(levels)
                .mapToInt(hyperbola -> State.valuesOfLevel(layout.moments(), hyperbola.nodes()))
                .sum();
        return stages > 0
                && state.levels().length == values
                && state.history().length % stages == 0
                && state.history().length / stages <= state.steps()
                && state.history().length / stages
                        >= Math.min(state.steps(), layout.offset() - ahead + 2L * layout.block());
    }
}
