package io.oblivious.kernel;

import static io.oblivious.kernel.KernelAssertions.assertClose;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.hipparchus.complex.Complex;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvFileSource;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class KernelAccuracyTest {
    static List<Arguments> reference() throws IOException {
        List<Arguments> cases = new ArrayList<>();
        try (InputStream in = KernelAccuracyTest.class.getResourceAsStream("undelayed.txt")) {
            List<double[]> rows = new ArrayList<>();
            for (String line :
                    new String(in.readAllBytes(), UTF_8).lines().skip(2).toList()) {
                String[] heading = line.split(";", -1);
                if (heading.length == 2) {
                    rows = new ArrayList<>();
                    cases.add(Arguments.of(heading[0], Double.parseDouble(heading[1]), rows));
                } else {
                    rows.add(Arrays.stream(line.split(" ", -1))
                            .mapToDouble(number -> Double.parseDouble(number.replace("inf", "Infinity")))
                            .toArray());
                }
            }
        }
        return cases;
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("reference")
    void keepsItsRelativeAccuracyAtEveryScaleAndAngle(String expression, double delay, List<double[]> rows) {
        List<Kernel.Term> terms = Kernels.parse(expression).terms();
        assertThat(terms).hasSize(1);
        assertThat(terms.get(0).delay()).isBetween(delay * (1 - 1e-15), delay * (1 + 1e-15));
        assertThat(rows).hasSize(21);
        for (double[] row : rows) {
            for (int side : new int[] {1, -1}) {
                Complex s = new Complex(row[0], side * row[1]);
                Complex value = terms.get(0).undelayed().at(s);
                double size = Math.hypot(row[2], row[3]);
                if (Double.isInfinite(size)) {
                    assertThat(value.isInfinite()).as("overflow at %s", s).isTrue();
                } else {
                    assertThat(Math.hypot(value.getReal() - row[2], value.getImaginary() - side * row[3]))
                            .as("error at %s of %s", s, value)
                            .isLessThanOrEqualTo(size == 0 ? 0 : size * (1e-14 + 1e-15 * row[4]));
                }
            }
        }
    }

    @ParameterizedTest
    @CsvFileSource(resources = "finite-line.csv", numLinesToSkip = 1)
    void theFiniteLineSourceIsItsIntegral(
            double radius, double length, double depth, double x, double y, double re, double im) {
        Complex value = Kernels.finiteLineSource(radius, 1, 1, length, depth).at(new Complex(x, y));

        assertThat(value.subtract(new Complex(re, im)).norm()).isLessThan(1e-13 * Math.hypot(re, im));
    }

    @Test
    void aSeriesIsNotBelievedOnTheOtherBranchOfARoot() {
        Complex s = new Complex(-1e-4, 1e-5);

        // The root is -s here, while its series is that of the positive axis.
        assertClose(Kernels.parse("1 + sqrt(s^2) - 1").at(s), s.negate());
    }

    @Test
    void delaysThatCancelKeepTheirDigits() {
        assertClose(Kernels.parse("(1 - exp(-s))^3/s^3").at(new Complex(1e-9)), new Complex(1 - 1.5e-9));
    }

    @ParameterizedTest
    @CsvSource({"sqrt(s), 2", "sqrt(s + 3), 1", "sqrt(s/4), 1", "sqrt(2*s - 1), 3", "s^1.5, -8", "heat_flux(3), 6"})
    void theSignOfZeroChoosesTheSideOfTheCut(String expression, double imaginaryAbove) {
        Kernel kernel = Kernels.parse(expression);
        assertThat(kernel.at(new Complex(-4, 0.0)).getImaginary()).isEqualTo(imaginaryAbove);
        assertThat(kernel.at(new Complex(-4, -0.0)).getImaginary()).isEqualTo(-imaginaryAbove);
    }
}
