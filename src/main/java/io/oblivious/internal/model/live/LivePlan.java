package io.oblivious.internal.model.live;

import io.oblivious.internal.model.Definition;
import io.oblivious.internal.model.TermPlan;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** All that the runs of a model share. Thread-safe. */
public final class LivePlan {
    final Definition model;
    final List<String> outputs;
    final double[] constants;
    final List<TermPlan> terms;
    private final Set<String> forecastDoubts = ConcurrentHashMap.newKeySet();

    /** Plans each term, or throws a {@code Mistake}. */
    public LivePlan(Definition model) {
        this.model = model;
        outputs = model.outputs();
        constants = outputs.stream()
                .mapToDouble(output -> model.constant(output, model.values()))
                .toArray();
        terms = model.terms().stream().map(term -> TermPlan.of(model, term)).toList();
    }

    public List<String> outputs() {
        return outputs;
    }

    /** Notes a doubt about a forecast, and says whether it is new. A model's forecasts are many, and mostly alike. */
    public boolean noteForecastDoubt(String doubt) {
        return forecastDoubts.add(doubt);
    }
}
