package io.oblivious.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.InputStream;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What a command did, in this process. */
record Outcome(int status, String out, String err) {
    /** A cheap plan for the ordinary integral, whose answers can be worked out by hand. */
    static final String INTEGRAL = "convolve --kernel 1/s --horizon 1e4 ";

    /** The command's words are split at spaces, and {@code more} are taken whole. */
    static Outcome of(String input, String command, Object... more) {
        return of(new ByteArrayInputStream(input.getBytes(UTF_8)), command, more);
    }

    static Outcome of(InputStream input, String command, Object... more) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        ByteArrayOutputStream err = new ByteArrayOutputStream();
        int status = Main.run(words(command, more), input, out, err);
        return new Outcome(status, out.toString(UTF_8), err.toString(UTF_8));
    }

    static String[] words(String command, Object... more) {
        return Stream.concat(
                        Arrays.stream(command.split(" ")), Arrays.stream(more).map(Object::toString))
                .filter(word -> !word.isEmpty())
                .toArray(String[]::new);
    }

    static String lines(int from, int to, IntFunction<Object> line) {
        return IntStream.range(from, to).mapToObj(n -> line.apply(n) + "\n").collect(Collectors.joining());
    }

    Outcome clean() {
        assertThat(err).isEmpty();
        assertThat(status).isZero();
        return this;
    }

    Outcome warned(String... words) {
        return failed(0, words);
    }

    Outcome failed(int expected, String... words) {
        assertThat(err).contains(words).doesNotContain("Exception", "\tat ");
        assertThat(status).as(err).isEqualTo(expected);
        return this;
    }

    List<String> rows() {
        return out.lines().skip(1).toList();
    }

    List<String> times() {
        return rows().stream().map(row -> row.substring(0, row.indexOf(','))).toList();
    }

    /** The last column. */
    double[] values() {
        return rows().stream()
                .mapToDouble(row -> Double.parseDouble(row.substring(row.lastIndexOf(',') + 1)))
                .toArray();
    }

    double last() {
        return Double.parseDouble(out.substring(out.lastIndexOf(',') + 1));
    }
}
