package io.oblivious.equation;

import io.oblivious.support.Streams;
import java.util.Arrays;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** Runs of vectors, for tests. */
final class Vectors {
    private Vectors() {}

    static double[][] random(int steps, int size) {
        return IntStream.range(0, steps).mapToObj(n -> Streams.random(n, size)).toArray(double[][]::new);
    }

    static double[][] run(UnaryOperator<double[]> stream, double[][] inputs) {
        return Arrays.stream(inputs).map(stream).toArray(double[][]::new);
    }

    static double distance(double[][] a, double[][] b) {
        double worst = 0;
        for (int n = 0; n < a.length; n++) {
            for (int i = 0; i < a[n].length; i++) {
                worst = Math.max(worst, Math.abs(a[n][i] - b[n][i]));
            }
        }
        return worst;
    }
}
