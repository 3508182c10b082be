package io.oblivious;

import static java.util.stream.Collectors.groupingBy;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import de.siegmar.fastcsv.reader.CsvReader;
import io.oblivious.support.Streams;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.hipparchus.complex.Complex;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Against weights that were computed at 50 digits: see cq-weights.md. */
class ReferenceWeightsTest {
    /** Up to here a weight is judged against the kernel's largest, and beyond it against the largest of its own lag. */
    private static final int EARLY = 150;

    record Row(String kernel, String method, double step, long lag, int stage, double weight) {}

    static Stream<Arguments> problems() throws IOException {
        try (var csv = CsvReader.builder()
                .ofNamedCsvRecord(ReferenceWeightsTest.class.getResourceAsStream("cq-weights.csv"))) {
            return csv.stream()
                    .map(r -> new Row(
                            r.getField("kernel"),
                            r.getField("method"),
                            Double.parseDouble(r.getField("step")),
                            Long.parseLong(r.getField("lag")),
                            Integer.parseInt(r.getField("stage")),
                            Double.parseDouble(r.getField("weight"))))
                    .collect(groupingBy(r -> r.kernel + ", " + r.method, LinkedHashMap::new, Collectors.toList()))
                    .entrySet()
                    .stream()
                    .map(entry -> Arguments.of(entry.getKey(), entry.getValue()));
        }
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("problems")
    void aPlansWeightsMatchAtEveryLag(String name, List<Row> rows) {
        assertThat(rows).as(name).anyMatch(row -> row.lag == 1_000_000_000_000L);
        for (double tolerance : new double[] {1e-4, 1e-9}) {
            ConvolutionPlan plan = plan(rows, tolerance);
            for (Row row : rows) {
                double scale = largest(rows.stream().filter(r -> row.lag <= EARLY || r.lag == row.lag));
                // The tail of wave3d is the seventh digit of K at lag 10^12, so the last bits of K's values show.
                double size = plan.kernel()
                        .at(new Complex(1 / (row.step * (row.lag + 1))))
                        .norm();
                double rounding = 2e-15 * size / (row.lag + 1);
                assertThat(plan.weight(row.lag)[row.stage])
                        .as("%s at %s", row, tolerance)
                        .isCloseTo(row.weight, within(tolerance * scale + rounding));
            }
        }
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("problems")
    void theTailOfAPulseKeepsItsRelativeAccuracy(String name, List<Row> rows) {
        ConvolutionPlan plan = plan(rows, 1e-9);
        int stages = plan.method().stages();
        double[] pulse = new double[1_000_001 * stages];
        pulse[stages - 1] = 1;
        double[] response = Streams.run(plan, pulse);
        for (Row row : rows) {
            if (row.lag < response.length && row.stage == stages - 1) {
                // One weight may be several times worse than the level's sum, which is what the plan bounds.
                double scale = row.lag <= EARLY ? largest(rows.stream()) : 10 * Math.abs(row.weight);
                assertThat(response[(int) row.lag]).as("%s: %s", name, row).isCloseTo(row.weight, within(1e-9 * scale));
            }
        }
    }

    private static ConvolutionPlan plan(List<Row> rows, double tolerance) {
        Row first = rows.get(0);
        return Streams.builder(first.kernel, first.step, first.method)
                .tolerance(tolerance)
                .build();
    }

    private static double largest(Stream<Row> rows) {
        return rows.mapToDouble(row -> Math.abs(row.weight)).max().orElseThrow();
    }
}
