package io.oblivious.model;

import io.oblivious.internal.model.Definition;
import io.oblivious.signal.Reading;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** All of a model's outputs at one time. Immutable. */
public final class ModelOutput implements ModelEvent {
    private final List<String> names;
    private final Reading reading;
    private final List<String> silentSignals;

    ModelOutput(List<String> names, Reading reading, List<String> silentSignals) {
        this.names = names;
        this.reading = reading;
        this.silentSignals = silentSignals;
    }

    @Override
    public String key() {
        return reading.key();
    }

    /** {@return the key, the time, and a column for each output in the model's order} */
    public Reading reading() {
        return reading;
    }

    /**
     * {@return the value of an output, or NaN if one of its signals that is not held has not reached this time}
     *
     * @param output its name
     * @throws IllegalArgumentException if the model has no such output
     */
    public double value(String output) {
        return reading.value(names.indexOf(Definition.known("output", output, names)));
    }

    /**
     * The signals that were {@linkplain Model.Builder#maxWait waited for} in vain. A held one was taken to keep its last
     * value, or to be 0 if it has had none. Their readings are still taken when they come, and count in later outputs.
     *
     * @return their names, of which there are usually none
     */
    public List<String> silentSignals() {
        return silentSignals;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof ModelOutput that
                && names.equals(that.names)
                && reading.equals(that.reading)
                && silentSignals.equals(that.silentSignals);
    }

    @Override
    public int hashCode() {
        return Objects.hash(names, reading, silentSignals);
    }

    @Override
    public String toString() {
        return "ModelOutput[" + names + " = " + reading + (silentSignals.isEmpty() ? "" : ", silent=" + silentSignals)
                + "]";
    }
}
