package samples;

import io.oblivious.equation.NonlinearEquation;
import java.util.Locale;

/** Logistic growth with memory, D^½ y = 5 y (1 − y) from y(0) = 0.1: {@code bin/sample FractionalGrowth}. */
public final class FractionalGrowth {
    private FractionalGrowth() {}

    public static void main(String[] args) {
        NonlinearEquation.caputo(0.5, (t, y) -> 5 * y * (1 - y), 0.1)
                .accuracy(1e-6)
                .solve(2.5)
                .take(4)
                .subscribe(y -> System.out.printf(Locale.ROOT, "y(%.1f) = %.5f%n", y.time(), y.value()));
    }
}
