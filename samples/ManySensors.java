package samples;

import io.oblivious.kernel.Kernels;
import io.oblivious.signal.Interpolation;
import io.oblivious.signal.Reading;
import io.oblivious.signal.SignalOperator;
import io.oblivious.signal.SignalPlan;
import java.time.Instant;
import reactor.core.publisher.Flux;

/** Heat flux into concrete, from synthetic surface temperatures: {@code ManySensors [SENSORS [READINGS_EACH]]}. */
public final class ManySensors {
    private static final Instant START = Instant.parse("2026-01-01T00:00:00Z");

    private ManySensors() {}

    /** Each surface warms by 0.01 K a minute. */
    static Flux<Reading> temperatures(int sensors, int each) {
        return Flux.range(0, each)
                .concatMap(minute -> Flux.range(0, sensors)
                        .map(n -> Reading.of("wall " + n, START.plusSeconds(60L * minute), 20 + 0.01 * minute)));
    }

    static SignalPlan plan() {
        SignalPlan plan = SignalPlan.builder(Kernels.heatFlux(1800), Interpolation.LINEAR)
                .baselineFirst() // each wall was at rest until its first reading
                .build();
        return plan;
    }

    static Flux<Reading> fluxes(Flux<Reading> temperatures) {
        SignalPlan plan = plan();
        SignalOperator operator = SignalOperator.of(plan).onBadReading(bad -> System.err.println(bad.getMessage()));
        Flux<Reading> fluxes = temperatures.transform(operator);
        return fluxes;
    }

    public static void main(String[] args) {
        int sensors = args.length > 0 ? Integer.parseInt(args[0]) : 1000;
        int each = args.length > 1 ? Integer.parseInt(args[1]) : 100;
        System.out.println(fluxes(temperatures(sensors, each)).blockLast());
    }
}
