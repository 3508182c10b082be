package io.oblivious.cli.table;

import io.oblivious.cli.console.Failure;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Which of a table's columns hold the time, the key and the values. Each is counted from 0, or is −1 for none. */
final class Columns {
    private static final int MOST_LISTED = 60;
    private static final Pattern CLOCK = Pattern.compile("\\d\\d?:\\d\\d.*");
    private static final Pattern GAPS = Pattern.compile("[\\s_-]+");
    private static final Pattern UNIT = Pattern.compile("[\\[(][^\\[(]*[\\])]$");

    /** From the strictest to the loosest. The first that finds a name counts. */
    private static final List<UnaryOperator<String>> SPELLINGS = List.of(
            String::strip, Columns::fold, name -> UNIT.matcher(fold(name)).replaceFirst(""));

    private final List<String> names;
    private final long namesLine;
    private final long firstLine;
    private final int width;
    private final int key;
    private final int time;
    private final int clock;
    private final int[] values;

    /** {@code names} is empty if there is no header, and {@code first} if there is no reading. */
    Columns(List<String> names, long namesLine, Row first, int width, Request request, Consumer<String> warnings) {
        this.names = names;
        this.namesLine = namesLine;
        this.firstLine = first.line();
        this.width = width;
        TableOptions options = request.options();
        key = options.key == null ? -1 : find("--key", options.key, warnings);
        List<Integer> chosen = new ArrayList<>();
        options.values.forEach(value -> chosen.add(find("--value", value, warnings)));
        List<Integer> others = IntStream.range(0, width)
                .filter(column -> column != key)
                .boxed()
                .collect(Collectors.toCollection(ArrayList::new));
        int named = request.isUntimed()
                ? -1
                : options.time == null ? defaultTime(others, chosen) : find("--time", options.time, warnings);
        time = named > 0 && isDateAndClock(first, named - 1) ? named - 1 : named;
        clock = time >= 0 && isDateAndClock(first, time) ? time + 1 : -1;
        others.removeAll(List.of(time, clock));
        if (time >= 0 && time == key) {
            throw Failure.usage("--time and --key are the same column; name two");
        }
        if (chosen.isEmpty() && others.size() > 1 && request.stages() == 0) {
            throw Failure.usage("the table has " + width + " columns, so name the values with --value" + listing());
        }
        values = (chosen.isEmpty() ? others : chosen)
                .stream().mapToInt(Integer::intValue).toArray();
        if (options.time == null && time >= 0 && NumberParser.isNumber(first.cell(time)) && !isCalledTime(time)) {
            doubtTime(first, others, request, warnings);
        }
        if (values.length == 0) {
            throw Failure.atLine(namesLine, "there is no column left for the values; check --separator" + listing());
        }
    }

    /** The first column may only number the rows, as it does without a name in a table from pandas or R. */
    private void doubtTime(Row first, List<Integer> others, Request request, Consumer<String> warnings) {
        for (int other : others) {
            String cell = first.cell(other);
            if (isCalledTime(other) || (!NumberParser.isNumber(cell) && CalendarParser.isStamp(cell))) {
                warnings.accept(
                        describe(time) + " is taken as the time, not " + describe(other) + "; give --time to choose");
                return;
            }
        }
        boolean isIndex =
                !names.isEmpty() && name(time).isEmpty() && first.cell(time).matches("\\d+");
        if (isIndex && (others.size() > values.length || request.hasStep())) {
            warnings.accept(describe(time) + " has no name, and is taken as the time; if it only numbers the rows, "
                    + "name the time column with --time, or give --time none with --value and --step");
        }
    }

    private boolean isCalledTime(int column) {
        return fold(name(column)).matches("(time|date|datetime|timestamp)([\\[(].*)?");
    }

    private static int defaultTime(List<Integer> others, List<Integer> values) {
        if (others.size() < 2) {
            return -1;
        }
        if (!values.contains(others.get(0))) {
            return others.get(0);
        }
        return others.size() == 2 && !values.contains(others.get(1)) ? others.get(1) : -1;
    }

    static boolean isDateAndClock(Row row, int column) {
        String clock = row.cell(column + 1);
        return CLOCK.matcher(clock).matches() && CalendarParser.isStamp(row.cell(column) + " " + clock);
    }

    private int find(String option, String wanted, Consumer<String> warnings) {
        List<Integer> found = matches(wanted, names);
        int number = number(wanted);
        if (number > 0 && number <= width) {
            if (!found.isEmpty() && !found.contains(number - 1)) {
                warnings.accept(option + " " + number + " is taken as a place; the column with that name is number "
                        + (found.get(0) + 1));
            }
            return number - 1;
        }
        if (found.size() == 1) {
            return found.get(0);
        }
        String problem = found.isEmpty() ? "there is no column " : "more than one column is called ";
        throw Failure.atLine(
                namesLine,
                problem + Failure.quote(wanted) + "; give " + option + " a name, or a number from 1 to " + width
                        + listing());
    }

    /** A column's number from 1, or 0 if the text is none. */
    static int number(String wanted) {
        return wanted.matches("\\d{1,9}") ? Integer.parseInt(wanted) : 0;
    }

    /** The columns that a name fits: as it is, or else in another case and spacing, or else without a unit. */
    static List<Integer> matches(String wanted, List<String> names) {
        for (int i = 0; i < SPELLINGS.size(); i++) {
            UnaryOperator<String> spelling = SPELLINGS.get(i);
            // A unit that was asked for has to match.
            String sought = SPELLINGS.get(Math.min(i, 1)).apply(wanted);
            List<Integer> found = IntStream.range(0, names.size())
                    .filter(column -> spelling.apply(names.get(column)).equals(sought))
                    .boxed()
                    .toList();
            if (!found.isEmpty()) {
                return found;
            }
        }
        return List.of();
    }

    static String fold(String name) {
        return GAPS.matcher(Normalizer.normalize(name, Normalizer.Form.NFKC).toLowerCase(Locale.ROOT))
                .replaceAll("");
    }

    private String listing() {
        if (names.isEmpty()) {
            return ". No header was found";
        }
        return ". The columns are "
                + names.stream()
                        .limit(Math.min(width, MOST_LISTED))
                        .map(Failure::quote)
                        .collect(Collectors.joining(", "))
                + (width > MOST_LISTED ? ", ..." : "");
    }

    /** A column's name, which is empty if it has none. */
    String name(int column) {
        return column >= 0 && column < names.size() ? names.get(column) : "";
    }

    /** Words such as {@code column "P [W]"}. */
    String describe(int column) {
        return "column " + (name(column).isEmpty() ? Integer.toString(column + 1) : Failure.quote(name(column)));
    }

    /** Words such as {@code "NAN" in column "P [W]"}. */
    String describe(int column, String cell) {
        return (cell.isEmpty() ? "the empty cell" : Failure.quote(cell)) + " in " + describe(column);
    }

    long firstLine() {
        return firstLine;
    }

    int width() {
        return width;
    }

    int key() {
        return key;
    }

    int time() {
        return time;
    }

    /** The column after a date, if it holds the time of day. */
    int clock() {
        return clock;
    }

    int valueCount() {
        return values.length;
    }

    int value(int index) {
        return values[index];
    }
}
