package samples;

import io.oblivious.kernel.Kernels;
import io.oblivious.signal.Interpolation;
import io.oblivious.signal.Reading;
import io.oblivious.signal.SignalOperator;
import io.oblivious.signal.SignalPlan;
import reactor.core.publisher.Flux;

/** The water level near a pump that runs for two days, in an aquifer that is known. */
public final class TutorialConvolve {
    public static void main(String[] arguments) {
        // 30 m from the pump, with a transmissivity of 460 m²/d and a storativity of 0.002.
        SignalPlan plan = SignalPlan.builder(Kernels.theis(30, 460, 0.002), Interpolation.HOLD)
                .build();

        // Days, and m³/d. Each rate holds until the next reading.
        Flux.just(Reading.of(0, 800), Reading.of(0.1, 800), Reading.of(2, 0), Reading.of(30, 0))
                .transform(SignalOperator.of(plan))
                .subscribe(drawdown -> System.out.printf("day %4.1f: %.3f m%n", drawdown.time(), drawdown.value()));
    }
}
