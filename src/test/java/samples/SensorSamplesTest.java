package samples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.oblivious.signal.Reading;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;

class SensorSamplesTest {
    @Test
    void aSurfaceThatWarmsSteadilyTakesAFluxThatGrowsWithTheRootOfTime() {
        List<Reading> fluxes = ManySensors.fluxes(ManySensors.temperatures(5, 100))
                .collectList()
                .block();
        assertThat(fluxes).hasSize(500).allSatisfy(flux -> {
            double seconds = flux.time() - Instant.parse("2026-01-01T00:00:00Z").getEpochSecond();
            assertThat(flux.value()).isCloseTo(1800 * (0.01 / 60) * 2 * Math.sqrt(seconds / Math.PI), within(1e-6));
        });
    }

    @Test
    void aLogWithRoundedTimesGivesTheHalfIntegral() {
        List<Reading> outputs = OneSensor.run();
        assertThat(outputs).hasSize(6);
        assertThat(outputs.get(5).value()).isCloseTo(2 * Math.sqrt(2 / Math.PI), within(2e-9));
    }
}
