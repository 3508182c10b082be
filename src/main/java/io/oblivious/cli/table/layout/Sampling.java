package io.oblivious.cli.table.layout;

import io.oblivious.cli.table.cells.Cells;
import io.oblivious.cli.table.cells.NumberParser;
import io.oblivious.cli.table.cells.PowersOfTen;
import io.oblivious.cli.table.cells.Row;
import java.math.BigDecimal;
import java.util.List;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The times of evenly spaced rows, from a start and an increment in a file's head, as oscilloscopes write them. */
public final class Sampling {
    private static final String IN_SECONDS = "(?:[\\[(/](?:s|sec|seconds?)[\\])]?)?";
    private static final Pattern INCREMENT = Pattern.compile("(?:[xt]?incr(?:ement)?|[xt]inc|timeincrement|delta[xt]|dt"
            + "|sampl(?:e|ing)(?:interval|period))" + IN_SECONDS + "[:=]?");
    private static final Pattern START =
            Pattern.compile("(?:[xt]?start|[xt]0|x(?:origin|zero))" + IN_SECONDS + "[:=]?");
    private static final Pattern NAME_AND_VALUE = Pattern.compile("([^=:]++)[=:]\\s*+(\\S+?) ?s?");

    /** Both are whole numbers of 1/scale if they can be, so that three increments of 0.1 are 0.3. */
    private final double start;

    private final double increment;
    private final double scale;

    private Sampling(double start, double increment) {
        BigDecimal exactStart = BigDecimal.valueOf(start).stripTrailingZeros();
        BigDecimal exactIncrement = BigDecimal.valueOf(increment).stripTrailingZeros();
        int places = Math.max(exactStart.scale(), exactIncrement.scale());
        places = places < 0 || places > PowersOfTen.HIGHEST ? 0 : places;
        this.start = exactStart.scaleByPowerOfTen(places).doubleValue();
        this.increment = exactIncrement.scaleByPowerOfTen(places).doubleValue();
        scale = PowersOfTen.of(places);
    }

    /** What the lines above a table say of these value columns, or null if they give no one increment. */
    static @Nullable Sampling find(List<RawLine> above, char separator, List<Integer> values) {
        List<List<String>> head =
                above.stream().map(line -> line.names(separator)).toList();
        double increment = setting(head, INCREMENT, values).orElse(Double.NaN);
        double start = setting(head, START, values).orElse(0);
        return increment > 0 && !Double.isNaN(start) ? new Sampling(start, increment) : null;
    }

    /** The last setting with such a name. It is NaN if it differs between the value columns. */
    private static OptionalDouble setting(List<List<String>> head, Pattern name, List<Integer> values) {
        for (int line = head.size() - 1; line >= 0; line--) {
            List<String> cells = head.get(line);
            List<String> below = line + 1 < head.size() ? head.get(line + 1) : List.of();
            for (int column = 0; column < cells.size(); column++) {
                double[] found = texts(name, cells, below, column, values).stream()
                        .mapToDouble(Sampling::number)
                        .filter(Double::isFinite)
                        .distinct()
                        .toArray();
                if (found.length > 0) {
                    return OptionalDouble.of(found.length == 1 ? found[0] : Double.NaN);
                }
            }
        }
        return OptionalDouble.empty();
    }

    /** If a cell has such a name, the texts of its value, which stands in it ("dt = 2"), beside it or below it. */
    private static List<String> texts(
            Pattern name, List<String> cells, List<String> below, int column, List<Integer> values) {
        Matcher inOneCell = NAME_AND_VALUE.matcher(cells.get(column));
        if (inOneCell.matches()) {
            return name.matcher(ColumnNames.fold(inOneCell.group(1))).matches()
                    ? List.of(inOneCell.group(2))
                    : List.of();
        }
        if (!name.matcher(ColumnNames.fold(cells.get(column))).matches()) {
            return List.of();
        }
        List<String> beside = cells.subList(column + 1, cells.size()).stream()
                .filter(cell -> !cell.isEmpty() && !cell.matches("[=:]"))
                .toList();
        if (beside.isEmpty() || !NumberParser.isNumber(beside.get(0))) {
            return column < below.size() ? List.of(below.get(column)) : List.of();
        }
        if (beside.size() > 1 && beside.get(1).matches("[\\[(]?([mµunp]s|min|h|d)[\\])]?")) {
            return List.of();
        }
        boolean hasOneForEachColumn = column == 0
                && Cells.countNumbers(beside) == beside.size()
                && !values.isEmpty()
                && values.stream().allMatch(value -> value < cells.size() && NumberParser.isNumber(cells.get(value)));
        return hasOneForEachColumn ? values.stream().map(cells::get).toList() : beside.subList(0, 1);
    }

    private static double number(String text) {
        return new NumberParser(NumberParser.UNKNOWN_MARK, false).parse(Row.of(0, List.of(text)), 0);
    }

    /** The time of a row, counted from 0. */
    public double time(double row) {
        return (start + row * increment) / scale;
    }

    double increment() {
        return increment / scale;
    }
}
