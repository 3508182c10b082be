package io.oblivious.model;

/**
 * Where a fit starts to look for a parameter, and its bounds: {@code Guess.of(100).min(0)}. Immutable. Give a positive
 * parameter the minimum 0. It is then fitted by its logarithm, which forgives a guess that is far off.
 */
public final class Guess {
    final double value;
    final double min;
    final double max;

    private Guess(double value, double min, double max) {
        this.value = value;
        this.min = min;
        this.max = max;
    }

    /**
     * {@return a guess without bounds}
     *
     * @param value any finite number
     */
    public static Guess of(double value) {
        return new Guess(value, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
    }

    /**
     * {@return this guess with a lower bound}
     *
     * @param min not above the guess
     */
    public Guess min(double min) {
        return new Guess(value, min, max);
    }

    /**
     * {@return this guess with an upper bound}
     *
     * @param max not below the guess
     */
    public Guess max(double max) {
        return new Guess(value, min, max);
    }
}
