package io.oblivious.equation;

import io.oblivious.internal.simd.ArrayRoutines;

/** The checks on each step of a stream. */
final class Steps {
    private Steps() {}

    static void checkInput(double[] input, int stages, int each, long step) {
        if (input.length != stages * each) {
            throw new IllegalArgumentException("step " + step + " has " + input.length + " values, but takes "
                    + stages * each + "; give " + each + " for each of the " + stages + " stage times");
        }
        int bad = ArrayRoutines.best().firstNonFinite(input);
        if (bad >= 0) {
            throw new IllegalArgumentException("step " + step + " has " + input[bad] + " at stage " + bad / each
                    + (each == 1 ? "" : ", entry " + bad % each) + "; give a finite number");
        }
    }

    static void checkHorizon(long step, long horizon) {
        if (step == horizon) {
            throw new IllegalStateException("step " + step + " is past the horizon of " + horizon
                    + " steps; use a longer horizon, or a longer step");
        }
    }

    static void checkOutput(double[] output, long step) {
        if (ArrayRoutines.best().firstNonFinite(output) >= 0) {
            throw new ArithmeticException("the result of step " + step + " overflows; scale the input or the kernel");
        }
    }
}
