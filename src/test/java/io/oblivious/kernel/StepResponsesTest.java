package io.oblivious.kernel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.oblivious.Convolver;
import io.oblivious.Snapshot;
import io.oblivious.support.Streams;
import java.io.IOException;
import java.io.InputStream;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Kernels of diffusion in bounded bodies, planned with no horizon. The values are from mpmath: Talbot's inversion, and
 * for the finite line source the integral in time of Claesson and Javed.
 */
class StepResponsesTest {
    private static final String SPHERE = "tanh(sqrt(2500*s))/(sqrt(2500*s) - tanh(sqrt(2500*s)))";

    @ParameterizedTest(name = "{0}")
    @CsvSource(delimiter = '|', textBlock = """
            coth(sqrt(200*s))/sqrt(200*s)                          | 1      | 0.0797884560803   | 5.33333333333
            tanh(sqrt(2500*s))/(sqrt(2500*s) - tanh(sqrt(2500*s))) | 1      | 0.0229736823378   | 1.39996921145
            """)
    void theResponseToAStepIsRight(String kernel, double step, double afterOne, double afterThousand) {
        double[] input = DoubleStream.generate(() -> 1).limit(1000).toArray();
        for (Engines engine : Engines.values()) {
            double[] output = engine.outputs(Kernels.parse(kernel), step, input);

            assertThat(output[0]).as("%s", engine).isCloseTo(afterOne, withinPercentage(1e-6));
            assertThat(output[999]).as("%s", engine).isCloseTo(afterThousand, withinPercentage(1e-6));
        }
    }

    @Tag("slow")
    @ParameterizedTest(name = "{0}")
    @CsvSource(delimiter = '|', textBlock = """
            warburg_open(0.02, 300)                                | 0.1    | 0.000412025815491 | 0.0131823273051
            warburg_short(0.02, 300)                               | 0.1    | 0.000412025815491 | 0.0128764852771
            slab_diffusion(1e-4, 1e-10)                            | 1      | 112837.91671      | 10333333.3333
            sphere_diffusion(5e-6, 1e-14)                          | 10     | 37781793.3673     | 6100000000.0
            havriliak_negami(5, 0.01, 0.7, 0.4)                    | 0.0001 | 1.50718898139     | 4.85149135289
            finite_line_source(0.075, 2, 1e-6, 150, 4)             | 3600   | 0.028573038838    | 0.288204900935
            finite_line_source(0.075, 2, 1e-6, 150, 4)             | 3e+06  | 0.281052616304    | 0.513613628767
            exp(s)*erfc(sqrt(s))                                   | 0.5    | 0.391826552031    | 0.971548455854
            I0(sqrt(s))/(sqrt(s)*I1(sqrt(s)))                      | 0.001  | 0.0361915952729   | 2.24999994273
            """)
    void soIsThatOfEachNamedKernelAndFunction(String kernel, double step, double afterOne, double afterThousand) {
        theResponseToAStepIsRight(kernel, step, afterOne, afterThousand);
    }

    /** Release 0.1.0 wrote the file after 500 steps of the input 1. */
    @Test
    void aStateThatWasSavedWithTheCancellationStillResumes() throws IOException {
        try (InputStream saved = getClass().getResourceAsStream("cancelling.v1.bin")) {
            Convolver stream = Streams.builder(SPHERE, 1, "exact-constant")
                    .horizon(100_000)
                    .build()
                    .resume(Snapshot.fromBytes(saved.readAllBytes()));
            while (stream.steps() < 999) {
                stream.next(1.0);
            }
            assertThat(stream.next(1.0)).isCloseTo(1.3999692115, withinPercentage(1e-6));
        }
    }
}
