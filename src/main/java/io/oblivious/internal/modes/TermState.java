package io.oblivious.internal.modes;

import java.nio.ByteBuffer;
import java.util.Arrays;

/** A stream's part of one term, after the whole pieces that have come through the term's delay. */
final class TermState {
    private static final double[] NONE = {};

    private final TermModes modes;
    private final Edge edge;
    private final BankState[] banks;
    private final double[] oscillators;

    /** The length of the pieces so far. It only decides which modes are slow, so its rounding does no harm. */
    private double age;

    /** A term at rest. */
    TermState(TermModes modes) {
        this.modes = modes;
        edge = new Edge(modes.integrals());
        banks = new BankState[modes.banks.length];
        Arrays.setAll(banks, i -> new BankState(modes.banks[i]));
        oscillators = modes.oscillators.length == 0 ? NONE : new double[modes.oscillatorSize()];
    }

    TermState(TermState other) {
        modes = other.modes;
        edge = other.edge.copy();
        banks = new BankState[other.banks.length];
        Arrays.setAll(banks, i -> other.banks[i].copy());
        oscillators = other.oscillators.length == 0 ? NONE : other.oscillators.clone();
        age = other.age;
    }

    /** The output at the end of the workspace's piece. The state moves there only if {@code keep} is set. */
    double take(Workspace work, boolean keep) {
        double newAge = age + work.piece.length;
        work.ditherFor(newAge);
        work.end.setAfter(edge, work.piece);
        double sum = modes.powers.of(work.end);
        for (BankState bank : banks) {
            sum += bank.take(work, edge, newAge, keep);
        }
        int first = 0;
        for (Oscillators group : modes.oscillators) {
            sum += group.take(work, edge, oscillators, first, keep);
            first += group.size();
        }
        if (keep) {
            edge.set(work.end);
            age = newAge;
        }
        return sum;
    }

    int bytes() {
        int bytes = Double.BYTES + edge.bytes() + oscillators.length * Double.BYTES;
        for (BankState bank : banks) {
            bytes += bank.bytes();
        }
        return bytes;
    }

    void write(ByteBuffer buffer) {
        buffer.putDouble(age);
        edge.write(buffer);
        for (BankState bank : banks) {
            bank.write(buffer);
        }
        Stored.put(buffer, oscillators, oscillators.length);
    }

    void read(ByteBuffer buffer) {
        age = Stored.finite(buffer);
        Stored.require(age >= 0 && age < 0x1p400, "its age is out of range");
        edge.read(buffer);
        for (BankState bank : banks) {
            bank.read(buffer, age);
        }
        Stored.get(buffer, oscillators, oscillators.length);
    }
}
