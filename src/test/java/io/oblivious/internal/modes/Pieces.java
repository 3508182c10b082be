package io.oblivious.internal.modes;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;

/** Signals for the tests. A piece is {length, c0, c1, c2, c3}. */
final class Pieces {
    private Pieces() {}

    /** Pieces that jump, stay within ±1, and have lengths that are even in their logarithm. */
    static List<double[]> random(long seed, int count, int degree, double shortest, double longest) {
        SplittableRandom random = new SplittableRandom(seed);
        List<double[]> pieces = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            double[] piece = new double[5];
            piece[0] = shortest * Math.pow(longest / shortest, random.nextDouble());
            for (int j = 0; j <= degree; j++) {
                piece[1 + j] = random.nextDouble(-1, 1) / (degree + 1);
            }
            pieces.add(piece);
        }
        return pieces;
    }

    static double advance(ModeStream stream, double[] piece) {
        return stream.advance(piece[0], piece[1], piece[2], piece[3], piece[4]);
    }

    static double peek(ModeStream stream, double[] piece) {
        return stream.peek(piece[0], piece[1], piece[2], piece[3], piece[4]);
    }

    static double[] outputs(ModeStream stream, List<double[]> pieces) {
        return pieces.stream().mapToDouble(piece -> advance(stream, piece)).toArray();
    }
}
