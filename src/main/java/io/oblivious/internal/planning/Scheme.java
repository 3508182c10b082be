package io.oblivious.internal.planning;

import io.oblivious.method.Method;
import org.hipparchus.complex.Complex;

/** A method as the contour integrals see it: its weights are ω_n = 1/(2πi) ∫ K(z/h) r(z)^n q(z) dz. */
interface Scheme {
    /** The length of {@link #stageSeries}, which bounds the number of moments. */
    int TERMS = 64;

    static Scheme of(Method method) {
        return method.isExact() ? new ExactScheme(method.stageTimes()) : new RungeKuttaScheme(method.tableau());
    }

    int stages();

    /** log r(z) − z, to full relative accuracy near 0, so that r^n exp(−z d) loses nothing to a long delay. */
    Complex excess(Complex z);

    /** The row q(z). */
    Complex[] row(Complex z);

    /**
     * The Taylor coefficients of one entry of q, as a function of log r. A power of log r is a derivative in the lag,
     * so this turns any stage into a functional on polynomials, and all the stages share one set of moments.
     */
    double[] stageSeries(int stage);

    /** The weights at the front of a term, which its contours cannot give. */
    Front front(Survey survey, double tolerance);
}
