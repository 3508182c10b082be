package io.oblivious.internal.modes;

import io.oblivious.internal.modes.fit.Expansion;
import java.util.Arrays;

/** One term of a kernel, arranged for streams: its delay, its whole powers of s, and its real and complex modes. */
final class TermModes {
    final double delay;
    final Bank[] banks;
    final Oscillators[] oscillators;
    private final int lowestPower;
    private final double[] powers;

    TermModes(double delay, Expansion expansion) {
        this.delay = delay;
        banks = expansion.realModes().stream().map(Bank::new).toArray(Bank[]::new);
        oscillators = expansion.complexModes().stream().map(Oscillators::new).toArray(Oscillators[]::new);
        lowestPower = expansion.poles().orders().lowestPower();
        powers = expansion.powers();
    }

    /** How often the input is integrated. */
    int integrals() {
        return Math.max(0, -lowestPower);
    }

    /** The doubles that the complex modes take in a stream. */
    int oscillatorSize() {
        return Arrays.stream(oscillators).mapToInt(Oscillators::size).sum();
    }

    /** What the whole powers of s add to the output. */
    double sumOfPowers(Edge edge) {
        double sum = 0;
        for (int j = 0; j < powers.length; j++) {
            if (powers[j] != 0) {
                sum += powers[j] * edge.get(lowestPower + j);
            }
        }
        return sum;
    }
}
