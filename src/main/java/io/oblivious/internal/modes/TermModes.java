package io.oblivious.internal.modes;

import io.oblivious.internal.modes.fit.Expansion;
import java.util.Arrays;

/** One term of a kernel, arranged for streams: its delay, its whole powers of s, and its real and complex modes. */
final class TermModes {
    final double delay;
    final Bank[] banks;
    final Oscillators[] oscillators;

    /** What the whole powers of s add to the output. */
    final Edge.Sum powers;

    private final int lowestPower;

    TermModes(double delay, Expansion expansion) {
        this.delay = delay;
        banks = expansion.realModes().stream().map(Bank::new).toArray(Bank[]::new);
        oscillators = expansion.complexModes().stream().map(Oscillators::new).toArray(Oscillators[]::new);
        lowestPower = expansion.poles().orders().lowestPower();
        powers = new Edge.Sum(lowestPower, expansion.powers());
    }

    /** How often the input is integrated. */
    int integrals() {
        return Math.max(0, -lowestPower);
    }

    /** The doubles that the complex modes take in a stream. */
    int oscillatorSize() {
        return Arrays.stream(oscillators).mapToInt(Oscillators::size).sum();
    }
}
