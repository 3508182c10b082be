package io.oblivious.cli.table;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.oblivious.cli.console.Failure;
import io.oblivious.cli.table.text.ByteSource;
import io.oblivious.signal.Reading;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * What the reader made of a table.
 *
 * @param readings each as "time=value", with any key before it, and with spaces between them
 * @param said the warnings, and after them any failure
 */
record Read(String readings, List<Long> lines, String said, boolean failed) {
    /** In the table, ¶ ends a line and → is a tab. */
    static Read of(String table, String options) {
        return of(new ByteArrayInputStream(bytes(table)), options);
    }

    static Read of(InputStream pipe, String options) {
        return of(ByteSource.of(pipe), request(options));
    }

    static Read ofFile(Path folder, byte[] table, String options) {
        try {
            return of(ByteSource.of(Files.write(folder.resolve("table"), table)), request(options));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static byte[] bytes(String table) {
        return (table.replace('¶', '\n').replace('→', '\t') + "\n").getBytes(UTF_8);
    }

    /** Each option is followed by its value, which may have spaces. */
    static Request request(String options) {
        Map<String, List<String>> byName = new HashMap<>();
        for (String option : (options == null ? "" : options).split(" *--", -1)) {
            if (!option.isEmpty()) {
                String[] words = option.strip().split(" ", 2);
                byName.computeIfAbsent(words[0], any -> new ArrayList<>()).add(words[1]);
            }
        }
        List<String> step = byName.remove("step");
        return new Request(
                TableOptions.of(byName), 0, step == null ? Double.NaN : Double.parseDouble(step.get(0)), false);
    }

    static Read of(ByteSource source, Request request) {
        List<String> readings = new ArrayList<>();
        List<Long> lines = new ArrayList<>();
        List<String> said = new ArrayList<>();
        boolean failed = false;
        try (source) {
            Readings table = new Readings(source, request, said::add);
            for (Reading reading = table.next(); reading != null; reading = table.next()) {
                readings.add(text(reading));
                lines.add(table.line());
            }
        } catch (Failure failure) {
            said.add(failure.getMessage());
            failed = true;
        }
        return new Read(String.join(" ", readings), lines, String.join("\n", said), failed);
    }

    private static String text(Reading reading) {
        Object time =
                reading.hasInstant() ? LocalDateTime.ofInstant(reading.instant(), ZoneOffset.UTC) : reading.time();
        String text = (reading.key().isEmpty() ? "" : reading.key() + ":") + time + "=" + reading.value(0) + " ";
        return text.replace(".0=", "=").replace(".0 ", " ").strip();
    }

    Read clean() {
        assertThat(said).isEmpty();
        return this;
    }

    Read warned(String... words) {
        assertThat(said).contains(words);
        assertThat(failed).as(said).isFalse();
        return this;
    }

    Read refused(String... words) {
        assertThat(said).contains(words);
        assertThat(failed).as(said).isTrue();
        return this;
    }

    void is(String expected) {
        assertThat(readings).isEqualTo(expected);
    }
}
