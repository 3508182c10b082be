package io.oblivious.cli.table;

import io.oblivious.cli.console.Failure;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The lines of a table up to its first reading, which is the first line that has a time in the time column under some
 * separator. It reads no further, so that it never holds up a live pipe.
 */
final class Preamble {
    private static final int MOST_LINES = 1000;
    private static final Pattern COMMENT_MARK = Pattern.compile("^(#+|%+|//|```)\\s*");
    private static final Pattern SEPARATOR_HINT = Pattern.compile("(?i)sep=[^\"]");

    /** A row's text, which spans several lines if a quoted cell does. */
    static final class Line {
        final long number;
        final String text;
        private final Map<Character, List<String>> cells = new HashMap<>();

        Line(long number, String text) {
            this.number = number;
            this.text = text;
        }

        boolean isComment() {
            return Preamble.isComment(text.strip());
        }

        List<String> cells(char separator) {
            return cells.computeIfAbsent(separator, key -> DelimitedRows.split(text, number, separator));
        }

        /** The cells as a header's: without a comment mark, and with a unit in brackets joined to its name. */
        List<String> names(char separator) {
            boolean isMarked = isComment() && !text.strip().matches("(?s)[#%][,;\t].*");
            List<String> names = new ArrayList<>();
            for (String cell : isMarked
                    ? DelimitedRows.split(COMMENT_MARK.matcher(text.strip()).replaceFirst(""), number, separator)
                    : cells(separator)) {
                boolean isUnit = separator == ' ' && !names.isEmpty() && cell.matches("[\\[(].{0,40}");
                names.add(isUnit ? names.remove(names.size() - 1) + " " + cell : cell);
            }
            return names;
        }
    }

    private final Request request;
    private final List<String> wanted;
    private final List<Line> lines = new ArrayList<>();

    /** For each separator, the latest line that has the most of the wanted names. */
    private final Map<Character, Named> named = new HashMap<>();

    private record Named(Line line, int found, int probe) {}

    private String separators;
    private char separator = ',';
    private int first = -1;
    private boolean isJson;

    Preamble(Lines input, Request request) {
        this.request = request;
        wanted = request.names();
        separators = request.options().separators;
        while (input.number() < request.options().skipLines && input.line() != null) {
            // The user knows these lines to be no part of the table.
        }
        long characters = 0;
        while (first < 0 && lines.size() < MOST_LINES && characters <= Lines.LONGEST) {
            Line line = read(input);
            if (line == null) {
                guess();
                return;
            }
            characters += line.text.length();
            lines.add(line);
            look(line);
        }
        if (first < 0 && !guess()) {
            throw Failure.data("there is no reading up to line " + input.number()
                    + "; check that the input is a table, and see --separator and --skip-lines");
        }
    }

    static boolean isComment(String text) {
        boolean isMarked =
                text.startsWith("#") || text.startsWith("%") || text.startsWith("//") || text.startsWith("```");
        return isMarked && !NumberParser.isMissing(text);
    }

    private static @Nullable Line read(Lines input) {
        String text = input.line();
        if (text == null) {
            return null;
        }
        long number = input.number();
        StringBuilder whole = new StringBuilder(text);
        boolean isOpen = !isComment(text.strip()) && !text.strip().startsWith("{") && endsInQuotes(text, false);
        while (isOpen) {
            text = input.line();
            if (text == null || whole.length() > Lines.LONGEST) {
                throw Failure.atLine(number, "a quote does not close; close it, or give --skip-lines " + number);
            }
            whole.append('\n').append(text);
            isOpen = endsInQuotes(text, true);
        }
        return new Line(number, whole.toString());
    }

    /** Only a quote at the start of a cell opens one, so that the inches in a title do not. */
    private static boolean endsInQuotes(String text, boolean startsInQuotes) {
        boolean isOpen = startsInQuotes;
        boolean mayOpen = true;
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            boolean toggles = c == '"' && (isOpen || mayOpen);
            isOpen ^= toggles;
            mayOpen = toggles || "\t;|, ".indexOf(c) >= 0;
        }
        return isOpen;
    }

    private void look(Line line) {
        String text = line.text.strip();
        if (text.matches("(?s)\\[?\\s*\\{(\\s*\".*)?")) {
            isJson = true;
            first = lines.size() - 1;
        } else if (SEPARATOR_HINT.matcher(line.text).matches()) {
            separators = separators.length() == 1 ? separators : line.text.substring(4);
        } else if (!text.isEmpty() && !findSeparator(line)) {
            noteNames(line);
        }
    }

    private boolean findSeparator(Line line) {
        for (int s = 0; s < separators.length(); s++) {
            char candidate = separators.charAt(s);
            if (isReading(line, candidate)) {
                // In "0,5 1,5" the commas are decimal marks.
                boolean spacesFitBetter = candidate == ','
                        && separators.contains(" ")
                        && !isAllData(line.cells(','))
                        && isReading(line, ' ')
                        && isAllData(line.cells(' '));
                return begin(lines.size() - 1, spacesFitBetter ? ' ' : candidate);
            }
        }
        List<String> alone = line.cells(separators.charAt(0));
        // pandas heads a series that has no name with ",0".
        boolean isValue = alone.size() == 1
                && !(separators.contains(",") && line.text.equals(",0"))
                && (NumberParser.isNumber(alone.get(0))
                        || (NumberParser.isMissing(alone.get(0))
                                && alone.get(0).chars().anyMatch(Character::isLetter)));
        return isValue && begin(lines.size() - 1, separators.charAt(0));
    }

    private boolean begin(int line, char separator) {
        this.first = line;
        this.separator = separator;
        return true;
    }

    private boolean isReading(Line line, char candidate) {
        if (line.text.indexOf(candidate) < 0) {
            return false;
        }
        List<String> cells = line.cells(candidate);
        Named header = named.get(candidate);
        int probe = header == null ? probe(List.of()) : header.probe;
        boolean startsWithKey = request.options().key != null && probe > 0 && candidate != ' ';
        if (cells.size() < 2 || probe >= cells.size() || (line.isComment() && !startsWithKey)) {
            return false;
        }
        // A title has spaces too, and may well begin with a number or a date.
        if (CalendarParser.isMonth(cells.get(probe)) && cells.stream().noneMatch(NumberParser::isNumber)) {
            return false;
        }
        return isTime(cells.get(probe))
                && (candidate != ' ' || cells.stream().filter(Preamble::isData).count() > 1);
    }

    private static boolean isTime(String cell) {
        return NumberParser.isNumber(cell) || CalendarParser.isStamp(cell);
    }

    private static boolean isData(String cell) {
        return isTime(cell) || (!cell.equals("-") && NumberParser.isMissing(cell));
    }

    private static boolean isAllData(List<String> cells) {
        return cells.stream().allMatch(cell -> isData(cell) || cell.matches("[\\d:]+"));
    }

    private void noteNames(Line line) {
        for (int i = 0; i < separators.length() && !wanted.isEmpty(); i++) {
            char candidate = separators.charAt(i);
            List<String> names = line.names(candidate);
            int found = (int) wanted.stream()
                    .filter(name -> !Columns.matches(name, names).isEmpty())
                    .count();
            Named best = named.get(candidate);
            boolean isBetter = best == null
                    || found > best.found
                    || (found == best.found
                            && (best.line.isComment()
                                    || names.size() > best.line.names(candidate).size()));
            if (found > 0 && isBetter) {
                named.put(candidate, new Named(line, found, probe(names)));
            }
        }
    }

    private int probe(List<String> names) {
        String probe = request.probe();
        if (probe != null) {
            return Math.max(0, place(probe, names));
        }
        String key = request.options().key;
        return key != null && place(key, names) == 0 ? 1 : 0;
    }

    private static int place(String column, List<String> names) {
        List<Integer> found = Columns.matches(column, names);
        return Columns.number(column) > 0 ? Columns.number(column) - 1 : found.isEmpty() ? -1 : found.get(0);
    }

    /** No line has a time where it should be. The first with any digits is then read, so that its fault is reported. */
    private boolean guess() {
        for (int s = 0; s < separators.length(); s++) {
            char candidate = separators.charAt(s);
            for (int i = 0; i < lines.size(); i++) {
                Line line = lines.get(i);
                boolean splits =
                        s == separators.length() - 1 || line.cells(candidate).size() > 1;
                if (splits
                        && !line.isComment()
                        && line.cells(candidate).stream().anyMatch(NumberParser::startsAsNumber)) {
                    return begin(i, candidate);
                }
            }
        }
        return false;
    }

    boolean isJson() {
        return isJson;
    }

    /** Every line that was read, which is to the end of the input if there is no reading. */
    List<Line> lines() {
        return lines;
    }

    /** The place among the lines of the first reading, or −1. */
    int first() {
        return first;
    }

    /** The first reading's separator; without one, the first separator that a line has. */
    char separator(Line header) {
        if (first < 0) {
            return (char) separators
                    .chars()
                    .filter(candidate -> header.text.indexOf(candidate) >= 0)
                    .findFirst()
                    .orElse(separators.charAt(0));
        }
        return separator;
    }

    /** The line that has the most of the columns that were asked for by name, if any has one. */
    @Nullable
    Line namedHeader(char separator) {
        Named best = named.get(separator);
        return best == null ? null : best.line;
    }
}
