package io.oblivious.cli.table;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a run wants from a table.
 *
 * @param stages the length of the stage vector that each row is, or 0 for readings
 * @param step the step that was given, or NaN
 * @param mayGrow whether the input may still be being written, so that a last line without an end is not to be trusted
 */
public record Request(TableOptions options, int stages, double step, boolean mayGrow) {
    boolean isUntimed() {
        return stages > 0 || "none".equals(options.time);
    }

    boolean hasStep() {
        return !Double.isNaN(step);
    }

    /** The column that tells a row of readings from a title, or null for the first that is not the key. */
    @Nullable
    String probe() {
        if (!isUntimed()) {
            return options.time;
        }
        return options.values.isEmpty() ? null : options.values.get(0);
    }

    /** The columns that were asked for by name. */
    List<String> names() {
        List<String> names = new ArrayList<>(options.values);
        if (options.time != null && !isUntimed()) {
            names.add(options.time);
        }
        if (options.key != null) {
            names.add(options.key);
        }
        names.removeIf(name -> Columns.number(name) > 0);
        return names;
    }
}
