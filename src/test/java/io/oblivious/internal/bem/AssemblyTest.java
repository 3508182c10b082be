package io.oblivious.internal.bem;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.hipparchus.complex.Complex;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.aggregator.ArgumentsAccessor;
import org.junit.jupiter.params.provider.CsvFileSource;

class AssemblyTest {
    private static final double EVERY_DISTANCE = Double.POSITIVE_INFINITY;

    @ParameterizedTest(name = "{0}, s = {9} + {10}i")
    @CsvFileSource(resources = "means.csv")
    void anEntryAgreesWithAdaptiveQuadrature(ArgumentsAccessor row) {
        double[] v = IntStream.range(1, row.size()).mapToDouble(row::getDouble).toArray();
        Segment a = new Segment(v[0], v[1], v[2], v[3]);
        Segment b = new Segment(v[4], v[5], v[6], v[7]);
        boolean isPoint = a.length() == 0;
        Assembly assembly = isPoint
                ? Assembly.at(new double[] {v[0]}, new double[] {v[1]}, List.of(b), 120)
                : Assembly.between(List.of(a, b), 0, EVERY_DISTANCE, 120);
        double[][] entries = assembly.greens(new Complex(v[8], v[9]), v[12], 0);
        int entry = isPoint ? 0 : 1;
        assertThat(entries[0][entry]).isCloseTo(v[10], within(2e-12));
        assertThat(entries[1][entry]).isCloseTo(v[11], within(2e-12));
    }

    @Test
    void theLogarithmOverASideOfASquareAndItsNeighbourHasItsClosedForm() {
        List<Segment> sides = List.of(new Segment(1e6, 1, 1e6, 0), new Segment(1e6, 0, 1e6 + 1, 0));
        Assembly assembly = Assembly.between(sides, 0, EVERY_DISTANCE, 1);
        double[] means =
                assembly.means(Arrays.stream(assembly.radii()).map(Math::log).toArray());
        double corner = Math.log(2) / 2 + Math.PI / 4 - 1.5;
        assertThat(means).containsExactly(new double[] {-1.5, corner, -1.5}, within(2e-12));
    }

    @Test
    void theDistanceClassesShareOutThePairsAndKnowTheirDelays() {
        List<Segment> elements = List.of(new Segment(0, 0, 1, 0), new Segment(1, 0, 2, 0), new Segment(5, 0, 6, 0));
        Assembly near = Assembly.between(elements, 0, 2, 1);
        Assembly far = Assembly.between(elements, 2, EVERY_DISTANCE, 1);
        assertThat(near.means(near.radii()))
                .containsExactly(new double[] {1 / 3.0, 1, 1 / 3.0, 1 / 3.0}, within(1e-12));
        assertThat(far.means(far.radii())).containsExactly(new double[] {5, 4}, within(1e-12));
        assertThat(new double[] {near.nearest(), near.farthest(), far.nearest(), far.farthest()})
                .containsExactly(0, 2, 3, 6);
    }
}
