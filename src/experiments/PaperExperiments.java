package experiments;

import io.oblivious.method.Method;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/**
 * Repeats the experiments of Banjai, López-Fernández and Schädle, and writes a table and a plot for each:
 * {@code bin/sample PaperExperiments [FOLDER]}.
 */
public final class PaperExperiments {
    private PaperExperiments() {}

    public static void main(String[] args) throws IOException {
        Path folder = Files.createDirectories(Path.of(args.length > 0 ? args[0] : "target/paper-experiments"));
        gammas(folder);
        PaperWeights.write(folder);
        new PaperDisc(100, 400).write(folder, new int[] {6, 10, 14, 20, 26, 32, 40}, 0.6, 0.7, 0.8, 0.9, 1);
        System.out.println("The tables and plots are in " + folder);
    }

    static void gammas(Path folder) throws IOException {
        List<String> rows = new ArrayList<>(List.of("method,gamma(1),gamma(1/2)"));
        for (Method method : List.of(Method.backwardEuler(), Method.radauIIA(2), Method.radauIIA(3))) {
            Stability stability = new Stability(method);
            rows.add(String.format(Locale.ROOT, "%s,%.5f,%.5f", method, stability.gamma(1), stability.gamma(0.5)));
        }
        Files.write(folder.resolve("gamma.csv"), rows);
        rows.forEach(System.out::println);
    }
}
