package io.oblivious.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;

class MainTest {
    @Test
    void aValueThatBeginsWithMinusHIsNoCallForHelp() {
        double flux = Outcome.of("0\n1\n", "convolve --step 1 --horizon 100 --kernel -heat_flux(1500)")
                .clean()
                .last();
        // The half-derivative of t is 2 sqrt(t / pi).
        assertThat(flux).isCloseTo(-1500 * 2 / Math.sqrt(Math.PI), within(1e-3));
    }

    @Test
    void minusHAloneShowsTheHelp() {
        assertThat(Outcome.of("", "-h").clean().out()).contains("convolve", "deconvolve", "plan", "kernels", "scatter");
        assertThat(Outcome.of("", "convolve -h").clean().out()).contains("--kernel");
    }

    @Test
    void aMisspeltCommandNamesTheNearest() {
        Outcome.of("", "convolv").failed(2, "oblivious convolve");
    }
}
