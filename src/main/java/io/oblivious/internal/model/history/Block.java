package io.oblivious.internal.model.history;

import io.oblivious.internal.time.Stamp;
import java.util.function.IntToDoubleFunction;

/** One output's rows among a fit's residuals: those of its first {@code count} observations, at {@code from} and on. */
record Block(String output, Observations observed, int from, int count) {
    Stamp last() {
        return observed.times.get(count - 1);
    }

    /** Takes a part of the model, weighted, off these rows of a vector. */
    void subtract(IntToDoubleFunction part, double[] vector) {
        for (int i = 0; i < count; i++) {
            vector[from + i] -= observed.factor(i) * part.applyAsDouble(i);
        }
    }
}
