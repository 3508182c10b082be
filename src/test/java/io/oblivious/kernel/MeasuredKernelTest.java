package io.oblivious.kernel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import io.oblivious.support.Streams;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.hipparchus.analysis.UnivariateFunction;
import org.hipparchus.analysis.interpolation.SplineInterpolator;
import org.hipparchus.complex.Complex;
import org.hipparchus.special.Erf;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

class MeasuredKernelTest {
    /** The tables in time end here, and the runs just before. */
    private static final double END = 40;

    /** Systems whose responses have closed forms. */
    enum Known {
        LAGS("0.3/(1 + 0.5*s) + 0.7/(1 + 3*s)", t -> 1 - 0.3 * StrictMath.exp(-2 * t) - 0.7 * StrictMath.exp(-t / 3)),
        DIFFUSION("exp(-3*sqrt(s))", t -> t == 0 ? 0 : Erf.erfc(1.5 / Math.sqrt(t))),
        RINGING(
                "1.01/(s^2 + 0.2*s + 1.01)",
                t -> 1 - StrictMath.exp(-0.1 * t) * (StrictMath.cos(t) + 0.1 * StrictMath.sin(t)));

        final String expression;

        @SuppressWarnings("ImmutableEnumChecker") // A pure function.
        final DoubleUnaryOperator step;

        Known(String expression, DoubleUnaryOperator step) {
            this.expression = expression;
            this.step = step;
        }

        double impulse(double t) {
            return switch (this) {
                case LAGS -> 0.6 * StrictMath.exp(-2 * t) + 0.7 / 3 * StrictMath.exp(-t / 3);
                case DIFFUSION -> t == 0 ? 0 : 1.5 * StrictMath.exp(-2.25 / t) / Math.sqrt(Math.PI * t * t * t);
                case RINGING -> 1.01 * StrictMath.exp(-0.1 * t) * StrictMath.sin(t);
            };
        }
    }

    enum Table {
        STEP,
        EVEN_STEP,
        IMPULSE,
        EVEN_IMPULSE,
        SPECTRUM;

        /** Noise is a share of each value, or of the peak where the times are even. */
        MeasuredKernel of(Known known, double noise) {
            Random random = new Random(1);
            if (this == SPECTRUM) {
                double[] f = geometric(1e-3, 10, 80);
                Kernel kernel = Kernels.parse(known.expression);
                List<Complex> k = Arrays.stream(f)
                        .mapToObj(x -> kernel.at(new Complex(0, 2 * Math.PI * x))
                                .multiply(
                                        new Complex(1 + noise * random.nextGaussian(), noise * random.nextGaussian())))
                        .toList();
                return MeasuredKernel.fromFrequencyResponse(
                        f,
                        k.stream().mapToDouble(Complex::getReal).toArray(),
                        k.stream().mapToDouble(Complex::getImaginary).toArray());
            }
            boolean even = this == EVEN_STEP || this == EVEN_IMPULSE;
            boolean step = this == STEP || this == EVEN_STEP;
            double[] t = even ? even(END, 301) : geometric(0.01, END, 100);
            double[] clean = map(t, step ? known.step : known::impulse);
            double[] y = map(clean, value -> value + noise * (even ? peak(clean) : value) * random.nextGaussian());
            return step ? MeasuredKernel.fromStepResponse(t, y) : MeasuredKernel.fromImpulseResponse(t, y);
        }
    }

    private static double[] geometric(double first, double last, int rows) {
        return map(even(1, rows), share -> first * StrictMath.pow(last / first, share));
    }

    private static double[] even(double last, int rows) {
        return IntStream.range(0, rows).mapToDouble(i -> last * i / (rows - 1)).toArray();
    }

    private static double[] map(double[] x, DoubleUnaryOperator function) {
        return Arrays.stream(x).map(function).toArray();
    }

    private static double peak(double[] values) {
        return Arrays.stream(values).map(Math::abs).max().orElseThrow();
    }

    /** The output at the end of step n, from every change of a held input. */
    private static double superposed(double[] stepResponse, double[] input, int n) {
        double sum = 0;
        for (int k = 0; k <= n; k++) {
            sum += (input[k] - (k == 0 ? 0 : input[k - 1])) * stepResponse[n - k];
        }
        return sum;
    }

    @ParameterizedTest
    @EnumSource(Engines.class)
    void aBoreholeFieldFollowsItsTableForTwentyYears(Engines engine) throws IOException {
        List<String[]> rows =
                Files.readAllLines(Path.of("src/test/resources/io/oblivious/kernel/g-function-6x4.csv")).stream()
                        .skip(1)
                        .map(line -> line.split(",", -1))
                        .toList();
        double[] times =
                rows.stream().mapToDouble(row -> Double.parseDouble(row[0])).toArray();
        double[] g =
                rows.stream().mapToDouble(row -> Double.parseDouble(row[1])).toArray();
        UnivariateFunction spline = new SplineInterpolator().interpolate(map(times, Math::log), g);
        int hours = 20 * 8760;
        double[] wall = new double[hours];
        Arrays.setAll(wall, n -> spline.value(Math.log(3600.0 * (n + 1))) / (4 * Math.PI));
        Random random = new Random(2);
        double[] loads = new double[hours];
        Arrays.setAll(loads, n -> Math.min(30, 5 + 20 * Math.cos(2 * Math.PI * n / 8760) + random.nextDouble(-15, 15)));
        Kernel kernel =
                Kernels.parse("g / (2*pi*2.0)", Map.of(), Map.of("g", MeasuredKernel.fromStepResponse(times, g)));

        double[] output = engine.outputs(kernel, 3600, loads);

        double worst = 0;
        for (int n = 0; n < hours; n += 1 + Math.min(n / 4, 876)) {
            worst = Math.max(worst, Math.abs(output[n] - superposed(wall, loads, n)));
        }
        assertThat(worst).isLessThan(0.003);
        assertThat(kernel.knownFor()).isEqualTo(times[times.length - 1]);
    }

    @ParameterizedTest
    @CsvSource({"RINGING, STEP, 0.01", "DIFFUSION, EVEN_IMPULSE, 0"})
    void aTableGivesItsKernelsOutputsBack(Known known, Table table, double noise) {
        MeasuredKernel kernel = table.of(known, noise);
        double step = 0.25;
        double[] response = map(even(END - step, 160), t -> known.step.applyAsDouble(t + step));
        // A step, and then noise.
        double[] input = Streams.random(3, response.length);
        Arrays.fill(input, 0, 100, 1);
        double[] expected = new double[input.length];
        Arrays.setAll(expected, n -> superposed(response, input, n));

        // A noisy table's own worst rows are off by about three times the noise.
        for (Engines engine : Engines.values()) {
            assertThat(engine.outputs(kernel, step, input))
                    .as("%s", engine)
                    .containsExactly(expected, within(Math.max(1e-4, 3 * noise) * peak(expected)));
        }
        assertThat(kernel.misfit()).isBetween(noise / 10, Math.max(1e-5, 1.5 * noise));
        assertThat(kernel.largestMisfit()).isGreaterThan(kernel.misfit());
    }

    static List<Object[]> everyTable() {
        return Arrays.stream(Known.values())
                .flatMap(known -> Arrays.stream(Table.values()).map(table -> new Object[] {known, table}))
                .toList();
    }

    @Tag("slow")
    @ParameterizedTest
    @MethodSource("everyTable")
    void soDoesEveryKindOfTable(Known known, Table table) {
        aTableGivesItsKernelsOutputsBack(known, table, 0);
        aTableGivesItsKernelsOutputsBack(known, table, 0.01);
    }

    @Test
    void aTableThatHasLevelledOutStaysThereAndIsKnownForEver() {
        MeasuredKernel kernel = Table.STEP.of(Known.LAGS, 0);

        assertThat(kernel.knownFor()).isInfinite();
        assertThat(map(geometric(END, 1e9, 100), t -> kernel.stepResponse(t) - 1))
                .containsExactly(new double[100], within(1e-4));
        assertThat(kernel.stepResponse(0)).isZero();
        assertThat(kernel.impulseResponse(1)).isCloseTo(Known.LAGS.impulse(1), within(1e-5));
    }

    @Test
    void anyOtherIsKnownUpToItsEndAndSoIsWhatIsMadeFromIt() {
        Kernel kernel = Table.STEP.of(Known.DIFFUSION, 0);

        assertThat(kernel.knownFor()).isEqualTo(END);
        assertThat(Kernels.heatFlux(1).plus(kernel.scaled(2)).knownFor()).isEqualTo(END);
        assertThat(kernel.delayed(5).knownFor()).isEqualTo(END + 5);
        assertThat(Kernels.parse("1/(1 + g)", Map.of(), Map.of("g", kernel)).knownFor())
                .isEqualTo(END);
        assertThat(Kernels.parse("1/s", Map.of(), Map.of("g", kernel)).knownFor())
                .isInfinite();
        assertThat(Table.SPECTRUM.of(Known.DIFFUSION, 0).knownFor()).isCloseTo(1e3 / (2 * Math.PI), within(1e-9));
    }

    @Test
    void aValueAtTheTimeZeroComesOutAtOnce() {
        double[] t = even(10, 41);
        Kernel kernel = MeasuredKernel.fromStepResponse(t, map(t, x -> 3 - Math.exp(-x)));

        assertThat(kernel.at(new Complex(1e12)).getReal()).isCloseTo(2, within(1e-4));
    }

    @Test
    void zerosAtTheStartAreADelayWhichIsTheCureForADeadTime() {
        double[] t = even(10, 41);
        double[] response = map(t, x -> x <= 5 ? 0 : Math.exp(5 - x));
        assertThatIllegalArgumentException()
                .isThrownBy(() -> MeasuredKernel.fromImpulseResponse(t, map(response, y -> y + 1e-9)))
                .withMessageContaining("write exactly 0");

        MeasuredKernel kernel = MeasuredKernel.fromImpulseResponse(t, response);

        assertThat(KernelAssertions.delays(kernel)).containsExactly(5);
        assertThat(kernel.stepResponse(4.9)).isZero();
        assertThat(kernel.stepResponse(7)).isCloseTo(1 - Math.exp(-2), within(1e-4));
        assertThat(kernel.at(Complex.ONE).getReal()).isCloseTo(Math.exp(-5) / 2, within(1e-6));
    }

    @Test
    void aDeadTimeDoesNotHideThatTheFirstIntervalIsTooCoarse() {
        DoubleUnaryOperator steep = x -> x <= 0 ? 0 : 1 - Math.exp(-Math.sqrt(x));
        double[] t = even(7, 8);

        MeasuredKernel delayed = MeasuredKernel.fromStepResponse(t, map(t, x -> steep.applyAsDouble(x - 2)));

        assertThat(delayed.stepResponse(2.3)).isNotCloseTo(steep.applyAsDouble(0.3), within(0.1));
        // The command warns from 1 % on.
        assertThat(delayed.coarseness()).isGreaterThan(0.01);
    }

    /** Saved states recognise their kernel by such values. If these change, states with measured kernels are lost. */
    @Test
    void theFitOfATableNeverChanges() {
        double[] f = geometric(10, 0.01, 30);
        double[] size = map(f, x -> 1 - x * x + x * x * x * x);
        Kernel spectrum = MeasuredKernel.fromFrequencyResponse(
                f,
                IntStream.range(0, 30)
                        .mapToDouble(i -> (1 - f[i] * f[i]) / size[i])
                        .toArray(),
                IntStream.range(0, 30).mapToDouble(i -> -f[i] / size[i]).toArray());
        // Far outside the tables, where a fit depends most on its rounding errors.
        Complex s = new Complex(1e3);

        assertThat(Table.STEP.of(Known.LAGS, 0).at(s).getReal()).isEqualTo(8.321125032000629e-4);
        assertThat(Table.IMPULSE.of(Known.RINGING, 0.01).at(s).getReal()).isEqualTo(1.3751751857353194e-5);
        assertThat(spectrum.at(s).getReal()).isEqualTo(-8.60626735395102e-5);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            1 2 3         | 1 2 3       | index 2: the table ends after 3 rows, and needs at least 4
            1 2 3 4       | 1 2 3       | the arrays must have the same length
            1 3 2 4       | 1 2 3 4     | index 2: the time 2 is out of order after 3
            1 2 2 4       | 1 2 3 4     | index 2: the time 2 is out of order after 2
            4 3 2 1       | 1 2 3 4     | index 1: the time 3 is out of order after 4
            -1 2 3 4      | 1 2 3 4     | index 0: the time -1 is negative
            1 2 3 4       | 1 NaN 3 4   | index 1: the value is missing
            1 2 3 1e300   | 1 2 3 4     | index 3: the time is beyond
            0 1e-20 3 4   | 1 2 3 4     | index 1: the table would span more than 16 decades
            1 2 3 4       | 0 0 0 0     | every value of the table is 0
            0 1 2 3       | 0 0 2 1     | index 2: the response starts only at this row, and needs at least 3
            0 1 2 3       | 50 1 0.5 0  | index 1: the response falls too fast
            """)
    void aBadTableIsRefusedWithItsRow(String times, String values, String message) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> MeasuredKernel.fromImpulseResponse(numbers(times), numbers(values)))
                .withMessageStartingWith(message);
    }

    private static double[] numbers(String text) {
        return Arrays.stream(text.split(" ", -1))
                .mapToDouble(Double::parseDouble)
                .toArray();
    }

    @Test
    void aTableThatNoStableKernelFitsIsRefusedWithItsMisfit() {
        double[] t = even(30, 61);
        Random random = new Random(4);
        for (DoubleUnaryOperator response : List.<DoubleUnaryOperator>of(
                x -> random.nextGaussian(), x -> Math.exp(x / 5) * Math.sin(2 * x), x -> Math.expm1(x / 3))) {
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> MeasuredKernel.fromStepResponse(t, map(t, response)))
                    .withMessageMatching(
                            "no stable kernel fits the table: the best has a misfit of [-0-9.e]+ of the peak.*");
        }
    }

    @Test
    void aSpectrumWithTheOtherSignIsRefusedAndItsCureWorks() {
        double[] f = geometric(100, 0.01, 21);
        double[] real = map(f, x -> 20 + 1 / (1 + x * x));
        double[] negated = map(f, x -> x / (1 + x * x));

        assertThatIllegalArgumentException()
                .isThrownBy(() -> MeasuredKernel.fromFrequencyResponse(f, real, negated))
                .withMessageContaining("Negate them");
        assertThat(MeasuredKernel.fromFrequencyResponse(f, real, map(negated, y -> -y))
                        .stepResponse(0.1))
                .isCloseTo(21 - Math.exp(-0.2 * Math.PI), within(1e-4));
    }

    @Test
    void anImpulseResponseThatFallsTooFastIsRefusedAndBothCuresWork() {
        DoubleUnaryOperator impulse = x -> 20 * Math.exp(-20 * x) + Math.exp(-x);
        DoubleUnaryOperator step = x -> 2 - Math.exp(-20 * x) - Math.exp(-x);
        double[] t = even(10, 41);
        double[] earlier = geometric(0.005, 10, 41);
        earlier[0] = 0;

        assertThatIllegalArgumentException()
                .isThrownBy(() -> MeasuredKernel.fromImpulseResponse(t, map(t, impulse)))
                .withMessageEndingWith("add earlier rows, or give a measured step response instead");
        for (MeasuredKernel cured : List.of(
                MeasuredKernel.fromImpulseResponse(earlier, map(earlier, impulse)),
                MeasuredKernel.fromStepResponse(t, map(t, step)))) {
            assertThat(map(t, cured::stepResponse)).containsExactly(map(t, step), within(1e-4));
        }
    }

    @Tag("slow")
    @Test
    void aSpectrumWithADeadTimeIsRefusedAndItsCureWorks() {
        double[] f = geometric(1e-3, 100, 200);
        Kernel delayed = Kernels.parse("exp(-10*s)/(1 + s)");
        DoubleFunction<Complex> measured = x -> delayed.at(new Complex(0, 2 * Math.PI * x));

        assertThatIllegalArgumentException()
                .isThrownBy(() -> fromSpectrum(f, measured))
                .withMessageContaining("take its phase out of the table");
        MeasuredKernel undelayed =
                fromSpectrum(f, x -> measured.apply(x).multiply(new Complex(0, 2 * Math.PI * x * 10).exp()));
        assertThat(undelayed.delayed(10).at(new Complex(0.5)).getReal()).isCloseTo(Math.exp(-5) / 1.5, within(1e-7));
    }

    private static MeasuredKernel fromSpectrum(double[] f, DoubleFunction<Complex> spectrum) {
        return MeasuredKernel.fromFrequencyResponse(
                f,
                map(f, x -> spectrum.apply(x).getReal()),
                map(f, x -> spectrum.apply(x).getImaginary()));
    }

    @Test
    void theInductanceOfANoisySpectrumDoesNotRing() {
        Kernel cell = Kernels.parse("4e-7*s + 0.02 + 0.01/(1 + 0.01*s)");
        double[] f = geometric(1e4, 0.01, 61);
        Random random = new Random(1);
        double[] real = map(f, x -> cell.at(new Complex(0, 2 * Math.PI * x)).getReal() + 1e-4 * random.nextGaussian());
        double[] imaginary =
                map(f, x -> cell.at(new Complex(0, 2 * Math.PI * x)).getImaginary() + 1e-4 * random.nextGaussian());
        double[] t = geometric(1e-3, 10, 30);

        assertThat(map(t, MeasuredKernel.fromFrequencyResponse(f, real, imaginary)::stepResponse))
                .containsExactly(map(t, x -> 0.03 - 0.01 * Math.exp(-100 * x)), within(3e-4));
    }

    @Test
    void clockTimesAreNotTakenForGrowth() {
        double[] response = {0.632, 0.865, 0.95, 0.982};

        assertThatIllegalArgumentException()
                .isThrownBy(() -> MeasuredKernel.fromStepResponse(map(even(3, 4), t -> 1.7e9 + t), response))
                .withMessageContaining("times count from the start of the input");
        assertThat(MeasuredKernel.fromStepResponse(map(even(3, 4), t -> 1 + t), response)
                        .stepResponse(1.5))
                .isCloseTo(1 - Math.exp(-1.5), within(0.005));
    }

    @Test
    void aTableBeyondTheLimitIsRefused() {
        double[] t = even(1, 50_001);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> MeasuredKernel.fromStepResponse(t, t))
                .withMessageContaining("more than 50000 rows");
    }

    @Tag("slow")
    @Test
    void theLongestTableAveragesItsNoiseOut() {
        double[] t = even(END, 50_000);
        Random random = new Random(5);
        MeasuredKernel kernel = MeasuredKernel.fromStepResponse(
                t, map(t, x -> Known.RINGING.step.applyAsDouble(x) + 0.01 * random.nextGaussian()));

        double[] checked = geometric(0.1, END, 200);
        assertThat(map(checked, kernel::stepResponse)).containsExactly(map(checked, Known.RINGING.step), within(2e-3));
    }
}
