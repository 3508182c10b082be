package io.oblivious.cli;

import static io.oblivious.cli.Outcome.INTEGRAL;
import static io.oblivious.cli.Outcome.lines;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.oblivious.cli.console.Console;
import io.oblivious.cli.console.Progress;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.SequenceInputStream;
import java.nio.channels.Channels;
import java.nio.channels.Pipe;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PipeTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            N,1                |                                                  | 0 0 2 3 4 5
            N, 1               |                                                  | 0 0 2 3 4 5
            N 1                |                                                  | 0 0 2 3 4 5
            {"t":N,"v":1}      |                                                  | 0 0 2 3 4 5
            2025-01-1N;1,5     |                                                  | 0 0 2 3 4 5
            N,1                | --step 1                                         | 0 1 2 3 4 5
            N                  | --step 1                                         | 0 1 2 3 4 5
            N,1                | --interpolation hold-backward                    | 0 0 0 3 4 5
            N,1,1              | --step 1 --input stages                          | 0 1 2 3 4 5
            """)
    void eachRowIsAnsweredBeforeTheNextIsRead(String row, String options, String expected) {
        for (String end : List.of("\n", "\r\n", "\r")) {
            ByteArrayOutputStream out = new ByteArrayOutputStream();
            List<String> answered = new ArrayList<>();
            String table = lines(0, 5, n -> row.replace("N", "" + n)).replace("\n", end);
            InputStream in = new Trickle(table.getBytes(UTF_8), () -> {
                answered.add("" + out.toString(UTF_8).lines().skip(1).count());
                return table.length() / 5;
            });
            String[] words = Outcome.words(INTEGRAL + (options == null ? "" : options));
            assertThat(Main.run(words, in, out, OutputStream.nullOutputStream()))
                    .isZero();
            assertThat(String.join(" ", answered)).isEqualTo(expected);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "time,value\n"})
    void aKernelIsRefusedWithoutWaitingForTheFirstRow(String atHand) {
        InputStream silent = new Trickle(new byte[0], () -> {
            throw new AssertionError("the command waited for a row");
        });
        InputStream in = new SequenceInputStream(new ByteArrayInputStream(atHand.getBytes(UTF_8)), silent);
        Outcome.of(in, "deconvolve --kernel exp(-2*s) --step 1").failed(1, "delay");
    }

    @Test
    void aClosedPipeEndsTheRunQuietly() throws IOException {
        Pipe pipe = Pipe.open();
        pipe.source().close();
        ByteArrayOutputStream err = new ByteArrayOutputStream();
        try (OutputStream out = Channels.newOutputStream(pipe.sink())) {
            InputStream in = new ByteArrayInputStream("0,1\n1,1\n".getBytes(UTF_8));
            assertThat(Main.run(Outcome.words(INTEGRAL), in, out, err)).isZero();
        }
        assertThat(err.toString(UTF_8)).isEmpty();
    }

    @Test
    void aLongTaskShowsProgressOnATerminalOnly() throws InterruptedException {
        List<ByteArrayOutputStream> errs = new ArrayList<>();
        List<Progress> bars = new ArrayList<>();
        for (String terminals : List.of("2", "12", "1")) {
            ByteArrayOutputStream err = new ByteArrayOutputStream();
            errs.add(err);
            bars.add(new Console(InputStream.nullInputStream(), OutputStream.nullOutputStream(), err, terminals)
                    .progress("convolve", 200, true));
        }
        Thread.sleep(1050);
        bars.forEach(bar -> bar.reach(100));
        bars.forEach(Progress::close);
        assertThat(errs.get(0).toString(UTF_8)).contains("convolve", "50%");
        assertThat(errs.get(1).size() + errs.get(2).size()).isZero();
    }
}
