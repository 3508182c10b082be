package io.oblivious;

import io.oblivious.internal.engine.Cascade;
import io.oblivious.internal.engine.State;
import io.oblivious.internal.format.Frame;
import io.oblivious.internal.planning.Fingerprint;
import io.oblivious.internal.planning.Hyperbola;
import io.oblivious.internal.planning.Layout;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/**
 * A stream's state after some steps, from which {@link ConvolutionPlan#resume} or
 * {@link ObliviousConvolutionOperator#resumingFrom} goes on. Immutable. Its bytes open in every later release and on any
 * processor.
 */
public final class Snapshot implements Event {
    private static final Frame FRAME = new Frame("OBLVCONV", 1, "snapshot");
    private static final int HYPERBOLA_BYTES = Integer.BYTES + 3 * Double.BYTES;

    final Fingerprint fingerprint;
    final Layout layout;
    final State state;

    Snapshot(Fingerprint fingerprint, Layout layout, State state) {
        this.fingerprint = fingerprint;
        this.layout = layout;
        this.state = state;
    }

    /** {@return the number of inputs that the state covers, which is the index of the next} */
    public long steps() {
        return state.steps();
    }

    /** {@return the stored form, with a version and a checksum} */
    public byte[] toBytes() {
        int bytes = Long.BYTES
                + fingerprint.bytes()
                + 5 * Integer.BYTES
                + layout.hyperbolas().size() * HYPERBOLA_BYTES
                + Frame.bytesOf(state.history())
                + Frame.bytesOf(state.levels());
        return FRAME.seal(bytes, buffer -> {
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
        });
    }

    /**
     * Reads what {@link #toBytes()} wrote.
     *
     * @param bytes the stored form; the array is not kept
     * @return the snapshot
     * @throws IllegalArgumentException if the bytes are no snapshot, or are truncated, damaged or too new
     */
    public static Snapshot fromBytes(byte[] bytes) {
        return FRAME.open(bytes, buffer -> {
            long steps = buffer.getLong();
            Fingerprint fingerprint = new Fingerprint(buffer);
            Layout layout = readLayout(buffer);
            State state = new State(steps, Frame.getDoubles(buffer), Frame.getDoubles(buffer));
            if (!layout.serves(fingerprint.horizon())) {
                throw FRAME.damaged("its layout is out of range");
            }
            if (steps < 0 || steps > fingerprint.horizon() || !fits(state, layout, fingerprint.stages())) {
                throw FRAME.damaged("its state does not fit its layout");
            }
            return new Snapshot(fingerprint, layout, state);
        });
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

    private static boolean fits(State state, Layout layout, int stages) {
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
                && state.history().length / stages >= Math.min(state.steps(), layout.offset() + 2L * layout.block());
    }

    @Override
    public String toString() {
        return "Snapshot[steps=" + steps() + "]";
    }
}
