package io.oblivious.bench;

import java.util.Arrays;
import java.util.Locale;
import java.util.stream.Collectors;

/** Prints the tables. */
@SuppressWarnings("AnnotateFormatMethod") // The annotation is not on the class path.
final class Markdown {
    private Markdown() {}

    static void header(String... columns) {
        print("%n| %s |%n|%s", String.join(" | ", columns), " --- |".repeat(columns.length));
    }

    /** A row with a ratio, and the two figures that it comes from. */
    static void ratio(String measure, double figure, double reference, String unit) {
        print("| %s | %s | %s and %s %s |", measure, text(figure / reference), text(figure), text(reference), unit);
    }

    static void row(String measure, double... figures) {
        print(
                "| %s | %s |",
                measure, Arrays.stream(figures).mapToObj(Markdown::text).collect(Collectors.joining(" / ")));
    }

    private static String text(double figure) {
        return String.format(Locale.ROOT, figure < 3 ? "%.2f" : figure < 100 ? "%.1f" : "%,.0f", figure);
    }

    static void print(String format, Object... values) {
        System.out.println(String.format(Locale.ROOT, format, values));
    }
}
