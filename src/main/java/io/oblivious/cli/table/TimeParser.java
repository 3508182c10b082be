package io.oblivious.cli.table;

import io.oblivious.cli.console.Failure;
import io.oblivious.cli.table.cells.TimeFormat;
import io.oblivious.cli.table.cells.TimeStyle;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads a time column. Its first cell fixes the format. Calendar stamps without an offset or a zone are read as UTC. */
final class TimeParser {
    private static final Pattern DAY_AND_MONTH =
            Pattern.compile("(?<![\\d./-])(\\d{1,2})([-/.])(\\d{1,2})\\2(\\d{4}|\\d\\d)(?!\\d)");
    private static final Pattern COMPACT = Pattern.compile("(19|20)\\d{6}(\\d\\d){0,3}");
    private static final long EXCEL_SECONDS_BEFORE_1970 = 25_569 * 86_400L;

    /** The years 0 to 9999, nearly. */
    private static final double MOST_SECONDS = 2.5e11;

    private final Columns columns;
    private final NumberParser numbers;
    private final TimeFormat format;
    private final @Nullable ZoneId zone;
    private final CalendarParser calendar;
    private final boolean hadOffset;
    private final boolean hadClock;
    private String problem = "";

    TimeParser(Table table, Row first, NumberParser numbers, TableOptions options, Consumer<String> warnings) {
        this.columns = table.columns();
        this.numbers = numbers;
        this.zone = options.zone;
        String stamp = text(first);
        format = options.timeFormat == TimeFormat.AUTO ? detect(stamp, table, warnings) : options.timeFormat;
        calendar = new CalendarParser(format == TimeFormat.MONTH_FIRST);
        boolean isSpelt = format != TimeFormat.NUMBER && format.unitNanos == 0 && calendar.parse(stamp);
        hadOffset = isSpelt ? calendar.hasOffset : format != TimeFormat.EXCEL;
        hadClock = !isSpelt || calendar.hasClock;
    }

    private TimeFormat detect(String stamp, Table table, Consumer<String> warnings) {
        String place = "line " + table.firstLine() + ": " + columns.describe(columns.time(), stamp);
        if (COMPACT.matcher(stamp).matches() && CalendarParser.isStamp(stamp)) {
            if (stamp.length() == 10) {
                throw Failure.data(place + " may be a date with an hour, or a count of seconds; give --time-format "
                        + "calendar, epoch or number");
            }
            return TimeFormat.CALENDAR;
        }
        if (NumberParser.isNumber(stamp)) {
            if (stamp.matches("(19|20)\\d\\d(0[1-9]|1[0-2])")) {
                warnings.accept(place + " is taken as a number; if it is a month, write it as " + stamp.substring(0, 4)
                        + "-" + stamp.substring(4) + ", or give --time-format number if not");
            }
            String likely = likelyCount(stamp, table.unitIsSeconds());
            if (!likely.isEmpty()) {
                warnings.accept(place + " is taken as it is, in the kernel's unit; give --time-format " + likely
                        + " if it is a date, or --time-format number if not");
            }
            return TimeFormat.NUMBER;
        }
        Matcher date = DAY_AND_MONTH.matcher(stamp);
        if (!date.find() || !CalendarParser.isStamp(stamp)) {
            return TimeFormat.CALENDAR;
        }
        TimeFormat order = TimeFormat.AUTO;
        if (date.group(4).length() == 4) {
            order = date.group(2).equals(".") ? TimeFormat.DAY_FIRST : order(stamp, date.group(2));
            order = order == TimeFormat.AUTO ? order(table.ahead(), date.group(2)) : order;
        }
        if (order == TimeFormat.AUTO) {
            throw Failure.data(place + " does not tell its day from its month; give --time-format day-first or "
                    + "--time-format month-first");
        }
        return order;
    }

    /** The format that a number seems to be in, if to take it as it is would give another answer. */
    private String likelyCount(String stamp, boolean unitIsSeconds) {
        if (stamp.matches("1\\d{9}(\\d{3}){0,3}([.,]\\d+)?")) {
            int digits = stamp.replaceFirst("[.,].*", "").length();
            return List.of(unitIsSeconds ? "" : "epoch", "epoch-ms", "epoch-us", "epoch-ns")
                    .get((digits - 10) / 3);
        }
        // A spreadsheet's days from 1982 to 2064, under a telling name or with a time of day.
        boolean isDate = Columns.fold(columns.name(columns.time())).contains("date");
        return stamp.matches(isDate ? "[345]\\d{4}([.,]\\d+)?" : "[345]\\d{4}[.,]\\d{7,}") ? "excel" : "";
    }

    /** The order that the first date with a number over 12 shows. Should a later one disagree, it is refused. */
    private static TimeFormat order(CharSequence text, String between) {
        for (Matcher date = DAY_AND_MONTH.matcher(text); date.find(); ) {
            boolean firstIsDay = Integer.parseInt(date.group(1)) > 12;
            boolean secondIsDay = Integer.parseInt(date.group(3)) > 12;
            if (firstIsDay != secondIsDay
                    && date.group(2).equals(between)
                    && date.group(4).length() == 4) {
                return firstIsDay ? TimeFormat.DAY_FIRST : TimeFormat.MONTH_FIRST;
            }
        }
        return TimeFormat.AUTO;
    }

    TimeStyle style() {
        if (format == TimeFormat.NUMBER) {
            return TimeStyle.NUMBER;
        }
        return hadOffset || zone != null ? TimeStyle.UTC : hadClock ? TimeStyle.LOCAL : TimeStyle.DATE;
    }

    boolean givesNumbers() {
        return format == TimeFormat.NUMBER;
    }

    /** The time as a number, or NaN. */
    double number(Row row) {
        double time = numbers.parse(row, columns.time());
        if (!Double.isFinite(time)) {
            problem = Double.isNaN(time) ? numbers.problem() : "";
            return Double.NaN;
        }
        return time;
    }

    /** The time as an instant, or null. In an hour that comes twice, it is the first that is after {@code previous}. */
    @Nullable
    Instant instant(Row row, @Nullable Instant previous) {
        problem = "";
        if (format.unitNanos > 0) {
            return counted(row, previous);
        }
        if (!calendar.parse(row.text, row.start(columns.time()), end(row))) {
            return null;
        }
        if (calendar.hasOffset != hadOffset && zone == null) {
            problem = (hadOffset
                            ? "has no offset, where the first time had one"
                            : "has an offset, where the first time had none")
                    + "; give --zone for the times without one";
            return null;
        }
        return spelt(previous);
    }

    private @Nullable Instant spelt(@Nullable Instant previous) {
        return calendar.hasOffset
                ? Instant.ofEpochSecond(calendar.localSeconds - calendar.offsetSeconds, calendar.nanos)
                : local(calendar.localSeconds, calendar.nanos, previous);
    }

    private @Nullable Instant counted(Row row, @Nullable Instant previous) {
        double count = number(row);
        if (!(Math.abs(count) * format.unitNanos < MOST_SECONDS * 1e9)) {
            return null;
        }
        if (format == TimeFormat.EXCEL) {
            // A spreadsheet keeps milliseconds at best, and its days have about as many digits.
            long millis = Math.round(count * 86_400_000);
            long seconds = Math.floorDiv(millis, 1000) - EXCEL_SECONDS_BEFORE_1970;
            return local(seconds, Math.floorMod(millis, 1000) * 1_000_000, previous);
        }
        // A double cannot hold the nanoseconds since 1970.
        String digits = row.cell(columns.time());
        boolean isPlain = digits.chars().allMatch(c -> c == '.' || (c >= '0' && c <= '9'));
        BigDecimal seconds = (isPlain ? new BigDecimal(digits) : BigDecimal.valueOf(count))
                .multiply(BigDecimal.valueOf(format.unitNanos, 9))
                .setScale(9, RoundingMode.HALF_EVEN);
        long whole = seconds.longValue();
        return Instant.ofEpochSecond(
                whole,
                seconds.subtract(BigDecimal.valueOf(whole)).unscaledValue().longValue());
    }

    private @Nullable Instant local(long seconds, int nanos, @Nullable Instant previous) {
        if (zone == null) {
            return Instant.ofEpochSecond(seconds, nanos);
        }
        LocalDateTime time = LocalDateTime.ofEpochSecond(seconds, nanos, ZoneOffset.UTC);
        Instant instant = null;
        for (ZoneOffset offset : zone.getRules().getValidOffsets(time)) {
            if (instant == null || (previous != null && !instant.isAfter(previous))) {
                instant = time.toInstant(offset);
            }
        }
        if (instant == null) {
            problem = "does not exist in " + zone + ", whose clocks went forward; if the logger's did not, give "
                    + "--zone its fixed offset";
        }
        return instant;
    }

    /** An option's time, spelt as in the column or in any other way that is clear. */
    @Nullable
    Instant instantOf(String option) {
        boolean isCount = format.unitNanos > 0 && NumberParser.isNumber(option);
        if (isCount) {
            Row row = new Row();
            for (int i = 0; i <= columns.time(); i++) {
                row.add(option);
            }
            return counted(row, null);
        }
        boolean hasOrder = format == TimeFormat.DAY_FIRST || format == TimeFormat.MONTH_FIRST;
        return (hasOrder || !DAY_AND_MONTH.matcher(option).find()) && calendar.parse(option) ? spelt(null) : null;
    }

    /** The error for a row whose time was just refused. */
    Failure failure(Row row) {
        String kind = format == TimeFormat.NUMBER || format.unitNanos > 0 ? "number" : "date";
        String why = row.line() == columns.firstLine()
                ? "is not a time; name the time column with --time, or see --time-format and --skip-lines"
                : "is not a time, or not a " + kind + " like the first; mend it, or see --time-format";
        if (text(row).matches("(\\d+ days? )?\\d+:\\d\\d.*")) {
            why = "is not a time, as it has no date; put the date before it, or for evenly spaced rows give "
                    + "--time none with --value and --step";
        } else if (CalendarParser.isStamp(text(row).replaceFirst(" [A-Z]{3,4}$", ""))
                && kind.equals("date")
                && !CalendarParser.isStamp(text(row))) {
            why = "ends in letters that several zones may share; write an offset such as +01:00 in their place, or "
                    + "take them off and give --zone";
        }
        return Failure.atLine(
                row.line(), columns.describe(columns.time(), text(row)) + " " + (problem.isEmpty() ? why : problem));
    }

    private String text(Row row) {
        return new String(row.text, row.start(columns.time()), end(row) - row.start(columns.time()));
    }

    private int end(Row row) {
        return row.end(columns.clock() >= 0 && !row.isEmpty(columns.clock()) ? columns.clock() : columns.time());
    }
}
