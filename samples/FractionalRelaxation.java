package samples;

import io.oblivious.equation.NonlinearEquation;
import io.oblivious.signal.Reading;
import java.util.Locale;
import org.hipparchus.special.Erf;
import reactor.core.publisher.Flux;

/** D^½ u = −u with u(0) = 1, against its closed form: {@code bin/sample FractionalRelaxation 10000000}. */
public final class FractionalRelaxation {
    private FractionalRelaxation() {}

    static Flux<Reading> solution() {
        Flux<Reading> u = NonlinearEquation.caputo(0.5, (t, y) -> -y, 1).solve(0.01);
        return u;
    }

    /** exp(t) erfc(sqrt t), by its asymptotic series where the factors would overflow. */
    public static double exact(double t) {
        if (t < 50) {
            return Math.exp(t) * Erf.erfc(Math.sqrt(t));
        }
        double sum = 1;
        for (int k = 25; k > 0; k--) {
            sum = 1 - sum * (2 * k - 1) / (2 * t);
        }
        return sum / Math.sqrt(Math.PI * t);
    }

    public static void main(String[] args) {
        long steps = args.length > 0 ? Long.parseLong(args[0]) : 10_000_000;
        long start = System.nanoTime();
        solution()
                .take(steps)
                .index((index, u) -> Math.log10(index + 1.0) % 1 == 0 ? row(index + 1, u, start) : "")
                .filter(row -> !row.isEmpty())
                .subscribe(System.out::println);
    }

    private static String row(long steps, Reading u, long start) {
        return String.format(
                Locale.ROOT,
                "%9d steps: u = %.12e, relative error %.1e, %.1f s",
                steps,
                u.value(),
                Math.abs(u.value() / exact(u.time()) - 1),
                (System.nanoTime() - start) / 1e9);
    }
}
