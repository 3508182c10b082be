package io.oblivious.cli.table;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.oblivious.cli.console.Failure;
import io.oblivious.cli.table.cells.TimeFormat;
import io.oblivious.cli.table.text.ByteSource;
import io.oblivious.signal.Reading;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.InputStream;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Whatever the bytes, the reader gives readings or a {@link Failure}. Set {@code -Dfuzz=N} for more tables. */
class TableFuzzTest {
    private static final List<String> SEEDS = List.of(
            "title\n\nt,k,v\ns,,m\n0,a,1.5\n1,\"b\nc\",2e3\n2,a,\n",
            "t;v\r\n28.03.2025 06:30;1.234,5\r\n28.03.2025 07:30;NAN\r\n",
            "# t v\n 2025-03-28 06:30:00.5+01:00  1\n 2025-03-28 06:31:00Z  2\n",
            "t\tv\n3/28/2025 1:00 PM\t1,234\n202503280000\t2\n",
            "{\"t\":1743143400,\"k\":\"a\",\"v\":[1,{\"x\":null}]}\n{\"t\":1743143460,\"v\":2}\n",
            "{\"t\":\"Mar 28, 2025\",\"v\":1}\n{\"t\":\"29 Mar 2025\",\"v\":NaN}\n",
            "sep=,\n\"t\", \"v\"\n\"0\", \"1\"\n1, 2\n",
            "1\n\n2\n3");
    private static final String[] PIECES =
            "\"~,~;~\t~ ~\n~\r~#~-~.~e~:~/~{~}~[~]~0~99~1e999~1e-999~T~Z~t~v~\0~\ufeff~é~\u2212~\"\"~99999999999999999999"
                    .split("~", -1);

    @Test
    @Timeout(600)
    void aMangledTableIsReadOrRefusedAlikeInAnyChunks() {
        Random random = new Random(11);
        int read = 0;
        int tables = Integer.getInteger("fuzz", 4000);
        for (int i = 0; i < tables; i++) {
            byte[] table = mangle(SEEDS.get(i % SEEDS.size()).getBytes(UTF_8), random);
            Request request = request(random);
            List<Object> whole = outcome(new ByteArrayInputStream(table), request);
            InputStream chunks = new ByteArrayInputStream(table) {
                @Override
                public synchronized int read(byte[] into, int offset, int length) {
                    // Four bytes tell a workbook.
                    return super.read(into, offset, Math.min(length, pos == 0 ? 4 : 1 + random.nextInt(5)));
                }
            };
            assertThat(outcome(chunks, request)).as(new String(table, UTF_8)).isEqualTo(whole);
            read += whole.stream().anyMatch(Reading.class::isInstance) ? 1 : 0;
        }
        assertThat(read).isBetween(tables / 10, tables * 9 / 10);
    }

    private static byte[] mangle(byte[] seed, Random random) {
        ByteArrayOutputStream table = new ByteArrayOutputStream();
        int rarity = 5 + random.nextInt(100);
        for (byte next : seed) {
            switch (random.nextInt(3 * rarity)) {
                case 0 -> table.write(random.nextInt(256));
                case 1 -> {}
                case 2, 3 -> {
                    table.writeBytes(PIECES[random.nextInt(PIECES.length)].getBytes(UTF_8));
                    table.write(next);
                }
                default -> table.write(next);
            }
        }
        return table.toByteArray();
    }

    private static Request request(Random random) {
        TableOptions options = new TableOptions();
        options.key = random.nextInt(6) == 0 ? List.of("k", "1", "2").get(random.nextInt(3)) : null;
        options.times =
                random.nextInt(6) == 0 ? List.of(List.of("t", "2", "none").get(random.nextInt(3))) : List.of();
        options.values = random.nextBoolean() ? List.of(random.nextBoolean() ? "v" : "2") : List.of();
        options.missing(random.nextBoolean() ? "skip" : "fail");
        options.zone = random.nextInt(4) == 0 ? ZoneId.of("Europe/Vienna") : null;
        TimeFormat[] formats = TimeFormat.values();
        options.timeFormat = random.nextInt(3) == 0 ? formats[random.nextInt(formats.length)] : TimeFormat.AUTO;
        int stages = random.nextInt(20) == 0 ? 2 : 0;
        return new Request(
                options, stages, stages > 0 || random.nextBoolean() ? 1 : Double.NaN, random.nextInt(8) == 0);
    }

    private static List<Object> outcome(InputStream table, Request request) {
        List<Object> events = new ArrayList<>();
        try {
            Readings readings = new Readings(ByteSource.of(table), request, warning -> {});
            events.add(readings.header());
            for (Reading reading = readings.next(); reading != null; reading = readings.next()) {
                events.add(reading);
                events.add(readings.line());
            }
        } catch (Failure failure) {
            events.add(failure.getMessage());
        }
        return events;
    }

    /** An input without end can only be survived by refusing it. */
    @ParameterizedTest
    @Timeout(60)
    @ValueSource(
            strings = {
                "|x",
                "|,",
                "|words\n",
                "|\n",
                "\"|\n",
                "0,1\n|1",
                "0,1\n|,",
                "0,1\n1,\"|\n",
                "0, 1\n1,\"|\n",
                "0,1\n|\"\n\",",
                "{\"t\":0,\"v\":1}\n|["
            })
    void anEndlessRowOrPreambleIsRefused(String startAndRepeat) {
        int bar = startAndRepeat.indexOf('|');
        InputStream endless = new InputStream() {
            private int at;

            @Override
            public int read() {
                at += at == bar ? 1 : 0;
                char next = startAndRepeat.charAt(at);
                at = at + 1 == startAndRepeat.length() ? bar : at + 1;
                return next;
            }

            @Override
            public int read(byte[] into, int offset, int length) {
                for (int i = 0; i < length; i++) {
                    into[offset + i] = (byte) read();
                }
                return length;
            }
        };
        List<Object> events = outcome(endless, new Request(new TableOptions(), 0, 1, false));
        assertThat(events.get(events.size() - 1)).asString().contains("line ");
    }
}
