package io.oblivious.internal.snapshot;

import io.oblivious.internal.engine.Cascade;
import io.oblivious.internal.engine.EngineState;
import io.oblivious.internal.format.Frame;
import io.oblivious.internal.planning.Layout;
import java.nio.ByteBuffer;

/** An engine's state with all that gives it its meaning. Its bytes are part of the stored formats. */
public record SavedStream(Fingerprint fingerprint, Layout layout, EngineState state) {
    /** The stored size. */
    public int bytes() {
        return Long.BYTES
                + fingerprint.bytes()
                + layout.bytes()
                + Frame.bytesOf(state.history())
                + Frame.bytesOf(state.levels());
    }

    /** Writes {@link #bytes()} bytes. */
    public void write(ByteBuffer buffer) {
        buffer.putLong(state.steps());
        fingerprint.write(buffer);
        layout.write(buffer);
        Frame.putDoubles(buffer, state.history());
        Frame.putDoubles(buffer, state.levels());
    }

    /** Reads what {@link #write} wrote, for an engine that runs some steps {@code ahead} of its input. */
    public static SavedStream read(ByteBuffer buffer, Frame frame, int ahead) {
        long steps = buffer.getLong();
        Fingerprint fingerprint = new Fingerprint(buffer);
        Layout layout = Layout.read(buffer);
        EngineState state = new EngineState(steps, Frame.getDoubles(buffer), Frame.getDoubles(buffer));
        if (!layout.serves(fingerprint.horizon())) {
            throw frame.damaged("its layout is out of range");
        }
        if (steps < 0 || steps > fingerprint.horizon() || !fits(state, layout, fingerprint.stages(), ahead)) {
            throw frame.damaged("its state does not fit its layout");
        }
        return new SavedStream(fingerprint, layout, state);
    }

    /** The number of values that a stream's levels hold after so many steps. */
    public static int levelValues(Layout layout, long steps) {
        int levels = Cascade.levelsAfter(
                steps, layout.block(), layout.base(), layout.hyperbolas().size());
        return layout.hyperbolas().stream()
                .limit(levels)
                .mapToInt(hyperbola -> EngineState.valuesOfLevel(layout.moments(), hyperbola.nodes()))
                .sum();
    }

    private static boolean fits(EngineState state, Layout layout, int stages, int ahead) {
        return stages > 0
                && state.levels().length == levelValues(layout, state.steps())
                && state.history().length % stages == 0
                && state.history().length / stages <= state.steps()
                && state.history().length / stages
                        >= Math.min(state.steps(), layout.offset() - ahead + 2L * layout.block());
    }
}
