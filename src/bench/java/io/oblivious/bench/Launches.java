package io.oblivious.bench;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;

/** The time from starting a launcher on the README's file, without a plot, to reading its last row. */
final class Launches {
    private static final int RUNS = 9;
    private static final String LAST_ROW = "2025-06-04T08:00:00,54.123045";

    private Launches() {}

    /** Each launcher's median in ms. They take turns, so that a change in the machine's load meets them alike. */
    static double[] medians(List<String> launchers) throws IOException, InterruptedException {
        double[][] times = new double[launchers.size()][RUNS];
        for (int run = 0; run < RUNS; run++) {
            for (int i = 0; i < times.length; i++) {
                times[i][run] = millis(launchers.get(i));
            }
        }
        return Arrays.stream(times)
                .mapToDouble(own -> Arrays.stream(own).sorted().toArray()[RUNS / 2])
                .toArray();
    }

    private static double millis(String launcher) throws IOException, InterruptedException {
        long start = System.nanoTime();
        Process process = new ProcessBuilder(
                        launcher,
                        "convolve",
                        "--kernel=heat_flux(effusivity=1500)",
                        "--baseline=first",
                        "samples/surface-temperature.csv")
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        if (process.inputReader(StandardCharsets.UTF_8).lines().noneMatch(row -> row.startsWith(LAST_ROW))) {
            throw new IOException(launcher + " did not give the README's last row");
        }
        double millis = (System.nanoTime() - start) / 1e6;
        process.waitFor();
        return millis;
    }
}
