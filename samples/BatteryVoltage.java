package samples;

import io.oblivious.kernel.Kernels;
import io.oblivious.signal.Interpolation;
import io.oblivious.signal.Reading;
import io.oblivious.signal.SignalOperator;
import io.oblivious.signal.SignalPlan;
import reactor.core.publisher.Flux;

/** A cell's overvoltage under a synthetic pulse of current, which was logged only where it changed. */
public final class BatteryVoltage {
    private BatteryVoltage() {}

    record Row(double seconds, double amps) {}

    public static void main(String[] args) {
        Flux<Row> log = Flux.just(new Row(0, 0), new Row(3, 10), new Row(13, 0), new Row(13.5, 0), new Row(600, 0));

        SignalPlan plan = SignalPlan.builder(Kernels.parse("0.02 + 0.01/(1 + 30*s)"), Interpolation.HOLD)
                .build();
        log.transform(SignalOperator.of(plan)
                        .onRecords(
                                row -> Reading.of(row.seconds(), row.amps()),
                                (row, volts) -> row + " " + Math.round(1000 * volts.value()) + " mV"))
                .subscribe(System.out::println);
    }
}
