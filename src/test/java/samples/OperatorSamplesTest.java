package samples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import experiments.LongRun;
import io.oblivious.Output;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import org.hipparchus.analysis.integration.gauss.GaussIntegratorFactory;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

class OperatorSamplesTest {
    @Tag("slow")
    @Test
    void thePipelineGivesTheTailOfTheWave() {
        List<Output> outputs = Pipeline.wave().collectList().block();
        assertThat(outputs).hasSize(10).allSatisfy(output -> {
            // The Green's function 1 / (2π sqrt(t² − 1)), with t = cosh x.
            double end = Math.log(output.time() + Math.sqrt(output.time() * output.time() - 1));
            double exact = new GaussIntegratorFactory()
                    .legendre(400, 0, end)
                    .integrate(x -> Pipeline.source(output.time() - Math.cosh(x)) / (2 * Math.PI));
            assertThat(output.value()).isCloseTo(exact, within(1e-8));
        });
    }

    @Test
    void theConvolverGivesTheHalfIntegral() {
        assertThat(WithoutReactor.run())
                .containsExactly(new double[] {halfIntegral(1), halfIntegral(1000), halfIntegral(1001)}, within(4e-9));
    }

    @Test
    void aRestartLosesNothing() {
        assertThat(Restart.run().value()).isCloseTo(halfIntegral(10_000), withinPercentage(1e-7));
    }

    @Tag("slow")
    @Test
    void aStreamThatIsLargerThanItsHeapEndsWithinTheTolerance() throws IOException, InterruptedException {
        Process process = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-Xmx32m",
                        "--add-modules=jdk.incubator.vector",
                        "-cp",
                        System.getProperty("java.class.path"),
                        LongRun.class.getName(),
                        "20000000")
                .redirectErrorStream(true)
                .start();
        String printed = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        assertThat(process.waitFor()).as(printed).isZero();
        assertThat(Double.parseDouble(printed.replaceAll("(?s).*output: (\\S+).*", "$1")))
                .isCloseTo(halfIntegral(2e7), withinPercentage(1e-7));
    }

    private static double halfIntegral(double time) {
        return 2 * Math.sqrt(time / Math.PI);
    }
}
