package io.oblivious.internal.modes.fit;

/** A range of times, and the frequencies at which a kernel must be matched to serve them. */
public record Band(double resolution, double span) {
    /** What happens faster than this, over the resolution, has died down within any piece. */
    private static final double ABOVE = 50;

    /** What happens slower than this, over the span, is smooth over the whole life of a stream. */
    private static final double BELOW = 0.1;

    static Band ofFrequencies(double lowest, double highest) {
        return new Band(ABOVE / highest, BELOW / lowest);
    }

    double lowest() {
        return BELOW / span;
    }

    double highest() {
        return ABOVE / resolution;
    }

    boolean isNarrowerThan(Band other) {
        return resolution > other.resolution || span < other.span;
    }

    /** The times that are in both bands. */
    public Band narrowedTo(Band other) {
        Band both = new Band(Math.max(resolution, other.resolution), Math.min(span, other.span));
        if (both.resolution > both.span) {
            throw Refusals.noRange(other);
        }
        return both;
    }

    /** Frequencies from the lowest to the highest or a little above, whose logarithms are {@code step} apart. */
    double[] frequencies(double step) {
        double[] frequencies = new double[2 + (int) (Math.log(highest() / lowest()) / step)];
        // The odd offset keeps a sample from landing on a pole at a round number.
        for (int i = 0; i < frequencies.length; i++) {
            frequencies[i] = lowest() * Math.exp((i - 0.0137) * step);
        }
        return frequencies;
    }
}
