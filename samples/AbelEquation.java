package samples;

import io.oblivious.ConvolutionPlan;
import io.oblivious.Output;
import io.oblivious.equation.LinearEquation;
import io.oblivious.kernel.Kernels;
import io.oblivious.method.Method;
import io.oblivious.signal.Interpolation;
import io.oblivious.signal.Reading;
import io.oblivious.signal.SignalOperator;
import io.oblivious.signal.SignalPlan;
import io.oblivious.signal.StageVectors;
import reactor.core.publisher.Flux;

/** Abel's equation, from a function and from synthetic readings: {@code bin/sample AbelEquation}. */
public final class AbelEquation {
    private AbelEquation() {}

    /** The half-integral of φ is t, so φ = 2 sqrt(t / π). */
    static Flux<Output> fromFunction() {
        ConvolutionPlan plan =
                ConvolutionPlan.builder(Kernels.fractionalIntegral(0.5), 0.01).build();
        Flux<Output> solution = StageVectors.ofFunction(plan, t -> t).transform(LinearEquation.of(plan));
        return solution.take(100);
    }

    /** The temperature of a surface that takes in a heat flux of 1 from time 0 on. */
    static Flux<Reading> fromReadings() {
        Flux<Reading> readings = Flux.range(0, 5).map(t -> Reading.of(t, 2 * Math.sqrt(t / Math.PI)));
        ConvolutionPlan plan = ConvolutionPlan.builder(Kernels.fractionalIntegral(0.5), 1)
                .method(Method.exactConstant())
                .build();
        SignalPlan inverse =
                LinearEquation.ofReadings(plan, Interpolation.HOLD_BACKWARD).build();
        return readings.transform(SignalOperator.of(inverse));
    }

    public static void main(String[] args) {
        System.out.println(fromFunction().blockLast());
        fromReadings().toIterable().forEach(System.out::println);
    }
}
