package samples;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

class ScatteringInSpaceTest {
    @Test
    void theProgramPrintsWhatTheManualShows() throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        ScatteringInSpace.run(new PrintStream(out, true, UTF_8));
        assertThat(out.toString(UTF_8).lines().map(line -> "    " + line))
                .hasSize(5)
                .isSubsetOf(Files.readAllLines(Path.of("docs/scattering-3d.md")));
    }
}
