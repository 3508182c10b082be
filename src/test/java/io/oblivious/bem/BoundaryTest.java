package io.oblivious.bem;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import io.oblivious.internal.bem.plane.Segment;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BoundaryTest {
    /** Polygons from "x y x y ... / x y ...". */
    static Boundary of(String text) {
        List<List<Point>> polygons = new ArrayList<>();
        for (String polygon : text.split("/", -1)) {
            String[] numbers = polygon.trim().split(" +", -1);
            List<Point> vertices = new ArrayList<>();
            for (int i = 0; i < numbers.length; i += 2) {
                vertices.add(new Point(Double.parseDouble(numbers[i]), Double.parseDouble(numbers[i + 1])));
            }
            polygons.add(vertices);
        }
        return Boundary.polygons(polygons);
    }

    @ParameterizedTest
    @CsvSource({
        "0 0  1 0, has 2 distinct vertices",
        "0 0  1 0  0 0, has 2 distinct vertices",
        "1 1  1 1  1 1, has 1 distinct vertex",
        "0 0  1 0  2 0, touches itself",
        "0 0  1 1  1 0  0 1, 'the side from (0.0, 0.0) to (1.0, 1.0) meets the side from (1.0, 0.0) to (0.0, 1.0)'",
        "0 0  2 0  2 2  1 0  0 2, touches itself",
        "0 0  2 0  3 0  2 0  1 1, touches itself",
        "0 0  1 0  0 1  0 0  1 0  0 1, touches itself",
        "0 0  2 0  0 2 / 0.5 0.5  3 1  1 3, polygon 1 crosses or touches polygon 2",
        "0 0  1 0  0 1 / 1 0  2 0  2 1, polygon 1 crosses or touches polygon 2",
        "0 0  1 0  0 1 / 5 5  6 6, polygon 2 has 2 distinct",
        "0 0  1 0  NaN 1, needs coordinates"
    })
    void whatIsNoSimplePolygonIsRefused(String vertices, String message) {
        assertThatIllegalArgumentException().isThrownBy(() -> of(vertices)).withMessageContaining(message);
    }

    @Test
    void aClosingVertexChangesNothingEvenIfItIsRounded() {
        List<Segment> open = of("0 0  3 0  0 4").mesh(12);
        assertThat(of("0 0  3 0  0 4  0 0").mesh(12)).isEqualTo(open);
        assertThat(of("0 0  3 0  3 0  0 4  0 -2e-16").mesh(12)).isEqualTo(open);
    }

    @Test
    void theElementsAreSharedOutByLengthAndCloseUp() {
        List<Segment> mesh = of("0.1 0.1  3.1 0.1  0.1 4.1").mesh(24);
        assertThat(mesh).hasSize(24);
        for (int i = 0; i < 24; i++) {
            assertThat(mesh.get(i).length()).isCloseTo(0.5, within(1e-14));
            assertThat(mesh.get(i).precedes(mesh.get((i + 1) % 24))).isTrue();
        }
    }

    @Test
    void elementsOfOneSlantedSideDoNotCross() {
        List<Segment> mesh = of("0.1 0.3  3.7 1.9  0.2 4.1").mesh(300);
        for (int i = 0; i < 90; i++) {
            for (int j = i + 2; j < 90; j++) {
                assertThat(mesh.get(i).nearest(mesh.get(j))).isGreaterThan(0.03);
            }
        }
    }

    @Test
    void everySideNeedsAnElement() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> of("0 0  1 0  1 1  0 1").mesh(3))
                .withMessageContaining("at least 4");
    }
}
