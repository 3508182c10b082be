package io.oblivious.cli.table;

import io.oblivious.cli.console.Failure;
import io.oblivious.cli.table.Preamble.Line;
import io.oblivious.cli.table.text.ByteSource;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A table whose layout has been worked out from the lines up to its first reading.
 *
 * @param first the first reading's row, which {@code rows} gives again; it has no cells if there is none
 * @param separator 0 for JSON Lines
 */
record Table(Columns columns, Row first, char separator, Rows rows, Lines lines, Request request) {
    static Table open(ByteSource source, Request request, Consumer<String> warnings) {
        Lines input = new Lines(new Decoder(source, request.options().encoding, warnings), request.mayGrow());
        Preamble preamble = new Preamble(input, request);
        if (preamble.isJson()) {
            return json(preamble.lines().get(preamble.first()), input, request, warnings);
        }
        return preamble.first() < 0
                ? withoutReadings(preamble, input, request, warnings)
                : delimited(preamble, input, request, warnings);
    }

    private static Table json(Line line, Lines input, Request request, Consumer<String> warnings) {
        Map<String, String> fields = JsonRows.fields(line.text, line.number);
        List<String> names = List.copyOf(fields.keySet());
        Row first = Row.of(line.number, List.copyOf(fields.values()));
        input.unread(line.text + "\n", line.number);
        Columns columns = new Columns(names, line.number, first, names.size(), request, warnings);
        return new Table(columns, first, (char) 0, new JsonRows(input, names), input, request);
    }

    private static Table withoutReadings(Preamble preamble, Lines input, Request request, Consumer<String> warnings) {
        List<Line> lines = preamble.lines().stream()
                .filter(line -> !line.text.isBlank() && !line.isComment())
                .toList();
        if (lines.isEmpty()) {
            throw Failure.data(
                    input.droppedUnendedLine()
                            ? "the input has no whole line yet; end its line"
                            : "the input is empty; give a table of readings");
        }
        char separator = preamble.separator(lines.get(lines.size() - 1));
        Row none = new Row();
        Header header = Header.find(lines, preamble.namedHeader(separator), none, false, separator);
        if (lines.size() > 1) {
            String problem = "none of the " + input.number() + " lines has a reading; see --separator and --encoding";
            // A new log may well have a title, names and units, but hardly more.
            if (lines.size() > 4) {
                throw Failure.data(problem);
            }
            warnings.accept(problem);
        }
        Columns columns = new Columns(header.names(), header.line(), none, header.width(), request, warnings);
        return new Table(columns, none, separator, () -> null, input, request);
    }

    private static Table delimited(Preamble preamble, Lines input, Request request, Consumer<String> warnings) {
        List<Line> lines = preamble.lines();
        Line line = lines.get(preamble.first());
        char separator = preamble.separator(line);
        Row first = Row.of(line.number, line.cells(separator));
        List<Line> above = lines.subList(0, preamble.first());
        Header header =
                Header.find(above, preamble.namedHeader(separator), first, line.text.startsWith("\""), separator);
        checkShape(header, above, line, first, separator, request);

        // Without a step there must be a time, so "0," is one with a missing value.
        int least = request.hasStep() ? 1 : Math.min(2, first.size());
        int width = Math.max(least, Math.max(header.width(), first.used()));
        long namesLine = header.line() > 0 ? header.line() : line.number;
        Columns columns = new Columns(header.names(), namesLine, first, width, request, warnings);

        int from = IntStream.range(0, above.size())
                .filter(i -> isFaultyReading(above.get(i), separator, header, columns))
                .findFirst()
                .orElse(above.size());
        long firstLine = lines.get(from).number;
        input.unread(
                lines.subList(from, lines.size()).stream()
                        .map(again -> again.text + "\n")
                        .collect(Collectors.joining()),
                firstLine);
        Rows rows = new DelimitedRows(input, firstLine, separator, DelimitedRows.isPadded(line.text, separator));
        return new Table(columns, first, separator, rows, input, request);
    }

    private static void checkShape(
            Header header, List<Line> above, Line line, Row first, char separator, Request request) {
        boolean fits = separator == ' '
                ? header.names().size() == first.size()
                : header.names().size() >= first.used();
        if (header.line() > 0 && !fits) {
            throw Failure.atLine(
                    line.number,
                    "the row has " + first.used() + " cells, but line " + header.line() + " names " + header.width()
                            + " columns; put quotes around any cell that holds a separator, or give columns by number");
        }
        boolean mayBeOneColumn = separator == ','
                && request.hasStep()
                && request.stages() == 0
                && request.options().separators.length() > 1
                && line.text.matches("-?\\d+,\\d+")
                && header.line() == 0
                && !above.isEmpty()
                && !above.get(above.size() - 1).isComment()
                && !above.get(above.size() - 1).text.isBlank();
        if (mayBeOneColumn) {
            throw Failure.atLine(
                    line.number,
                    Failure.quote(line.text) + " may be a time and a value, or one value with a decimal comma; give "
                            + "--separator comma for the first, or --separator semicolon for the second");
        }
    }

    /** A reading with a faulty time must not pass for a title or a row of units. */
    private static boolean isFaultyReading(Line line, char separator, Header header, Columns columns) {
        if (line.number < header.line() || line.isComment()) {
            return false;
        }
        Row row = Row.of(line.number, line.cells(separator));
        int lead = columns.time() >= 0 ? columns.time() : columns.value(0);
        boolean startsAsReading = NumberParser.startsAsNumber(row.cell(lead));
        boolean isBelowHeader = header.line() > 0 && line.number > header.line();
        if (separator == ' ' || columns.width() == 1) {
            // Prose has these shapes too.
            return row.size() == columns.width() && startsAsReading && (isBelowHeader || line.number == header.line());
        }
        return (isBelowHeader || startsAsReading) && NumberParser.isNumber(row.cell(columns.value(0)));
    }

    long firstLine() {
        return first.line();
    }

    boolean unitIsSeconds() {
        return request.options().timeUnit == ChronoUnit.SECONDS;
    }

    /** Some of the text from the first reading on. It is only good before the first row is taken. */
    CharSequence ahead() {
        return lines.ahead();
    }
}
