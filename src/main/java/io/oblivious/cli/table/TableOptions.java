package io.oblivious.cli.table;

import io.oblivious.cli.console.Failure;
import io.oblivious.cli.table.cells.TimeFormat;
import java.nio.charset.Charset;
import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say how to read a table. */
public final class TableOptions {
    public enum Missing {
        FAIL,
        SKIP
    }

    @Option(
            names = "--time",
            paramLabel = "COLUMN",
            description = "The time column, by name or by number from 1, or none. Default: the first.")
    @Nullable
    String time;

    @Option(
            names = "--value",
            paramLabel = "COLUMN",
            description = "A column of values; may be repeated. Needed if there is a choice.")
    List<String> values = new ArrayList<>();

    @Option(names = "--key", paramLabel = "COLUMN", description = "One stream for each key, in any interleaving.")
    @Nullable
    String key;

    @Option(
            names = "--missing",
            paramLabel = "fail|skip",
            description = "Whether an empty or non-finite value is an error (the default), or an absent row.")
    Missing missing = Missing.FAIL;

    ChronoUnit timeUnit = ChronoUnit.SECONDS;

    @Option(
            names = "--time-unit",
            paramLabel = "s|min|h|d",
            description = "The kernel's unit of time, for calendar stamps. Default: s.")
    void timeUnit(String name) {
        timeUnit = switch (name) {
            case "s" -> ChronoUnit.SECONDS;
            case "min" -> ChronoUnit.MINUTES;
            case "h" -> ChronoUnit.HOURS;
            case "d" -> ChronoUnit.DAYS;
            default -> throw Failure.usage("--time-unit is " + Failure.quote(name) + "; use s, min, h or d");
        };
    }

    @Option(
            names = "--time-format",
            paramLabel = "FORMAT",
            description = "For times that are ambiguous: day-first, month-first, calendar, number, epoch, epoch-ms, "
                    + "epoch-us, epoch-ns or excel.")
    TimeFormat timeFormat = TimeFormat.AUTO;

    @Option(
            names = "--zone",
            paramLabel = "ZONE",
            description = "The zone of stamps without an offset, such as Europe/Vienna, for daylight saving.")
    @Nullable
    ZoneId zone;

    /** The separators to try, in order. */
    String separators = "\t;|, ";

    @Option(
            names = "--separator",
            paramLabel = "CHAR",
            description = "One character, or comma, semicolon, tab or space. Default: detected.")
    void separator(String name) {
        separators = switch (name) {
            case "comma" -> ",";
            case "semicolon" -> ";";
            case "tab", "\\t" -> "\t";
            case "space" -> " ";
            default -> name;
        };
        if (!separators.matches("[^\"\r\n]") || separators.length() != 1) {
            throw Failure.usage("--separator is " + Failure.quote(name)
                    + "; use one character that is no quote, or comma, semicolon, tab or space");
        }
    }

    char decimalMark = NumberParser.UNKNOWN_MARK;

    @Option(names = "--decimal", paramLabel = "point|comma", description = "The decimal mark. Default: detected.")
    void decimal(String name) {
        decimalMark = switch (name) {
            case "point", "." -> '.';
            case "comma", "," -> ',';
            default -> throw Failure.usage("--decimal is " + Failure.quote(name) + "; use point or comma");
        };
    }

    @Option(
            names = "--encoding",
            paramLabel = "NAME",
            description = "For text that is not UTF-8, UTF-16 or Windows-1252.")
    @Nullable
    Charset encoding;

    @Option(names = "--skip-lines", paramLabel = "N", description = "Ignore the first N lines.")
    long skipLines;

    public ChronoUnit timeUnit() {
        return timeUnit;
    }

    public boolean skipsMissing() {
        return missing == Missing.SKIP;
    }

    public boolean hasKey() {
        return key != null;
    }
}
