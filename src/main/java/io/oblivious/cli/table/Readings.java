package io.oblivious.cli.table;

import io.oblivious.cli.console.Failure;
import io.oblivious.cli.table.cells.TimeStyle;
import io.oblivious.cli.table.text.ByteSource;
import io.oblivious.signal.Reading;
import java.text.Normalizer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A table's rows as readings. Without a time column, each key's rows are a step apart, from time 0. */
public final class Readings {
    private final Table table;
    private final Columns columns;
    private final Request request;
    private final Consumer<String> warnings;
    private final NumberParser numbers;
    private final @Nullable TimeParser times;
    private final double[] values;
    private final Map<String, Past> pasts = new HashMap<>();
    private long line;
    private long missingValues;

    /** The fault of the first row since the last reading that had none. It is forgiven if no reading follows. */
    private @Nullable Failure deferred;

    private long deferredLine;

    /** In a table of one column, the empty lines since the last reading. */
    private long emptyLines;

    /** What a key's next time depends on. */
    private static final class Past {
        long rows;

        @Nullable
        Instant latest;
    }

    /** Reads up to the first reading. */
    public Readings(ByteSource source, Request request, Consumer<String> warnings) {
        this.request = request;
        this.warnings = warnings;
        table = Table.open(source, request, warnings);
        columns = table.columns();
        boolean hasRows = table.first().size() > 0;
        if (columns.time() < 0 && !request.hasStep() && hasRows) {
            throw Failure.usage("the table has no time column; give the time between its rows with --step, or name "
                    + "the column with --time");
        }
        numbers = new NumberParser(request.options().decimalMark, table.separator() == ';');
        times = columns.time() >= 0 && hasRows
                ? new TimeParser(table, table.first(), numbers, request.options(), warnings)
                : null;
        values = new double[columns.valueCount()];
    }

    /** The next reading, or null at the end. A missing value, if those are skipped, is NaN. */
    public @Nullable Reading next() {
        for (Row row = table.rows().next(); row != null; row = table.rows().next()) {
            Reading reading = read(row);
            if (reading != null) {
                line = row.line();
                return reading;
            }
        }
        if (deferred != null && deferredLine > 0) {
            warnings.accept("the rows from line " + deferredLine + " on have no readings, and were left out");
        }
        if (table.lines().droppedUnendedLine()) {
            warnings.accept("the last line has no line end and may be half written, so it waits for the next run; "
                    + "if it is whole, end it");
        }
        return null;
    }

    private @Nullable Reading read(Row row) {
        if (row.used() == 0) {
            noteEmpty(row);
            return null;
        }
        String key = columns.key() < 0 ? "" : key(row);
        if (times == null) {
            return isComment(row) || !readValues(row) ? null : Reading.of(key, countedTime(key), values);
        }
        if (times.givesNumbers()) {
            double time = times.number(row);
            if (Double.isNaN(time)) {
                noteTimeless(row, times);
                return null;
            }
            return readValues(row) ? Reading.of(key, time, values) : null;
        }
        Past past = request.options().zone == null ? null : past(key);
        Instant time = times.instant(row, past == null ? null : past.latest);
        if (time == null) {
            noteTimeless(row, times);
            return null;
        }
        if (past != null) {
            past.latest = time;
        }
        return readValues(row) ? Reading.of(key, time, values) : null;
    }

    private String key(Row row) {
        String key = row.cell(columns.key());
        for (int i = 0; i < key.length(); i++) {
            if (key.charAt(i) > 0x7f) {
                // Keys that look the same are the same: an accent may be on its letter or after it.
                return Normalizer.normalize(key, Normalizer.Form.NFC).replace('\u00a0', ' ');
            }
        }
        return key;
    }

    private Past past(String key) {
        return pasts.computeIfAbsent(key, any -> new Past());
    }

    private double countedTime(String key) {
        Past past = past(key);
        past.rows += emptyLines;
        missingValues += emptyLines;
        emptyLines = 0;
        return past.rows++ * request.step();
    }

    /** To skip an empty line in a table of one column would shift all later time, were it a missing value. */
    private void noteEmpty(Row row) {
        if (columns.width() == 1 && request.stages() == 0) {
            emptyLines++;
            if (deferred == null && !request.options().skipsMissing()) {
                deferred = Failure.atLine(
                        row.line(),
                        "the line is empty, which in a table of one column is a missing value; delete it, or use "
                                + "--missing skip to bridge it");
            }
        }
    }

    private boolean isComment(Row row) {
        char first = row.text[0];
        return (first == '#' || first == '%' || first == '/' || first == '`')
                && Preamble.isComment(row.cell(0))
                && (times != null || columns.key() != 0 || !NumberParser.isNumber(row.cell(columns.value(0))));
    }

    /** Comments and repeated headers are passed over. Other words may be a footer, such as a row of totals. */
    private void noteTimeless(Row row, TimeParser parser) {
        String time = row.cell(columns.time());
        boolean isRepeatedHeader = line > 0 && !time.isEmpty() && time.equals(columns.name(columns.time()));
        if (isComment(row) || isRepeatedHeader) {
            return;
        }
        boolean mayBeFooter = line > 0 && (hasNoValue(row) || (time.matches("\\D+") && !NumberParser.isMissing(time)));
        if (!mayBeFooter) {
            throw deferred == null ? parser.failure(row) : deferred;
        }
        if (deferred == null) {
            defer(parser.failure(row), row);
        }
    }

    private void defer(Failure failure, Row row) {
        deferred = failure;
        deferredLine = row.line();
    }

    private boolean hasNoValue(Row row) {
        for (int i = 0; i < values.length; i++) {
            if (!row.isEmpty(columns.value(i))) {
                return false;
            }
        }
        return true;
    }

    /** Tells whether the row is a reading. */
    private boolean readValues(Row row) {
        if (!request.options().skipsMissing() && hasNoValue(row)) {
            if (deferred == null) {
                defer(notANumber(row, columns.value(0)), row);
            }
            return false;
        }
        if (deferred != null) {
            throw deferred;
        }
        checkShape(row);
        for (int i = 0; i < values.length; i++) {
            int column = columns.value(i);
            values[i] = row.isEmpty(column) ? Double.NaN : numbers.parse(row, column);
            if (!Double.isFinite(values[i])) {
                if (!request.options().skipsMissing() || !isMissing(row, column, values[i])) {
                    throw notANumber(row, column);
                }
                values[i] = Double.NaN;
                missingValues++;
            }
        }
        return true;
    }

    private void checkShape(Row row) {
        if (row.used() > columns.width() || (table.separator() == ' ' && row.size() < columns.width())) {
            throw Failure.atLine(
                    row.line(),
                    "the row has " + row.used() + " cells, where the table has " + columns.width()
                            + "; mend it, and put quotes around any cell that holds a separator");
        }
        if (columns.key() >= 0 && row.isEmpty(columns.key())) {
            throw Failure.atLine(row.line(), "the key in " + columns.describe(columns.key()) + " is empty; fill it in");
        }
    }

    private static boolean isMissing(Row row, int column, double parsed) {
        return Double.isInfinite(parsed) || NumberParser.isMissing(row.cell(column));
    }

    private Failure notANumber(Row row, int column) {
        String cell = row.cell(column);
        String why;
        if (isMissing(row, column, numbers.parse(row, column))) {
            why = "is not a number; " + (request.stages() > 0 ? "mend it" : "use --missing skip to bridge it");
        } else if (!numbers.problem().isEmpty()) {
            why = numbers.problem();
        } else if (CalendarParser.isStamp(cell)) {
            why = "is a date, not a number; name the columns with --time and --value";
        } else if (row.line() == table.firstLine()) {
            why = "is not a number; mend it, name another column with --value, or pass over a title with --skip-lines";
        } else {
            why = "is not a number; mend it, or empty it and use --missing skip";
        }
        return Failure.atLine(row.line(), columns.describe(column, cell) + " " + why);
    }

    /** The line of the latest reading. */
    public long line() {
        return line;
    }

    /** The number of the table's columns, whether they are read or not. */
    int width() {
        return columns.width();
    }

    public long missingValues() {
        return missingValues;
    }

    public boolean hasTimes() {
        return times != null;
    }

    public TimeStyle timeStyle() {
        return times == null ? TimeStyle.NUMBER : times.style();
    }

    /** An option's time, for a table with calendar stamps, or null if it is none. */
    public @Nullable Instant instantOf(String option) {
        return times == null ? null : times.instantOf(option);
    }

    /** The value columns' names in one spelling, each empty if it has none. */
    public List<String> identity() {
        return IntStream.range(0, values.length)
                .mapToObj(i -> Columns.fold(columns.name(columns.value(i))))
                .toList();
    }

    /** Names for the time, the key if there is one, and each value. */
    public List<String> header() {
        List<String> header = new ArrayList<>();
        header.add(name(columns.time(), "time"));
        if (columns.key() >= 0) {
            header.add(name(columns.key(), "key"));
        }
        header.addAll(valueNames());
        return header;
    }

    public List<String> valueNames() {
        return IntStream.range(0, values.length)
                .map(columns::value)
                .mapToObj(column -> name(column, values.length == 1 ? "value" : "value" + (column + 1)))
                .toList();
    }

    private String name(int column, String otherwise) {
        return columns.name(column).isEmpty() ? otherwise : columns.name(column);
    }

    /** Words for a value's column, or for the time's if {@code value} is negative, with a comma after them. */
    public String describe(int value) {
        int column = value < 0 ? columns.time() : columns.value(value);
        return column < 0 ? "" : "in " + columns.describe(column) + ", ";
    }
}
