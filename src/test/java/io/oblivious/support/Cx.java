package io.oblivious.support;

import io.oblivious.kernel.Kernel;
import org.hipparchus.complex.Complex;

/** Bare complex arithmetic, for references that share nothing with the product. */
record Cx(double re, double im) {
    static final Cx ZERO = new Cx(0, 0);
    static final Cx ONE = new Cx(1, 0);

    Cx plus(Cx b) {
        return new Cx(re + b.re, im + b.im);
    }

    Cx minus(Cx b) {
        return new Cx(re - b.re, im - b.im);
    }

    Cx times(Cx b) {
        return new Cx(re * b.re - im * b.im, re * b.im + im * b.re);
    }

    Cx times(double b) {
        return new Cx(re * b, im * b);
    }

    Cx over(Cx b) {
        return times(new Cx(b.re, -b.im)).times(1 / (b.re * b.re + b.im * b.im));
    }

    Cx exp() {
        return new Cx(Math.cos(im), Math.sin(im)).times(Math.exp(re));
    }

    double size() {
        return Math.abs(re) + Math.abs(im);
    }

    /** The kernel at this / step. */
    Cx through(Kernel kernel, double step) {
        Complex value = kernel.at(new Complex(re / step, im / step));
        return new Cx(value.getReal(), value.getImaginary());
    }
}
