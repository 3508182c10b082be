package io.oblivious.signal;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The settings that a sensor's state depends on. They are part of the stored format.
 *
 * @param baseline NaN for each column's first value
 */
record Settings(
        double step,
        Interpolation interpolation,
        boolean resamples,
        Duration unit,
        double baseline,
        @Nullable Stamp start) {
    static final int BYTES = 3 * Long.BYTES + 2 + Integer.BYTES + Stamp.BYTES;

    /** An interpolation is stored as its place in this list. */
    private static final List<Interpolation> CODES =
            List.of(Interpolation.LINEAR, Interpolation.HOLD, Interpolation.HOLD_BACKWARD, Interpolation.CUBIC);

    /** In what these differ from a plan's, in words that follow "was saved with". */
    Optional<String> difference(Settings plan) {
        if (!(Math.abs(step - plan.step) <= 4 * Math.ulp(plan.step))) {
            return words("the step ", Numbers.text(step), Numbers.text(plan.step));
        }
        if (interpolation != plan.interpolation) {
            return words("the interpolation ", interpolation, plan.interpolation);
        }
        if (resamples != plan.resamples) {
            return words("", mode(), plan.mode());
        }
        if (!unit.equals(plan.unit)) {
            return words("a time unit of ", unitInWords(), plan.unitInWords());
        }
        if (Double.compare(baseline, plan.baseline) != 0) {
            return words("the baseline ", baselineInWords(), plan.baselineInWords());
        }
        if (!Objects.equals(start, plan.start)) {
            return words("the start at ", startInWords(), plan.startInWords());
        }
        return Optional.empty();
    }

    private static Optional<String> words(String name, Object saved, Object planned) {
        return Optional.of(name + saved + ", not " + planned);
    }

    private String mode() {
        return resamples ? "readings resampled onto a given step" : "one output for each reading";
    }

    private String unitInWords() {
        return Numbers.text(unit.getSeconds() + unit.getNano() / 1e9) + " s";
    }

    private String baselineInWords() {
        return Double.isNaN(baseline) ? "\"first\"" : Numbers.text(baseline);
    }

    private String startInWords() {
        return start == null ? "the first reading" : start.toString();
    }

    void write(ByteBuffer buffer) {
        buffer.putDouble(step).put((byte) CODES.indexOf(interpolation)).put((byte) (resamples ? 1 : 0));
        buffer.putLong(unit.getSeconds()).putInt(unit.getNano()).putDouble(baseline);
        Stamp.write(buffer, start);
    }

    static Settings read(ByteBuffer buffer) {
        double step = buffer.getDouble();
        byte code = buffer.get();
        byte mode = buffer.get();
        long seconds = buffer.getLong();
        int nanos = buffer.getInt();
        SensorSnapshot.check(
                step > 0
                        && Double.isFinite(step)
                        && code >= 0
                        && code < CODES.size()
                        && (mode == 0 || mode == 1)
                        && nanos >= 0
                        && nanos < 1_000_000_000,
                "its settings are out of range");
        Duration unit = Duration.ofSeconds(seconds, nanos);
        return new Settings(step, CODES.get(code), mode == 1, unit, buffer.getDouble(), Stamp.read(buffer));
    }
}
