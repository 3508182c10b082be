package io.oblivious.cli.plot;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class TraceTest {
    @Test
    void aLongSeriesIsThinnedAndKeepsItsSpikes() {
        Trace trace = new Trace();
        for (int n = 0; n < 3_000_000; n++) {
            trace.add(n, n == 17 ? 5 : n == 2_999_990 ? -7 : n == 99 ? Double.NaN : Math.sin(n));
        }
        double[][] points = trace.points();
        assertThat(points[0]).hasSizeBetween(4096, 8192).isSorted().contains(17, 2_999_990);
        assertThat(points[1]).contains(5, -7).doesNotContain(Double.NaN);
    }
}
