package io.oblivious.cli.convolve;

import io.oblivious.cli.console.Failure;
import io.oblivious.cli.options.Converters;
import io.oblivious.cli.table.Readings;
import io.oblivious.cli.table.cells.TimeStyle;
import io.oblivious.signal.SignalPlan;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.TypeConversionException;

/** The options that say what signal the readings stand for, and the limits on them. */
final class SignalOptions {
    @Option(
            names = "--baseline",
            paramLabel = "zero|first|NUMBER",
            description = "Subtracted from the input. Default: zero.")
    String baseline = "zero";

    @Option(
            names = "--start",
            paramLabel = "TIME",
            description = "The signal had its first value from this earlier time on.")
    @Nullable
    String start;

    @Option(names = "--max-gap", paramLabel = "STEPS", description = "The longest gap to bridge. Default: 1e8.")
    long maxGap = 100_000_000;

    @Option(names = "--max-keys", paramLabel = "N", description = "The most keys. Default: 1e6.")
    long maxKeys = 1_000_000;

    void check() {
        level();
        if (maxGap < 1 || maxKeys < 1) {
            throw Failure.usage((maxGap < 1 ? "--max-gap" : "--max-keys") + " must be 1 or more");
        }
    }

    /** NaN stands for the first value. */
    private double level() {
        return switch (baseline) {
            case "zero" -> 0;
            case "first" -> Double.NaN;
            default -> number("--baseline", baseline, "use zero, first or a number");
        };
    }

    private static double number(String option, String text, String cure) {
        try {
            return Converters.number(text);
        } catch (TypeConversionException e) {
            throw Failure.usage(option + " is " + Failure.quote(text) + "; " + cure);
        }
    }

    SignalPlan.Builder applyTo(SignalPlan.Builder builder, Readings readings) {
        if (Double.isNaN(level())) {
            builder.baselineFirst();
        } else {
            builder.baseline(level());
        }
        if (start != null && readings.timeStyle() == TimeStyle.NUMBER) {
            builder.start(number("--start", start, "the table's times are numbers, so give a number"));
        } else if (start != null) {
            Instant time = readings.instantOf(start);
            if (time == null) {
                throw Failure.usage("--start is " + Failure.quote(start)
                        + "; the table's times are on the calendar, so give one such as 2025-03-28T06:00");
            }
            builder.start(time);
        }
        return builder.maxGap(maxGap);
    }
}
