package io.oblivious.internal.planning;

import io.oblivious.internal.problem.PlanRefusal;
import java.util.ArrayList;
import java.util.List;
import org.hipparchus.complex.Complex;
import org.hipparchus.special.Gamma;
import org.jspecify.annotations.Nullable;

/**
 * One term's response behind its front, as accurately as rounding allows: the reference that the plan is checked
 * against. It is a chain of contours, each for times four times as long as the one before. A singularity that one of
 * them encloses and the next does not shows as a mismatch on the times that they share.
 *
 * <p>The chain starts far below one step, because a fast resonance or an unstable pole that every longer contour passes
 * by would otherwise go unseen. It is stricter than a loose tolerance, because the effect of a weak resonance grows.
 */
final class Survey {
    private static final int GROWTH = 4;
    private static final double SHORTEST = 0x1p-29;

    /** A formula may overflow on times below this, where the weights do not need it. */
    private static final double SHORTEST_NEEDED = 0x1p-3;

    /** The times at which contours are compared, as shares of their end. The first four are the last four, shrunk. */
    private static final double[] TIMES = {0.125, 0.155, 0.195, 0.25, 0.35, 0.5, 0.62, 0.78, 1};

    private static final int SHARED = 4;

    /** The end of the first level's times, in steps, when there is no delay. */
    private static final double FIRST_LEVEL = 256;

    private static final double AHEAD = 64;

    /** The most by which a power's floor may be above its gain. Without a limit, s^−20 would be promised no digit. */
    private static final double MOST_SLACK = 1e4;

    private static final double STRICTEST = 1e-13;

    private final Term term;
    private final Scheme scheme;
    private final double strictness;
    private final List<Link> links = new ArrayList<>();
    private double nextEnd = SHORTEST;
    private double gain;
    private @Nullable PlanRefusal obstacle;

    /** A contour for the times from end/8 to end, and the next rung of the ladder as its witness. */
    private final class Link {
        final double end;
        final int rung;
        final Samples samples;
        final Samples witness;
        final double[] response;
        double noise;
        private @Nullable Contour contour;
        private @Nullable Contour witnessContour;

        Link(double end, int rung, Samples samples) {
            this.end = end;
            this.rung = rung;
            this.samples = samples;
            this.witness = sample(rung + 1, end);
            this.response = response(samples, end);
        }

        Contour contour() {
            if (contour == null) {
                contour = new Contour(samples, scheme);
            }
            return contour;
        }

        Contour witnessContour() {
            if (witnessContour == null) {
                witnessContour = new Contour(witness, scheme);
            }
            return witnessContour;
        }
    }

    Survey(Term term, Scheme scheme, double tolerance) {
        this.term = term;
        this.scheme = scheme;
        // A steep power's outputs are far below the kernel's size, to which the strictness is relative.
        this.strictness = slack(FIRST_LEVEL) > MOST_SLACK ? STRICTEST : Math.min(1e-11, tolerance / 10);
        this.gain = floor(0);
    }

    Term term() {
        return term;
    }

    double delay() {
        return term.delay();
    }

    /**
     * The least gain that the promise counts on, for a level that ends at this time: the size of K̃ on its scales. Where
     * K̃ rises faster than s^−2 for a while, a little of what is to come counts too. Long before heat arrives K̃ may be
     * 1e-100, and no contour is good to nine digits of that.
     */
    double floor(double time) {
        double end = Math.max(time, FIRST_LEVEL);
        double now = Math.max(term.sizeAt(1), term.sizeAt(end));
        double ahead = term.sizeAt(AHEAD * end) / (AHEAD * AHEAD);
        if (ahead <= now) {
            return now;
        }
        return riseDiesDown(end) ? ahead : Math.max(term.sizeAt(1), now * Math.min(1, MOST_SLACK / slack(end)));
    }

    /**
     * The size beside which the first weights may be negligible. Those of a power steeper than 1/s are far below the
     * floor, and yet all that the first outputs have.
     */
    double firstFloor() {
        return slack(FIRST_LEVEL) > GROWTH ? term.sizeAt(1) : floor(0);
    }

    /** How far K̃(1/T) is above the gain at T/4, where a level begins, for the power s^−p that K̃ never falls below. */
    private double slack(double time) {
        double rise = Double.POSITIVE_INFINITY;
        for (double from = time; from < 0x1p70 && term.sizeAt(GROWTH * from) > 0; from *= GROWTH) {
            rise = Math.min(rise, term.sizeAt(GROWTH * from) / term.sizeAt(from));
        }
        return rise > 1 && Double.isFinite(rise) ? rise * Gamma.gamma(1 + Math.log(rise) / Math.log(GROWTH)) : 1;
    }

    /** Whether K̃ rises ever less steeply from this time on, down to s^−2. If not, its future says nothing of now. */
    private boolean riseDiesDown(double time) {
        double before = Double.POSITIVE_INFINITY;
        for (double from = time; from < 0x1p70; from *= 8) {
            double rise = term.sizeAt(8 * from) / term.sizeAt(from);
            // A size of 0 stands for an overflow, which is no end of the rise.
            if (rise > 2 * before || rise == 0) {
                return false;
            }
            if (rise <= 8 * 8 && from > time) {
                return true;
            }
            before = rise;
        }
        return false;
    }

    /** The weight of a lag behind the front. */
    double[] weight(long lag) {
        return linkFor(lag - delay()).contour().weight(lag);
    }

    /** An estimate of the error of {@link #weight}. */
    double error(long lag) {
        Link link = linkFor(lag - delay());
        return Sums.distance(link.contour().weight(lag), link.witnessContour().weight(lag));
    }

    /** Adds the weights of the lags [from, to) to an array whose first lag is {@code origin}. */
    void addWeights(int from, int to, double[] into, int origin) {
        for (int lag = from; lag < to; ) {
            Link link = linkFor(lag - delay());
            int end = (int) Math.min(to, Math.max(lag + 1, Math.ceil(delay() + link.end / 2)));
            link.contour().addWeights(lag, end - lag, into, (lag - origin) * scheme.stages());
            lag = end;
        }
    }

    /** The number of nodes that it took to be sure of the response at this time. */
    int nodesAt(double time) {
        return linkFor(time).witness.nodes.length;
    }

    /** Samples that are made for one time, and are finer than the chain's own by some rungs. */
    Samples samplesFor(double time, int extraRungs) {
        int rung = Math.max(linkFor(time / 2).rung, linkFor(time).rung) + extraRungs;
        Samples samples = sample(Math.min(rung, Ladder.REFERENCE.size() - 3 + extraRungs), 2 * time);
        requireFinite(samples);
        return samples;
    }

    /** The link that has this time in its lower half, where the next link has checked it; or else the last. */
    private Link linkFor(double time) {
        while (obstacle == null && (links.isEmpty() || last().end <= 2 * time)) {
            try {
                extend();
            } catch (PlanRefusal e) {
                obstacle = e;
            }
        }
        for (Link link : links) {
            if (link.end > 2 * time) {
                return link;
            }
        }
        if (obstacle != null && (links.isEmpty() || last().end < Math.max(time + 1, FIRST_LEVEL))) {
            throw obstacle;
        }
        return last();
    }

    private Link last() {
        return links.get(links.size() - 1);
    }

    private void extend() {
        double end = nextEnd;
        nextEnd *= GROWTH;
        Link link = new Link(end, 0, sample(0, end));
        if (end < SHORTEST_NEEDED && !Double.isFinite(Sums.distance(link.response, response(link.witness, end)))) {
            links.clear();
            return;
        }
        requireFinite(link.samples);
        if (term.at(new Complex(1 / (AHEAD * end))).isInfinite() && end >= 1) {
            // A kernel that outgrows every power towards 0 would make its own size, and so any error, look acceptable.
            throw Obstacle.notFinite(new Complex(1 / (AHEAD * end * term.step())));
        }
        double size = Math.max(term.sizeAt(end), term.sizeAt(end / 32));
        if (Math.abs(term.at(new Complex(1 / end)).getImaginary()) > 1e-9 * size + Double.MIN_NORMAL) {
            throw Obstacle.notReal(1 / (end * term.step()));
        }
        double allowed = strictness * Math.max(size, gain) + Double.MIN_NORMAL;
        if (end >= 1) {
            gain = Math.max(gain, term.sizeAt(end));
        }
        if (!agrees(link, allowed)) {
            link = climb(link, allowed, Math.max(size, gain));
        }
        links.add(link);
    }

    /** Finds the contour that does agree: the same one if rounding is to blame, or else a narrower one. */
    private Link climb(Link first, double allowed, double size) {
        double noise = noise(first.samples, first.end);
        for (Link link = first; ; link = new Link(first.end, link.rung + 1, link.witness)) {
            link.noise = noise;
            if (agrees(link, allowed)) {
                return link;
            }
            if (link.rung + 2 == Ladder.REFERENCE.size()) {
                double time = first.end / GROWTH;
                Complex far = first.samples.nodes[first.samples.nodes.length - 1];
                throw term.at(far).norm() < 1e12 * size
                        ? Obstacle.singularity(time * term.step(), time)
                        : Obstacle.growth(time * term.step(), time);
            }
        }
    }

    private boolean agrees(Link link, double allowed) {
        double[] witness = response(link.witness, link.end);
        for (int i = 0; i < TIMES.length; i++) {
            if (!(Math.abs(link.response[i] - witness[i]) <= allowed + link.noise)) {
                return false;
            }
            if (i < SHARED && !links.isEmpty()) {
                double before = last().response[TIMES.length - SHARED + i];
                if (!(Math.abs(link.response[i] - before) <= allowed + link.noise + last().noise)) {
                    return false;
                }
            }
        }
        return true;
    }

    /** How far rounding in the kernel's own formula may move a response. A third difference leaves nothing else. */
    private double noise(Samples samples, double end) {
        double spacing = 0x1p-21;
        double sum = 0;
        for (int k = 0; k < samples.nodes.length; k++) {
            Complex z = samples.nodes[k];
            Complex outer = term.at(z.multiply(1 + 3 * spacing)).subtract(term.at(z));
            Complex inner = term.at(z.multiply(1 + 2 * spacing)).subtract(term.at(z.multiply(1 + spacing)));
            double growth = Math.max(Math.exp(z.getReal() * end), Math.exp(z.getReal() * end / 8) / 8);
            sum += outer.subtract(inner.multiply(3)).norm()
                    * samples.hyperbola.weight(k).norm()
                    * growth
                    * end;
        }
        return Double.isFinite(sum) ? 2 * sum : 0;
    }

    /** The impulse response times the time, which has the units of K. */
    private static double[] response(Samples samples, double end) {
        double[] response = new double[TIMES.length];
        for (int i = 0; i < TIMES.length; i++) {
            response[i] = TIMES[i] * end * samples.impulseResponse(TIMES[i] * end);
        }
        return response;
    }

    private Samples sample(int rung, double end) {
        return new Samples(Ladder.REFERENCE.get(rung).stretched(end), List.of(term), true);
    }

    private void requireFinite(Samples samples) {
        for (int k = 0; k < samples.nodes.length; k++) {
            if (samples.factors[k].isNaN() || samples.factors[k].isInfinite()) {
                throw Obstacle.notFinite(samples.nodes[k].divide(term.step()));
            }
        }
    }
}
