package samples;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class MeasuredResponseTest {
    /** The table is of 0.4 / (1 + 2.5 s) + 0.8 / (1 + 35 s), to three decimals. Partial fractions give 51.87 K. */
    @Test
    void theHeaterWarmsAsItsLagsDo() {
        assertThat(MeasuredResponse.run()).endsWith("e-04, rise 51.9 K");
    }
}
