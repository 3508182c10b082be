package samples;

import io.oblivious.kernel.Kernels;
import io.oblivious.signal.SampleOperator;
import reactor.core.publisher.Flux;

/** The half derivative of a ramp, which is 2 √(t/π). */
public final class HalfDerivative {
    private HalfDerivative() {}

    public static void main(String[] args) {
        Flux<Double> ramp = Flux.range(0, 101).map(n -> 0.01 * n);
        Flux<Double> halfDerivative = ramp.transform(SampleOperator.of(Kernels.parse("s^0.5"), 0.01));
        halfDerivative.last().subscribe(System.out::println); // 1.1283791670…, which is 2/√π
    }
}
