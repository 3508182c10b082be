package io.oblivious.internal.model;

import java.util.List;
import java.util.function.Supplier;

/** A mistake in a model. It has the keys of the entry at fault, so that a model file can name the line. */
public final class Mistake extends IllegalArgumentException {
    private static final long serialVersionUID = 1;

    private final transient List<String> keys;

    public Mistake(List<String> keys, String problem) {
        super(String.join(".", keys) + (keys.isEmpty() ? "" : ": ") + problem);
        this.keys = keys;
    }

    /** Makes a call, and lays its refusal at an entry's door. */
    public static <T> T at(List<String> keys, Supplier<T> call) {
        try {
            return call.get();
        } catch (IllegalArgumentException refusal) {
            throw (Mistake) new Mistake(keys, String.valueOf(refusal.getMessage())).initCause(refusal);
        }
    }

    /** The way to the entry in a model file, such as "outputs", "head", "model". */
    public List<String> keys() {
        return keys;
    }
}
