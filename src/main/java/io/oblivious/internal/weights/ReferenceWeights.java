package io.oblivious.internal.weights;

import io.oblivious.internal.contour.GridTerm;
import io.oblivious.internal.engine.Taps;
import io.oblivious.internal.scheme.Scheme;
import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * A whole kernel's weights, as accurately as rounding allows: each term has a {@link Front}, and behind that a
 * {@link ReferenceResponse}. The gain of a sum is the sum of its terms' gains.
 */
public final class ReferenceWeights {
    /** The share of the tolerance that may go to dropping negligible weights from the near field. */
    private static final double DROPPED = 0.05;

    private final Scheme scheme;
    private final List<GridTerm> terms;
    private final double tolerance;
    private final List<ReferenceResponse> responses;
    private final List<Front> fronts;

    /** The near field's weights, the sum of their errors, and their gain. */
    public record Near(Taps taps, double error, double gain) {}

    /** Works out the fronts of some terms, which come by rising delay, or refuses. Later lags are made on demand. */
    public ReferenceWeights(List<GridTerm> terms, Scheme scheme, double tolerance) {
        this.scheme = scheme;
        this.terms = terms;
        this.tolerance = tolerance;
        this.responses = terms.stream()
                .map(term -> new ReferenceResponse(term, scheme, tolerance))
                .toList();
        this.fronts = responses.stream()
                .map(response -> Front.of(scheme, response, tolerance))
                .toList();
    }

    /** The method that the weights are for. */
    public Scheme scheme() {
        return scheme;
    }

    /** The terms, by rising delay. */
    public List<GridTerm> terms() {
        return terms;
    }

    /** The first term's delay, in steps. */
    public double shortestDelay() {
        return terms.get(0).delay();
    }

    /** The last term's delay, in steps. */
    public double longestDelay() {
        return terms.get(terms.size() - 1).delay();
    }

    /** The lag from which contours give every term. */
    public int frontEnd() {
        return fronts.stream().mapToInt(front -> front.taps().end()).max().orElseThrow();
    }

    /** The weights of each term at a lag. */
    public double[][] termWeights(long lag) {
        double[][] weights = new double[responses.size()][];
        for (int i = 0; i < weights.length; i++) {
            Taps taps = fronts.get(i).taps();
            weights[i] =
                    lag < taps.end() ? taps.at((int) lag) : responses.get(i).weight(lag);
        }
        return weights;
    }

    /** The least gain that counts for a level whose times end at this many steps: see {@link GainFloor}. */
    public double gainFloor(double time) {
        return sumOverTerms(response -> response.floor().at(time));
    }

    /** The sum of |K̃(1/time)| over the terms. */
    public double sizeAt(double time) {
        return sumOverTerms(response -> response.term().sizeAt(time));
    }

    /** The sum over the terms of how much {@link #sizeAt} changes between two times. */
    public double sizeChange(double from, double to) {
        return sumOverTerms(response ->
                Math.abs(response.term().sizeAt(to) - response.term().sizeAt(from)));
    }

    private double sumOverTerms(ToDoubleFunction<ReferenceResponse> measure) {
        return responses.stream().mapToDouble(measure).sum();
    }

    /** The most nodes that a term's reference needed for these lags. A level gains nothing by more. */
    public int nodesFor(long firstLag, long lastLag) {
        return responses.stream()
                .mapToInt(term -> Math.max(term.nodesAt(firstLag - term.delay()), term.nodesAt(lastLag - term.delay())))
                .max()
                .orElseThrow();
    }

    /** The weights of the lags below {@code end}, with those that are negligible set to zero. */
    public Near near(int end) {
        int stages = scheme.stages();
        int first = fronts.stream().mapToInt(Front::first).min().orElseThrow();
        double[] sum = new double[(end - first) * stages];
        double error = 0;
        double gain = 0;
        for (int i = 0; i < responses.size(); i++) {
            ReferenceResponse response = responses.get(i);
            Front front = fronts.get(i);
            int behind = Math.min(end, front.taps().end());
            for (int lag = front.first(); lag < behind; lag++) {
                for (int stage = 0; stage < stages; stage++) {
                    sum[(lag - first) * stages + stage] += front.taps().at(lag, stage);
                }
            }
            response.addWeights(behind, end, sum, first);
            gain += front.size(front.first(), behind);
            gain += Sums.over(behind, end - 1, response.delay(), lag -> Sums.size(response.weight(lag)));
            error += front.error() + Sums.over(behind, end - 1, response.delay(), response::error);
        }
        error += dropNegligible(sum);
        return new Near(new Taps(first, stages, sum), error, Math.max(gainFloor(0), gain));
    }

    /** Sets to zero the weights that are tiny beside the gain up to their lag, and gives the sum of their sizes. */
    private double dropNegligible(double[] weights) {
        double floor = gainFloor(0);
        double gain = sumOverTerms(response -> response.floor().ofFirstWeights());
        double dropped = 0;
        for (int i = 0; i < weights.length; i++) {
            gain += Math.abs(weights[i]);
            if (Math.abs(weights[i]) < DROPPED * tolerance * Math.min(floor, gain) / weights.length) {
                dropped += Math.abs(weights[i]);
                weights[i] = 0;
            }
        }
        return dropped;
    }
}
