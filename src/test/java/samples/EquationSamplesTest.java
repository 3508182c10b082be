package samples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.oblivious.signal.Reading;
import org.junit.jupiter.api.Test;

class EquationSamplesTest {
    @Test
    void abelsEquationHasItsClosedForm() {
        assertThat(AbelEquation.fromFunction().blockLast().value()).isCloseTo(2 / Math.sqrt(Math.PI), within(1e-9));
        assertThat(AbelEquation.fromReadings()
                        .toStream()
                        .mapToDouble(Reading::value)
                        .toArray())
                .containsExactly(new double[] {0, 1, 1, 1, 1}, within(1e-12));
    }

    @Test
    void relaxationKeepsItsDigitsFarIntoTheTail() {
        double worst = FractionalRelaxation.solution()
                .take(100_000)
                .skip(100)
                .map(u -> Math.abs(u.value() / FractionalRelaxation.exact(u.time()) - 1))
                .reduce(Math::max)
                .block();
        assertThat(worst).isLessThan(1e-8);
    }

    @Test
    void theEchoesSettleAtTheInverseOfKAtZero() {
        double[] stage = {4.0 / 3, -2.0 / 3};
        assertThat(MatrixEquation.run())
                .containsExactly(
                        new double[] {stage[0], stage[1], stage[0], stage[1], stage[0], stage[1]}, within(1e-9));
    }
}
