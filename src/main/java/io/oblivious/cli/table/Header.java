package io.oblivious.cli.table;

import io.oblivious.cli.table.Preamble.Line;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The line that names a table's columns, among the titles, comments and units above its first reading. */
record Header(long line, List<String> names) {
    static final Header NONE = new Header(0, List.of());

    private static final int LONGEST_UNIT = 40;

    /** Nothing, something in brackets, a few letters, or a text with a sign that names seldom have. */
    private static final Pattern UNIT =
            Pattern.compile("(?is)[\\[(].*|.{0,3}|[^\\[( ]*[/°%^²³:][^ ]*|deg.{0,6}|.*yy.*");

    /** Takes the line with the names that were asked for, or else the last that fits and is no row of units. */
    static Header find(List<Line> above, @Nullable Line named, Row first, boolean startsQuoted, char separator) {
        if (named != null) {
            return of(named, first, startsQuoted, separator);
        }
        Header best = NONE;
        int bestRank = 0;
        for (Line line : above) {
            Header header = of(line, first, startsQuoted, separator);
            int rank = header.rank(first, separator);
            if (line.isComment()) {
                // NumPy and gnuplot write the header as a comment.
                boolean isHeader = line.number == first.line() - 1
                        && header.width() == first.used()
                        && header.width() > 1
                        && !line.text.contains(":");
                rank = isHeader && rank > 2 ? 1 : 0;
            }
            if (rank > bestRank || (rank == bestRank && rank == 4)) {
                best = header;
                bestRank = rank;
            }
        }
        return best;
    }

    private static Header of(Line line, Row first, boolean startsQuoted, char separator) {
        List<String> names = new ArrayList<>(line.names(separator));
        if (separator == ' ' && names.size() == first.size() - 1) {
            // One name stands over a date and its time of day.
            for (int column = 0; column < names.size() && names.size() < first.size(); column++) {
                if (Columns.isDateAndClock(first, column)) {
                    names.add(column + 1, "");
                }
            }
        }
        if (names.size() == first.size() - 1
                && startsQuoted
                && line.text.startsWith("\"")
                && first.cell(0).equals("1")) {
            // R's write.table numbers the rows in quotes, under no name.
            names.add(0, "");
        }
        return new Header(line.number, names);
    }

    /** From 0 for a line that cannot be the header, to 4 for one that looks like nothing else. */
    private int rank(Row first, char separator) {
        if (width() == 0
                || width() < first.used()
                || (separator == ' ' && first.size() > 0 && width() != first.size())) {
            return 0;
        }
        if (names.stream().anyMatch(NumberParser::isNumber) || NumberParser.startsAsNumber(names.get(0))) {
            return 2;
        }
        boolean isUnits = names.stream()
                .allMatch(name ->
                        name.length() <= LONGEST_UNIT && UNIT.matcher(name).matches());
        return isUnits || names.get(0).isEmpty() ? 3 : 4;
    }

    /** The number of columns up to the last that has a name. */
    int width() {
        int width = names.size();
        while (width > 0 && names.get(width - 1).isEmpty()) {
            width--;
        }
        return width;
    }
}
