package io.oblivious.model;

import static io.oblivious.model.Records.even;
import static io.oblivious.model.Records.logSpaced;
import static io.oblivious.model.Records.rows;
import static io.oblivious.model.Records.sampled;
import static io.oblivious.model.Records.stepResponse;
import static io.oblivious.model.Records.superposed;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.oblivious.kernel.Kernels;
import io.oblivious.signal.BadReadingException;
import io.oblivious.signal.Interpolation;
import io.oblivious.signal.Reading;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

class FitterTest {
    private static final List<Reading> PULSES = rows(0, 1, 8, 0, 15, 2, 18, 0.5);

    /** The response of 3 / (1 + 4 s). */
    private static final DoubleUnaryOperator LAG = superposed(t -> 3 * (1 - Math.exp(-t / 4)), PULSES);

    private final Random random = new Random(1);

    private static Model.Builder held(String expression) {
        return Model.builder().signal("u", Interpolation.HOLD).output("y", expression);
    }

    private static Guess positive(double guess) {
        return Guess.of(guess).min(0);
    }

    private Fit fitLag(Model.Builder model, double noise) {
        return Fitter.of(model.build())
                .signal("u", PULSES)
                .observed("y", sampled(LAG, even(0.37, 80), noise, random))
                .fit();
    }

    private static double sum(List<Reading> readings, ToDoubleFunction<Reading> term) {
        return readings.stream().mapToDouble(term).sum();
    }

    @Test
    void correlatedResidualsAreNoticedOnALargeLevel() {
        Model model = held("d + A / (1 + 4*s) * u")
                .parameter("d", Guess.of(1e7))
                .parameter("A", positive(1))
                .build();
        DoubleUnaryOperator drifting = t -> 1e7 + LAG.applyAsDouble(t) + 0.05 * Math.sin(t);
        Fit fit = Fitter.of(model)
                .signal("u", PULSES)
                .observed("y", sampled(drifting, even(0.37, 80), 0, random))
                .fit();

        assertThat(fit.warnings()).singleElement().asString().contains("are correlated");
    }

    @Test
    void aStraightLineHasTheFiguresOfLinearRegression() {
        List<Reading> observed = sampled(t -> 2 + 0.5 * t, even(1, 30), 0.3, random);
        double mean = sum(observed, Reading::value) / 30;
        double spread = sum(observed, at -> Math.pow(at.time() - 15.5, 2));
        double slope = sum(observed, at -> (at.time() - 15.5) * at.value()) / spread;
        double squares = sum(observed, at -> Math.pow(at.value() - mean - slope * (at.time() - 15.5), 2));
        double slopeError = Math.sqrt(squares / 28 / spread);
        double rootMeanSquareTime = Math.sqrt(31 * 61 / 6.0);

        Model model = held("c + m / s * u")
                .parameter("c", Guess.of(0))
                .parameter("m", Guess.of(0))
                .build();
        Fit fit =
                Fitter.of(model).signal("u", rows(0, 1)).observed("y", observed).fit();

        assertThat(fit.value("m")).isCloseTo(slope, within(1e-6));
        assertThat(fit.value("c")).isCloseTo(mean - 15.5 * slope, within(1e-5));
        assertThat(fit.standardError("m")).isCloseTo(slopeError, withinPercentage(0.01));
        assertThat(fit.standardError("c")).isCloseTo(slopeError * rootMeanSquareTime, withinPercentage(0.01));
        assertThat(fit.correctedStandardError("m")).isCloseTo(slopeError, withinPercentage(0.01));
        assertThat(fit.correlation("c", "m")).isCloseTo(-15.5 / rootMeanSquareTime, within(1e-5));
        assertThat(fit.rmse()).isCloseTo(Math.sqrt(squares / 30), within(1e-8));
        assertThat(fit.varianceExplained("y"))
                .isCloseTo(1 - squares / (squares + slope * slope * spread), within(1e-8));
        assertThat(fit.residuals("y").get(4).time()).isEqualTo(5);
        assertThat(fit.residuals("y").get(4).value())
                .isCloseTo(observed.get(4).value() - mean + 10.5 * slope, within(1e-5));
        assertThat(fit.warnings()).isEmpty();
    }

    @Test
    void exactDataGiveExactValuesFromGuessesThatAreTenTimesOff() {
        List<Double> progress = new ArrayList<>();
        Model model = held("A / (1 + a*s) * u")
                .parameter("A", positive(0.3))
                .parameter("a", positive(40))
                .build();
        Fit fit = Fitter.of(model)
                .signal("u", PULSES)
                .observed("y", sampled(LAG, even(0.37, 80), 0, random))
                .onProgress(progress::add)
                .fit();
        assertThat(fit.model().parameters().get("A")).isCloseTo(3, within(1e-7));
        assertThat(fit.model().parameters().get("a")).isCloseTo(4, within(1e-7));
        assertThat(fit.warnings()).isEmpty();
        assertThat(progress).hasSizeGreaterThan(2).allMatch(done -> done >= 0 && done <= 1);
    }

    @Test
    void guessesAtWhichTheResponseComesAfterTheRecordAreLeftOrWarnedOf() {
        String expression = "A * exp(-lag*s) / (1 + 4*s) * u";
        List<Reading> late = sampled(t -> LAG.applyAsDouble(t - 4), even(0.37, 80), 0.01, random);
        Model model = held(expression)
                .parameter("A", positive(30))
                .parameter("lag", positive(40))
                .build();
        assertThat(Fitter.of(model)
                        .signal("u", PULSES)
                        .observed("y", late)
                        .fit()
                        .value("lag"))
                .isCloseTo(4, within(0.01));

        Fit lost = Fitter.of(model.with(Map.of("lag", 4000.0)))
                .signal("u", PULSES)
                .observed("y", late)
                .fit();
        assertThat(lost.warnings()).anyMatch(warning -> warning.contains("false minimum"));
    }

    @Test
    void weightsGiveTheWeightedMean() {
        Model model = held("m * u").parameter("m", Guess.of(1)).build();
        Fit fit = Fitter.of(model)
                .signal("u", rows(0, 1))
                .observed("y", rows(1, 10, 2, Double.NaN, 3, 20, 3, 30, 5, 1e6), at -> at.time() < 5 ? at.time() : 0)
                .fit();
        assertThat(fit.value("m")).isCloseTo((10 + 3 * 20 + 3 * 30) / 7.0, within(1e-3));
        assertThat(fit.observations()).isEqualTo(3);
    }

    @Tag("slow")
    @Test
    void aPumpingTestWithThreeWellsAndARecovery() {
        List<Reading> pump = rows(0, 788, 0.6, 0);
        double[] times = DoubleStream.concat(
                        Arrays.stream(logSpaced(1e-4, 0.6, 30)),
                        Arrays.stream(logSpaced(1e-4, 1, 25)).map(t -> 0.6 + t))
                .toArray();
        Model.Builder model = Model.builder()
                .signal("Q", Interpolation.HOLD)
                .parameter("T", positive(46))
                .parameter("S", positive(2e-3));
        int[] distances = {30, 90, 215};
        Arrays.stream(distances).forEach(r -> model.output("well " + r, "theis(" + r + ", T, S) * Q"));
        Fitter fitter = Fitter.of(model.build()).signal("Q", pump);
        for (int r : distances) {
            DoubleUnaryOperator drawdown = superposed(stepResponse(Kernels.theis(r, 460, 2e-4)), pump);
            fitter.observed("well " + r, sampled(drawdown, times, 0.005, random));
        }
        Fit fit = fitter.fit();
        assertThat(fit.value("T"))
                .isCloseTo(460, within(3 * fit.standardError("T")))
                .isCloseTo(460, withinPercentage(1));
        assertThat(fit.value("S"))
                .isCloseTo(2e-4, within(3 * fit.standardError("S")))
                .isCloseTo(2e-4, withinPercentage(2));
        assertThat(fit.observations()).isEqualTo(165);
        assertThat(fit.rmse("well 90")).isCloseTo(0.005, withinPercentage(30));
    }

    @Test
    void parametersThatOnlyCountAsAProductAreNamedAndTheOtherKeepsItsError() {
        Fit fit = fitLag(
                held("A * B / (1 + a*s) * u")
                        .parameter("A", positive(1))
                        .parameter("B", positive(2))
                        .parameter("a", positive(2)),
                0.01);
        assertThat(fit.warnings()).singleElement().asString().contains("cannot tell A and B apart", "fix one");
        assertThat(fit.standardError("A")).isNaN();
        assertThat(fit.correlation("B", "a")).isNaN();
        assertThat(fit.toString()).contains("not determined");

        random.setSeed(1);
        Fit mended = fitLag(
                held("A * B / (1 + a*s) * u")
                        .parameter("A", positive(1))
                        .parameter("B", 2)
                        .parameter("a", positive(2)),
                0.01);
        assertThat(mended.warnings()).isEmpty();
        assertThat(fit.standardError("a")).isCloseTo(mended.standardError("a"), withinPercentage(0.1));
    }

    @Test
    void aParameterWithoutEffectIsNamed() {
        Fit fit = fitLag(
                held("(A / (1 + 4*s) + B * exp(-100*s)) * u")
                        .parameter("A", positive(1))
                        .parameter("B", Guess.of(2)),
                0.01);
        assertThat(fit.warnings()).singleElement().asString().contains("B has no effect");
        assertThat(fit.standardError("B")).isNaN();
    }

    @Test
    void aParameterOnItsBoundIsNamedAndTheOthersAreAsIfItWereFixed() {
        Fit fit = fitLag(
                held("A / (1 + a*s) * u")
                        .parameter("A", positive(1))
                        .parameter("a", positive(1).max(3)),
                0.01);
        assertThat(fit.value("a")).isEqualTo(3);
        assertThat(fit.standardError("a")).isNaN();
        assertThat(fit.warnings().get(0)).contains("a ends on its bound, max = 3");

        random.setSeed(1);
        Fit fixed = fitLag(held("A / (1 + a*s) * u").parameter("A", positive(1)).parameter("a", 3), 0.01);
        assertThat(fit.value("A")).isCloseTo(fixed.value("A"), within(1e-5));
    }

    @Test
    void aPositiveParameterCanReachZeroAndLeaveIt() {
        Fit down = fitLag(
                held("(A / (1 + 3*s) + B) * u").parameter("A", positive(1)).parameter("B", positive(1)), 0.01);
        assertThat(down.value("B")).isZero();
        assertThat(down.warnings().get(0)).contains("B ends on its bound, min = 0");

        Fit up = fitLag(held("A / (1 + 4*s) * u").parameter("A", positive(0)), 0.01);
        assertThat(up.value("A")).isCloseTo(3, within(0.01));
    }

    @Test
    void aRefusedTrialPointDoesNotEndTheFit() {
        // Without a bound, the first steps from here lead to a negative scale.
        Fit fit = fitLag(held("gamma_response(3, 1, a) * u").parameter("a", Guess.of(400)), 0);
        assertThat(fit.value("a")).isCloseTo(4, within(1e-6));
    }

    @Test
    void aFitThatIsStoppedByRefusalsSaysSoAndABoundMendsIt() {
        // The record is ahead of the model, and a delay cannot be negative.
        String expression = "3 * exp(-lag*s) / (1 + 5*s) * u";
        Fit fit = fitLag(held(expression).parameter("lag", Guess.of(1)), 0.01);
        assertThat(fit.converged()).isFalse();
        assertThat(fit.value("lag")).isCloseTo(0, within(1e-3));
        assertThat(fit.standardError("lag")).isNaN();
        assertThatThrownBy(fit::model).hasMessageContainingAll("has not converged", "set a min or a max");

        assertThat(fitLag(held(expression).parameter("lag", positive(1)), 0.01).converged())
                .isTrue();
    }

    @Test
    void observationsAfterASignalsEndAreLeftOutWithAWarning() {
        Model model = Model.builder()
                .signal("u", Interpolation.LINEAR)
                .parameter("m", Guess.of(1))
                .output("y", "m * u")
                .build();
        Fit fit = Fitter.of(model)
                .signal("u", rows(0, 1, 4, 5))
                .observed("y", rows(0, 2, 1, 4, 4, 10, 5, 99))
                .fit();
        assertThat(fit.value("m")).isCloseTo(2, within(1e-8));
        assertThat(fit.warnings()).singleElement().asString().contains("left out", "the signal u: 1");
    }

    @Test
    void tooFewObservationsAndBadReadingsAreRefused() {
        Model model = held("A / (1 + a*s) * u")
                .parameter("A", positive(1))
                .parameter("a", positive(1))
                .build();
        assertThatThrownBy(() -> Fitter.of(model)
                        .signal("u", PULSES)
                        .observed("y", rows(1, 1, 2, 2))
                        .fit())
                .hasMessageContaining("too few observations: 2, where the least is 3");
        assertThatThrownBy(() ->
                        Fitter.of(model).observed("y", rows(1, 1, 2, 2, 3, 3)).fit())
                .hasMessageContaining("signals.u: it has no readings");
        assertThatThrownBy(() -> Fitter.of(model).observed("y", rows(2, 1, 1, 2)))
                .isInstanceOf(BadReadingException.class)
                .hasMessageContaining("output y: the time 1 goes back from 2");
        assertThatThrownBy(() -> Fitter.of(model).signal("U", PULSES)).hasMessageContaining("did you mean \"u\"");
    }
}
