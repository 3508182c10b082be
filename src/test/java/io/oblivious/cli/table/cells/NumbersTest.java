package io.oblivious.cli.table.cells;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.core.io.NumberOutput;
import io.oblivious.cli.table.writing.NumberPrinter;
import java.math.BigDecimal;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The fast ways to print and parse, against Jackson's shortest digits and the JDK's parser. */
class NumbersTest {
    private static DoubleStream awkward() {
        Random random = new Random(5);
        int count = Integer.getInteger("fuzz", 40_000);
        DoubleStream edges = IntStream.range(-70, 70)
                .boxed()
                .flatMapToDouble(n -> DoubleStream.of(Math.scalb(1.0, n), Double.parseDouble("1e" + n)))
                .flatMap(edge -> DoubleStream.of(Math.nextDown(edge), edge, Math.nextUp(edge)));
        return List.of(
                        edges,
                        random.longs(count / 10)
                                .mapToDouble(Double::longBitsToDouble)
                                .filter(Double::isFinite),
                        IntStream.range(0, count).mapToDouble(n -> Math.scalb(random.nextGaussian(), n % 80 - 22)),
                        IntStream.range(0, count)
                                .mapToDouble(n -> Double.parseDouble((random.nextLong() >> (n % 64)) + "e-" + n % 21)))
                .stream()
                .flatMapToDouble(stream -> stream);
    }

    private static String print(double value) {
        byte[] bytes = new byte[26];
        return new String(bytes, 1, NumberPrinter.print(value, bytes, 1) - 1, US_ASCII);
    }

    private static int digits(String number) {
        return new BigDecimal(number).stripTrailingZeros().precision();
    }

    @Test
    void printedNumbersAreShortestAndReadBack() {
        assertThat(awkward().filter(value -> {
                    String printed = print(value);
                    return Double.parseDouble(printed) != value
                            || digits(printed) > digits(NumberOutput.toString(value, true));
                }))
                .isEmpty();
        assertThat(DoubleStream.of(0, -60, 0.3, -0.00012, 1743143400.5, 1e-7).mapToObj(NumbersTest::print))
                .containsExactly("0", "-60", "0.3", "-0.00012", "1743143400.5", "1.0E-7");
    }

    @Test
    void parsedNumbersAreRoundedCorrectlyWithEitherMark() {
        for (char mark : new char[] {'.', ','}) {
            NumberParser parser = new NumberParser(mark, false);
            assertThat(awkward().filter(value -> {
                        Row row = Row.of(
                                1, List.of(NumberOutput.toString(value, true).replace('.', mark)));
                        return parser.parse(row, 0) != value;
                    }))
                    .isEmpty();
        }
    }
}
