package io.oblivious.cli.table;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.oblivious.cli.console.Failure;
import io.oblivious.cli.table.cells.TimeFormat;
import io.oblivious.cli.table.text.ByteSource;
import io.oblivious.signal.Reading;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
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
            "1\n\n2\n3",
            "v = level\n1 2 cm\n\nt,v\n0:00:01,1\n1d 00:00:00.5,-9999\n\nRun 2\nt,w,v\n0:00:01,2,3\n",
            "#YY MM DD hh mm v\n#yr mo dy hr mn m\n2025 01 01 00 20 MM\n2025 01 01 00 10 1\n2024 12 31 24 00 2\n",
            "k,year,doy,hhmm,v\na,2024,366,2330,1\na,2025,1,0,unknown\n",
            "X,v,Start,Increment,\r\nSequence,Volt,-2e-6,1e-6\r\n0,1,\r\n1,2,\r\n",
            "X0\t0\nDelta_X\t0,5\nt\tv\n\t1\n\t\n\t2\n\nX0\t9\nt\tv\n\t3\n",
            "t, v\r28/03/25, 3\r27/03/25, 2\r26/03/25, 1\r",
            "0,1\n0.0,2.5\n1.0,3.5\n");
    private static final List<List<String>> TIMES =
            List.of(List.of("t"), List.of("2"), List.of("none"), List.of("1", "2"), List.of("2", "3", "4"));
    private static final String[] PIECES =
            "\"~,~;~\t~ ~\n~\r~#~-~.~e~:~/~{~}~[~]~0~99~1e999~1e-999~T~Z~t~v~\0~\ufeff~é~\u2212~\"\"~99999999999999999999"
                    .split("~", -1);

    @Tag("slow")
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

    /** Only a file can be read from its end. */
    @Tag("slow")
    @Test
    void aMangledFileGivesEachOfItsLinesOnceAndInOneDirection(@TempDir Path folder) throws IOException {
        Random random = new Random(12);
        int reversed = 0;
        for (int i = 0; i < Integer.getInteger("fuzz", 4000) / 4; i++) {
            byte[] table = mangle(SEEDS.get(i % SEEDS.size()).getBytes(UTF_8), random);
            List<Long> lines = Read.of(ByteSource.of(Files.write(folder.resolve("table"), table)), request(random))
                    .lines();
            boolean isReversed = lines.size() > 1 && lines.get(0) > lines.get(1);
            assertThat(lines)
                    .as(new String(table, UTF_8))
                    .doesNotHaveDuplicates()
                    .isSortedAccordingTo(isReversed ? Comparator.reverseOrder() : Comparator.naturalOrder());
            reversed += isReversed ? 1 : 0;
        }
        assertThat(reversed).isPositive();
    }

    @Test
    @Tag("slow")
    void aMangledWorkbookIsReadOrRefused(@TempDir Path folder) {
        Random random = new Random(13);
        Xlsx book = new Xlsx()
                .sheet("Info", "Site|'1,5")
                .sheet("Log", "t|v¶45744.25@22|1.5¶45744.5@d/m/yy h:mm|<f>1+1</f><v>2</v>¶45745@14|0.5@0.0");
        String whole = "2025-03-28T06:00=1.5 2025-03-28T12:00=2 2025-03-29T00:00=0.5";
        int books = Integer.getInteger("fuzz", 4000) / 8;
        int read = 0;
        for (int i = 0; i < books; i++) {
            Map<String, String> parts = book.parts();
            String name = List.copyOf(parts.keySet()).get(random.nextInt(parts.size()));
            StringBuilder part = new StringBuilder(parts.get(name));
            int place = random.nextInt(part.length());
            parts.put(
                    name,
                    part.replace(place, place + random.nextInt(3), PIECES[random.nextInt(PIECES.length)])
                            .toString());
            read += Read.ofFile(folder, Xlsx.zip(parts), "").failed() ? 0 : 1;

            // Damage to the archive itself must never change a reading.
            byte[] damaged = book.bytes();
            damaged[random.nextInt(2, damaged.length - 4) + 2] ^= (byte) random.nextInt(1, 256);
            Read result = Read.ofFile(folder, damaged, "");
            assertThat(result.readings()).isEqualTo(result.failed() ? "" : whole);
        }
        assertThat(read).isBetween(books / 10, books * 9 / 10);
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
        options.times = random.nextInt(5) == 0 ? TIMES.get(random.nextInt(TIMES.size())) : List.of();
        options.table = random.nextInt(8) == 0 ? List.of("1", "2", "run 2").get(random.nextInt(3)) : null;
        options.missingValues = random.nextBoolean() ? List.of("MM", "-9999") : List.of();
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
