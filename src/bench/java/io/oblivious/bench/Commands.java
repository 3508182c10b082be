package io.oblivious.bench;

import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import de.siegmar.fastcsv.writer.CsvWriter;
import io.oblivious.cli.Main;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.SplittableRandom;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** A file of times and values through {@code convolve}, and through a plain copy. Neither result is stored. */
@State(Scope.Thread)
@OperationsPerInvocation(Commands.ROWS)
public class Commands {
    static final int ROWS = 3_000_000;

    private Path file;

    @Setup
    public void write() throws IOException {
        file = Files.createTempFile("oblivious", ".csv");
        SplittableRandom random = new SplittableRandom(1);
        try (BufferedWriter out = Files.newBufferedWriter(file)) {
            out.write("time,value\n");
            for (int row = 0; row < ROWS; row++) {
                out.write(row + "," + random.nextDouble(-1, 1) + "\n");
            }
        }
    }

    @TearDown
    public void delete() throws IOException {
        Files.delete(file);
    }

    @Benchmark
    public void convolve() {
        run(InputStream.nullInputStream(), file.toString());
    }

    /** Runs {@code convolve} in this JVM, with one more argument. */
    static void run(InputStream in, String argument) {
        String[] arguments = {"convolve", "--kernel", "s^-0.5", argument};
        if (Main.run(arguments, in, OutputStream.nullOutputStream(), System.err) != 0) {
            throw new IllegalStateException("the command failed");
        }
    }

    @Benchmark
    public void copy() throws IOException {
        try (CsvReader<CsvRecord> in = CsvReader.builder().ofCsvRecord(file);
                CsvWriter out = CsvWriter.builder().build(OutputStream.nullOutputStream())) {
            for (CsvRecord row : in) {
                if (row.getStartingLineNumber() == 1) {
                    out.writeRecord(row.getFields());
                } else {
                    out.writeRecord(
                            Double.toString(Double.parseDouble(row.getField(0))),
                            Double.toString(Double.parseDouble(row.getField(1))));
                }
            }
        }
    }
}
