package samples;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class ManyChannelsTest {
    /** A surface that warms by c K a second takes 2 e c sqrt(t / π), which is 1692.569 c here. */
    @Test
    void eachGaugeGivesTheFluxOfItsOwnRamp() {
        assertThat(ManyChannels.run()).isEqualTo("after 1 s: 0.0, 1692.6 ... 106631.8 W/m2");
    }
}
