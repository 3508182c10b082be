package experiments;

import io.oblivious.ConvolutionPlan;
import io.oblivious.equation.LinearEquation;
import io.oblivious.equation.NonlinearEquation;
import io.oblivious.kernel.Kernel;
import io.oblivious.kernel.Kernels;
import io.oblivious.method.Method;
import io.oblivious.signal.Interpolation;
import io.oblivious.signal.Reading;
import io.oblivious.signal.SignalOperator;
import io.oblivious.signal.SignalPlan;
import io.oblivious.signal.StageVectors;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import org.hipparchus.complex.Complex;
import org.hipparchus.special.Gamma;
import reactor.core.publisher.Flux;
import samples.FractionalRelaxation;

/** Measures orders of convergence against known solutions: {@code bin/sample EquationOrders}. */
public final class EquationOrders {
    private static final int STEPS = 64;
    private static final Kernel ABEL = Kernels.fractionalIntegral(0.5);

    /** (1 − exp(−2κ)) / 2κ, with κ² = s² + s. */
    private static final Kernel SPHERE =
            Kernels.parse("(1 - 8*pi*wave3d(distance=2, damping=1)) / (2*sqrt(s)*sqrt(s+1))");

    private EquationOrders() {}

    /** The error at the end, as a function of the number of steps, for each problem. */
    static Map<String, IntToDoubleFunction> problems(Method method) {
        Map<String, IntToDoubleFunction> errors = new LinkedHashMap<>();
        errors.put("Abel, smooth", n -> linear(ABEL, method, EquationOrders::halfIntegralOfT6, 1, n) - 1);
        errors.put("Abel, g = sqrt t", n -> linear(ABEL, method, Math::sqrt, 1, n) - Math.sqrt(Math.PI) / 2);
        errors.put("Abel, g = 1", n -> linear(ABEL, method, t -> 1, 1, n) - 1 / Math.sqrt(Math.PI));
        errors.put("damped sphere", n -> sphereError(method, n));
        double factor = Gamma.gamma(7) / Gamma.gamma(6.5);
        NonlinearEquation smooth =
                NonlinearEquation.caputo(0.5, (t, u) -> factor * Math.pow(t, 5.5) + Math.pow(t, 12) - u * u, 0);
        errors.put("nonlinear, smooth", n -> nonlinear(smooth, method, n) - 1);
        NonlinearEquation relaxation = NonlinearEquation.caputo(0.5, (t, u) -> -u, 1);
        errors.put("relaxation", n -> nonlinear(relaxation, method, n) - FractionalRelaxation.exact(1));
        return errors;
    }

    private static double halfIntegralOfT6(double t) {
        return Gamma.gamma(7) / Gamma.gamma(7.5) * Math.pow(t, 6.5);
    }

    private static ConvolutionPlan plan(Kernel kernel, Method method, double end, int steps) {
        return ConvolutionPlan.builder(kernel, end / steps)
                .method(method)
                .tolerance(1e-12)
                .horizon(steps + 1)
                .build();
    }

    private static double linear(Kernel kernel, Method method, DoubleUnaryOperator data, double end, int steps) {
        ConvolutionPlan plan = plan(kernel, method, end, steps);
        return StageVectors.ofFunction(plan, data)
                .transform(LinearEquation.of(plan))
                .take(steps)
                .blockLast()
                .value();
    }

    private static double nonlinear(NonlinearEquation equation, Method method, int steps) {
        return equation.method(method)
                .tolerance(1e-12)
                .horizon(steps)
                .solve(1.0 / steps)
                .blockLast()
                .value();
    }

    /** The error for the smooth Abel problem, from readings. */
    static IntToDoubleFunction readings(Interpolation interpolation, Method method) {
        return steps -> {
            SignalPlan inverse = LinearEquation.ofReadings(plan(ABEL, method, 1, steps), interpolation)
                    .build();
            Flux<Reading> data =
                    Flux.range(0, steps + 1).map(n -> (double) n / steps).map(t -> Reading.of(t, halfIntegralOfT6(t)));
            return data.transform(SignalOperator.of(inverse)).blockLast().value() - 1;
        };
    }

    /** The largest error at t = 0.5, 1, ... 4: that at one time may pass through 0. */
    private static double sphereError(Method method, int steps) {
        ConvolutionPlan plan = plan(SPHERE, method, 4, steps);
        return StageVectors.ofFunction(plan, t -> Math.pow(t, 6) * Math.exp(-2 * t))
                .transform(LinearEquation.of(plan))
                .take(steps)
                .filter(output -> (output.index() + 1) % (steps / 8) == 0)
                .map(output -> Math.abs(output.value() - sphereDensity(output.time())))
                .reduce(Math::max)
                .block();
    }

    /** Inverts the Laplace transform of the solution by the trapezoidal rule on the line Re s = 1. */
    private static double sphereDensity(double time) {
        double spacing = 0.125;
        double sum = 0;
        for (int k = 0; k < 8000; k++) {
            Complex s = new Complex(1, k * spacing);
            Complex twiceKappa = s.sqrt().multiply(s.add(1).sqrt()).multiply(2);
            Complex transform = twiceKappa
                    .multiply(720)
                    .divide(s.add(2).pow(7))
                    .divide(Complex.ONE.subtract(twiceKappa.negate().exp()));
            sum += (k == 0 ? 0.5 : 1)
                    * transform.multiply(s.multiply(time).exp()).getReal();
        }
        return sum * spacing / Math.PI;
    }

    /** The order between 64 and 128 steps. */
    static double order(IntToDoubleFunction error) {
        return Math.log(Math.abs(error.applyAsDouble(STEPS) / error.applyAsDouble(2 * STEPS))) / Math.log(2);
    }

    public static void main(String[] args) {
        for (Method method : List.of(Method.backwardEuler(), Method.radauIIA(2), Method.radauIIA(3))) {
            problems(method).forEach((name, error) -> print(name, method, error));
        }
        print("readings, held", Method.exactConstant(), readings(Interpolation.HOLD, Method.exactConstant()));
        print("readings, linear", Method.exactLinear(), readings(Interpolation.LINEAR, Method.exactLinear()));
        print("readings, linear", Method.radauIIA(3), readings(Interpolation.LINEAR, Method.radauIIA(3)));
        print("readings, cubic", Method.radauIIA(3), readings(Interpolation.CUBIC, Method.radauIIA(3)));
    }

    private static void print(String name, Method method, IntToDoubleFunction error) {
        System.out.printf(
                Locale.ROOT,
                "%-18s %-15s order %.2f, error %.1e%n",
                name,
                method,
                order(error),
                Math.abs(error.applyAsDouble(2 * STEPS)));
    }
}
