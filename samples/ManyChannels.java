package samples;

import io.oblivious.kernel.Kernels;
import io.oblivious.signal.SampleOperator;
import java.util.Locale;
import java.util.stream.IntStream;
import reactor.core.publisher.Flux;

/** 64 gauges on a wall, read at 1 kHz. Gauge c warms by c K a second, and each gives the heat flux under it. */
public final class ManyChannels {
    private ManyChannels() {}

    static String run() {
        Flux<double[]> temperatures = Flux.range(0, 1001)
                .map(n -> IntStream.range(0, 64)
                        .mapToDouble(c -> 20 + c * n * 1e-3)
                        .toArray());

        SampleOperator toFlux = SampleOperator.of(Kernels.parse("heat_flux(effusivity=1500)"), 1e-3);
        double[] flux =
                temperatures.transform(toFlux.baselineFirst().acrossChannels()).blockLast();

        return String.format(Locale.ROOT, "after 1 s: %.1f, %.1f ... %.1f W/m2", flux[0], flux[1], flux[63]);
    }

    public static void main(String[] args) {
        System.out.println(run());
    }
}
