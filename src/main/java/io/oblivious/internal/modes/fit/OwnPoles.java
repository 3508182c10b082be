package io.oblivious.internal.modes.fit;

import io.oblivious.internal.rational.Aaa;
import io.oblivious.internal.rational.Pole;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.hipparchus.complex.Complex;

/** The poles that AAA finds for a kernel: its true poles to rounding, and others that stand for a cut or a steep rise. */
final class OwnPoles {
    /** A pole with less damping than this, as a share of its size, is out of the ladder's reach. */
    private static final double RINGS_BELOW = 0.95;

    /** Above this many, poles that only approximate are rounded to floats, which halves what a snapshot stores. */
    private static final int FEW = 12;

    private final Profile profile;
    private final List<Complex> poles = new ArrayList<>();
    private final double error;
    private double span;

    /**
     * Runs AAA.
     *
     * @param accuracy what AAA aims at
     * @throws IllegalArgumentException if the kernel truly has an unstable pole
     */
    OwnPoles(Profile profile, double[] frequencies, int pairs, double accuracy, double tolerance) {
        this.profile = profile;
        this.span = profile.band.span();
        Samples samples = new Samples(profile, Ladder.none(profile, List.of()), tolerance, frequencies);
        Complex[] points = new Complex[frequencies.length];
        for (int i = 0; i < points.length; i++) {
            points[i] = new Complex(0, frequencies[i]);
        }
        Aaa aaa = new Aaa(points, samples.values, samples.scales, accuracy, pairs);
        error = aaa.error();
        List<Pole> found =
                aaa.poles().stream().filter(pole -> matters(pole, accuracy)).toList();
        for (Pole pole : found) {
            Optional<Pole> exact = pole.polished(profile.kernel::at, clearance(pole, found));
            if (exact.isPresent()) {
                addExact(exact.get(), tolerance);
            } else {
                addRough(pole.location(), found.size() > FEW, tolerance);
            }
        }
    }

    /** Whether a pole is neither spurious, nor so far outside the band that a whole power of s stands for it. */
    private boolean matters(Pole pole, double accuracy) {
        double size = pole.location().norm();
        if (!(size > 1e-14 * profile.band.lowest() && size < 1e14 * profile.band.highest())) {
            return false;
        }
        double nearest = Math.max(profile.band.lowest(), Math.min(profile.band.highest(), size));
        double distance = Math.max(
                Math.abs(size - nearest), Math.max(Math.abs(pole.location().getReal()), 1e-3 * size));
        return pole.residue().norm() > 1e-3 * accuracy * distance * profile.sizeAt(nearest);
    }

    /** The distance to the nearest other pole, to the origin, or from a complex pole to the real axis. */
    private static double clearance(Pole pole, List<Pole> all) {
        Complex at = pole.location();
        double clearance = at.getImaginary() == 0 ? at.norm() : at.getImaginary();
        for (Pole other : all) {
            double distance = other.location().subtract(at).norm();
            clearance = distance > 0 ? Math.min(clearance, distance) : clearance;
        }
        return clearance;
    }

    private void addExact(Pole pole, double tolerance) {
        Complex at = pole.location();
        if (at.getReal() > 0) {
            if (at.norm() > profile.band.lowest()) {
                throw Refusals.unstable(at);
            }
            return;
        }
        poles.add(at);
        // The error in a pole shifts its phase in proportion to the time, for as long as it rings. A weak pole may do
        // so
        // for longer, until resonance has made it as large as the rest of the kernel.
        double strong = tolerance / 2 / pole.uncertainty();
        double growing = profile.sizeAt(at.norm()) / pole.residue().norm();
        double limit = Math.max(strong, Math.sqrt(strong * growing));
        if (at.getImaginary() != 0 && -at.getReal() * limit < 1) {
            span = Math.min(span, limit);
        }
    }

    /** The check decides whether a pole that had to be mirrored or left out was spurious. */
    private void addRough(Complex pole, boolean round, double tolerance) {
        double decay = Math.abs(pole.getReal());
        double size = pole.norm();
        if (decay >= Samples.leastDamping(tolerance) * size) {
            poles.add(
                    round && decay > 0.05 * size && size > 1e-30 && size < 1e30
                            ? new Complex((float) -decay, (float) pole.getImaginary())
                            : new Complex(-decay, pole.getImaginary()));
        }
    }

    /** AAA's own error at its samples. */
    double error() {
        return error;
    }

    /** The times that these poles can serve. */
    Band served() {
        return new Band(profile.band.resolution(), span);
    }

    List<Complex> all() {
        return poles;
    }

    /** Those that no ladder could stand for. */
    List<Complex> resonances() {
        return poles.stream()
                .filter(pole -> -pole.getReal() < RINGS_BELOW * pole.norm())
                .toList();
    }

    /**
     * The poles with a ring in place of each tight cluster. A repeated pole comes out of AAA as such a cluster, whose
     * weights cancel. The ring is Cauchy's integral around it, by the trapezoidal rule.
     */
    List<Complex> withRings(double accuracy) {
        List<Complex> result = new ArrayList<>();
        List<Complex> left = new ArrayList<>(poles);
        while (!left.isEmpty()) {
            Complex first = left.get(0);
            double reach = -0.1 * first.getReal();
            List<Complex> cluster = left.stream()
                    .filter(pole -> pole.subtract(first).norm() <= reach)
                    .toList();
            left.removeAll(cluster);
            boolean onAxis = first.getImaginary() < reach;
            int order = cluster.stream()
                    .mapToInt(pole -> onAxis && pole.getImaginary() > 0 ? 2 : 1)
                    .sum();
            if (order == 1) {
                result.add(first);
                continue;
            }
            Complex centre = cluster.stream().reduce(Complex.ZERO, Complex::add).divide(cluster.size());
            // The weights on a ring of relative radius r are r^(1 − order), and may use up half of the spare digits.
            double radius = Math.max(0.01, Math.min(0.5, Math.pow(accuracy / Samples.ROUNDING, -0.5 / (order - 1))));
            int nodes = 2 * (int) Math.ceil((order + 1 + Math.log(accuracy / 100) / Math.log(radius)) / 2);
            for (int k = 0; k < (onAxis ? nodes / 2 : nodes); k++) {
                double angle = 2 * Math.PI * (k + 0.5) / nodes;
                double size = -radius * centre.getReal();
                result.add(new Complex(
                        centre.getReal() + size * Math.cos(angle),
                        Math.abs((onAxis ? 0 : centre.getImaginary()) + size * Math.sin(angle))));
            }
        }
        return result;
    }
}
