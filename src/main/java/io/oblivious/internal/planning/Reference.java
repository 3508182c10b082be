package io.oblivious.internal.planning;

import io.oblivious.internal.engine.Taps;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** A whole kernel's weights, as accurately as rounding allows. The gain of a sum is the sum of its terms' gains. */
final class Reference {
    /** The share of the tolerance that may go to dropping negligible weights from the near field. */
    private static final double DROPPED = 0.05;

    final Scheme scheme;
    final List<Term> terms;
    final double shortestDelay;
    final double longestDelay;
    private final double tolerance;
    private final List<Survey> surveys;
    private final List<Front> fronts;

    /** The near field's weights, the sum of their errors, and their gain. */
    record Near(Taps taps, double error, double gain) {}

    Reference(List<Term> terms, Scheme scheme, double tolerance) {
        this.scheme = scheme;
        this.terms = terms;
        this.tolerance = tolerance;
        this.shortestDelay = terms.get(0).delay();
        this.longestDelay = terms.get(terms.size() - 1).delay();
        this.surveys =
                terms.stream().map(term -> new Survey(term, scheme, tolerance)).toList();
        this.fronts =
                surveys.stream().map(survey -> scheme.front(survey, tolerance)).toList();
    }

    /** The lag from which contours give every term. */
    int frontEnd() {
        return fronts.stream().mapToInt(front -> front.taps().end()).max().orElseThrow();
    }

    /** The weights of each term at a lag. */
    double[][] termWeights(long lag) {
        double[][] weights = new double[surveys.size()][];
        for (int i = 0; i < weights.length; i++) {
            Taps taps = fronts.get(i).taps();
            if (lag < taps.end()) {
                weights[i] = new double[scheme.stages()];
                for (int stage = 0; stage < scheme.stages(); stage++) {
                    weights[i][stage] = taps.at((int) lag, stage);
                }
            } else {
                weights[i] = surveys.get(i).weight(lag);
            }
        }
        return weights;
    }

    /** The sum of some measure over the terms. */
    double total(ToDoubleFunction<Survey> measure) {
        return surveys.stream().mapToDouble(measure).sum();
    }

    /** The most nodes that a term's survey needed for these lags. */
    int nodesFor(long firstLag, long lastLag) {
        return surveys.stream()
                .mapToInt(s -> Math.max(s.nodesAt(firstLag - s.delay()), s.nodesAt(lastLag - s.delay())))
                .max()
                .orElseThrow();
    }

    /** The weights of the lags below {@code end}, with those that are negligible set to zero. */
    Near near(int end) {
        int stages = scheme.stages();
        int first = fronts.stream().mapToInt(Front::first).min().orElseThrow();
        double[] sum = new double[(end - first) * stages];
        double error = 0;
        double gain = 0;
        for (int i = 0; i < surveys.size(); i++) {
            Survey survey = surveys.get(i);
            Front front = fronts.get(i);
            int behind = Math.min(end, front.taps().end());
            for (int lag = front.first(); lag < behind; lag++) {
                for (int stage = 0; stage < stages; stage++) {
                    sum[(lag - first) * stages + stage] += front.taps().at(lag, stage);
                    gain += Math.abs(front.taps().at(lag, stage));
                }
            }
            survey.addWeights(behind, end, sum, first);
            gain += Sums.over(behind, end - 1, survey.delay(), lag -> Sums.size(survey.weight(lag)));
            error += front.error() + Sums.over(behind, end - 1, survey.delay(), survey::error);
        }
        double floor = total(survey -> survey.floor(0));
        double soFar = total(Survey::firstFloor);
        for (int i = 0; i < sum.length; i++) {
            soFar += Math.abs(sum[i]);
            if (Math.abs(sum[i]) < DROPPED * tolerance * Math.min(floor, soFar) / sum.length) {
                error += Math.abs(sum[i]);
                sum[i] = 0;
            }
        }
        return new Near(new Taps(first, stages, sum), error, Math.max(floor, gain));
    }
}
