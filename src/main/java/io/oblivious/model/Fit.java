package io.oblivious.model;

import io.oblivious.internal.model.Definition;
import io.oblivious.internal.model.ReadingSamples;
import io.oblivious.internal.model.history.Agreement;
import io.oblivious.internal.model.history.Calibration;
import io.oblivious.internal.model.history.Report;
import io.oblivious.signal.Reading;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The result of a fit. Immutable. {@link #toString()} is a table for people.
 *
 * <p>A parameter that ends on a bound, has no effect, or cannot be told apart from another is not determined. It is
 * named in the {@linkplain #warnings() warnings}, and its standard errors and correlations are NaN. So are all of them
 * if the fit has not converged. A name that is not of a free parameter, or of an observed output, is refused with an
 * {@link IllegalArgumentException}.
 */
public final class Fit {
    private final Calibration result;
    private final Model model;

    Fit(Calibration result) {
        this.result = result;
        this.model = new Model(result.fitted());
    }

    /** {@return whether the search came to rest at a least sum of squares} */
    public boolean converged() {
        return result.hasConverged();
    }

    /**
     * {@return the model with the values that were found}
     *
     * @throws IllegalStateException if the fit has not converged
     */
    public Model model() {
        if (!converged()) {
            throw new IllegalStateException(result.failure());
        }
        return model;
    }

    /** {@return the names of the free parameters} */
    public List<String> parameters() {
        return result.parameters();
    }

    /**
     * {@return the value that was found, or where the search got to}
     *
     * @param parameter a free parameter's name
     */
    public double value(String parameter) {
        return result.value(index(parameter));
    }

    /**
     * {@return the classical standard error, which takes the residuals to be independent}
     *
     * @param parameter a free parameter's name
     */
    public double standardError(String parameter) {
        return result.uncertainty().standardError(index(parameter));
    }

    /**
     * {@return the standard error that allows for correlated residuals; the classical one if they are not}
     *
     * @param parameter a free parameter's name
     */
    public double correctedStandardError(String parameter) {
        return result.uncertainty().correctedStandardError(index(parameter));
    }

    /**
     * {@return the correlation of two estimates, from −1 to 1}
     *
     * @param one a free parameter's name
     * @param other another's
     */
    public double correlation(String one, String other) {
        return result.uncertainty().correlation(index(one), index(other));
    }

    private int index(String parameter) {
        return parameters().indexOf(Definition.known("free parameter", parameter, parameters()));
    }

    /** {@return the number of observations that were fitted, in all outputs} */
    public int observations() {
        return Agreement.observations(result.agreements());
    }

    /** {@return the root of the mean square of all residuals, without their weights} */
    public double rmse() {
        return Agreement.rmse(result.agreements());
    }

    /**
     * {@return the root of the mean square of one output's residuals}
     *
     * @param output an observed output's name
     */
    public double rmse(String output) {
        return Agreement.rmse(List.of(agreement(output)));
    }

    /**
     * {@return 1 less the variance of the residuals over that of the observations, or NaN if those do not vary}
     *
     * @param output an observed output's name
     */
    public double varianceExplained(String output) {
        return Agreement.varianceExplained(List.of(agreement(output)));
    }

    /**
     * {@return each observation that was fitted, less the model at its time}
     *
     * @param output an observed output's name
     */
    public List<Reading> residuals(String output) {
        Agreement agreement = agreement(output);
        return IntStream.range(0, agreement.residuals().length)
                .mapToObj(i -> ReadingSamples.reading(
                        "", agreement.observed().times.get(i), agreement.residuals()[i]))
                .toList();
    }

    private Agreement agreement(String output) {
        List<String> names = result.agreements().stream().map(Agreement::output).toList();
        return result.agreements().get(names.indexOf(Definition.known("observed output", output, names)));
    }

    /** {@return what casts doubt on the result, in words, with what to do about it} */
    public List<String> warnings() {
        return result.warnings();
    }

    /** {@return the table that {@code oblivious fit} prints, and then the warnings; the layout may change} */
    @Override
    public String toString() {
        StringBuilder text = new StringBuilder(Report.table(result));
        warnings().forEach(warning -> text.append("warning: ").append(warning).append('\n'));
        return converged() ? text.toString() : text + result.failure() + "\n";
    }
}
