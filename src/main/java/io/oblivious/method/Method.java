package io.oblivious.method;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/**
 * How the convolution is discretised in time: at which times within a step the input is read (its stages), and what
 * is assumed in between. Immutable.
 *
 * <p>The Runge-Kutta methods give the convolution quadrature of Lubich and Ostermann, and suit smooth data and wave
 * problems. The exact methods have no discretisation error at all when the input is a polynomial on each step, which
 * may jump or kink from step to step; they suit sensor data.
 */
public final class Method {
    private static final List<Method> NAMED = List.of(
            rungeKutta("backward-euler", Families.radauIIA(1)),
            rungeKutta("radau-iia-2", Families.radauIIA(2)),
            rungeKutta("radau-iia-3", Families.radauIIA(3)),
            rungeKutta("radau-iia-5", Families.radauIIA(5)),
            rungeKutta("lobatto-iiic-2", Families.lobattoIIIC(2)),
            rungeKutta("lobatto-iiic-3", Families.lobattoIIIC(3)),
            rungeKutta("lobatto-iiic-4", Families.lobattoIIIC(4)),
            exact("exact-constant", 0.5),
            exact("exact-linear", 0, 1),
            exact("exact-cubic", 0, 1.0 / 3, 2.0 / 3, 1));

    private final String name;
    private final double[] stageTimes;
    private final double[][] tableau;

    private Method(String name, double[] stageTimes, double[][] tableau) {
        this.name = name;
        this.stageTimes = stageTimes;
        this.tableau = tableau;
    }

    private static Method rungeKutta(String name, double[][] tableau) {
        double[] times = new double[tableau.length];
        for (int i = 0; i < times.length; i++) {
            double sum = Arrays.stream(tableau[i]).sum();
            times[i] = Math.abs(sum - Math.rint(sum)) <= Assumptions.ROUNDING ? Math.abs(Math.rint(sum)) : sum;
        }
        return new Method(name, times, tableau);
    }

    private static Method exact(String name, double... stageTimes) {
        return new Method(name, stageTimes, new double[0][]);
    }

    /**
     * The method with one of the {@link #names()}.
     *
     * @param name the name, in any case
     * @return the method
     * @throws IllegalArgumentException if there is none of that name
     */
    public static Method named(String name) {
        String wanted = name.strip().toLowerCase(Locale.ROOT);
        return NAMED.stream()
                .filter(method -> method.name.equals(wanted))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException(
                        "there is no method \"" + name + "\"; use one of " + String.join(", ", names())));
    }

    /** {@return the names of the built-in methods} */
    public static List<String> names() {
        return NAMED.stream().map(Method::name).toList();
    }

    /** {@return backward Euler, of order 1, with its one stage at the end of the step} */
    public static Method backwardEuler() {
        return named("backward-euler");
    }

    /**
     * Radau IIA, of classical order 2 × stages − 1.
     *
     * @param stages 1 (which is backward Euler), 2, 3 or 5
     * @return the method
     * @throws IllegalArgumentException for another number of stages
     */
    public static Method radauIIA(int stages) {
        return stages == 1 ? backwardEuler() : named("radau-iia-" + stages);
    }

    /**
     * Lobatto IIIC, of classical order 2 × stages − 2.
     *
     * @param stages 2, 3 or 4
     * @return the method
     * @throws IllegalArgumentException for another number of stages
     */
    public static Method lobattoIIIC(int stages) {
        return named("lobatto-iiic-" + stages);
    }

    /** {@return the method that is exact for an input held over each step, with its one stage at the middle} */
    public static Method exactConstant() {
        return named("exact-constant");
    }

    /** {@return the method that is exact for an input that is linear on each step, with stages at 0 and 1} */
    public static Method exactLinear() {
        return named("exact-linear");
    }

    /** {@return the method that is exact for an input that is cubic on each step, with stages at 0, ⅓, ⅔ and 1} */
    public static Method exactCubic() {
        return named("exact-cubic");
    }

    /**
     * Your own stiffly accurate Runge-Kutta method: the weights b are the last row of A, and the stage times c are its
     * row sums. It must meet the assumptions of Banjai, López-Fernández and Schädle: A is invertible, and the method
     * is consistent and A-stable, with |r(iy)| &lt; 1 for real y ≠ 0.
     *
     * @param a the Butcher matrix A, by rows, to full double precision and with at most 8 stages; it is copied
     * @return the method, named "tableau"
     * @throws IllegalArgumentException if an assumption fails; the message says which
     */
    public static Method ofTableau(double[][] a) {
        double[][] tableau = copy(a);
        Assumptions.check(tableau);
        return rungeKutta("tableau", tableau);
    }

    /** {@return the name, as {@link #named} takes it for a built-in method} */
    public String name() {
        return name;
    }

    /** {@return the number of input values in each step} */
    public int stages() {
        return stageTimes.length;
    }

    /** {@return the time of each stage as a fraction of the step: the paper's c} */
    public double[] stageTimes() {
        return stageTimes.clone();
    }

    /** {@return whether this is an exact method for piecewise polynomials, and no Runge-Kutta method} */
    public boolean isExact() {
        return tableau.length == 0;
    }

    /** {@return the Butcher matrix A by rows, of which an exact method has none} */
    public double[][] tableau() {
        return copy(tableau);
    }

    private static double[][] copy(double[][] matrix) {
        return Arrays.stream(matrix).map(double[]::clone).toArray(double[][]::new);
    }

    @Override
    public String toString() {
        return name;
    }
}
