package io.oblivious.cli.table;

import io.oblivious.cli.console.Failure;
import io.oblivious.cli.table.text.ByteSource;
import io.oblivious.signal.Reading;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * A whole file's readings in memory, for commands that read several files. Its failures and warnings name the file. A
 * file with its newest row first comes reversed, and the order is not checked otherwise.
 *
 * @param lines the line of each reading
 * @param source the reader at its end, which tells the columns' names and the style of the times
 */
public record LoadedTable(List<Reading> readings, List<Long> lines, Readings source) {

    /** Reads a file as {@code convolve} does. {@code step} is the time between rows that have no times, or NaN. */
    public static LoadedTable read(Path file, TableOptions options, double step, Consumer<String> warnings) {
        String place = file + ": ";
        try (ByteSource bytes = ByteSource.of(file)) {
            try {
                Request request = new Request(options, 0, step, false);
                return load(new Readings(bytes, request, warning -> warnings.accept(place + warning)));
            } catch (Failure failure) {
                throw failure.after(place);
            }
        }
    }

    /**
     * Reads a file that has just so many columns, two or more, all of plain numbers. The first is each reading's time,
     * and the others are its values.
     */
    public static LoadedTable numbers(Path file, int columns, Consumer<String> warnings) {
        List<String> values =
                IntStream.rangeClosed(2, columns).mapToObj(Integer::toString).toList();
        TableOptions options =
                TableOptions.of(Map.of("time", List.of("1"), "time-format", List.of("number"), "value", values));
        LoadedTable table = read(file, options, Double.NaN, warnings);
        if (table.source.width() != columns) {
            throw Failure.data(file + ": the table has " + table.source.width() + " columns, where " + columns
                    + " are expected; delete the others");
        }
        return table;
    }

    private static LoadedTable load(Readings source) {
        List<Reading> readings = new ArrayList<>();
        List<Long> lines = new ArrayList<>();
        for (Reading reading = source.next(); reading != null; reading = source.next()) {
            readings.add(reading);
            lines.add(source.line());
        }
        return new LoadedTable(readings, lines, source);
    }
}
