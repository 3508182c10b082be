package samples;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.SYNC;
import static java.nio.file.StandardOpenOption.TRUNCATE_EXISTING;
import static java.nio.file.StandardOpenOption.WRITE;

import io.oblivious.signal.Sensor;
import io.oblivious.signal.SensorSnapshot;
import io.oblivious.signal.SignalPlan;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;

/** Keeps each sensor's snapshot in a file. One process uses the folder at a time. */
record SensorFolder(Path folder, SignalPlan plan) {
    /** The saved sensor, or a new one. */
    Sensor load(String key) throws IOException {
        try {
            return plan.resume(SensorSnapshot.fromBytes(Files.readAllBytes(file(key))));
        } catch (NoSuchFileException e) {
            return plan.newSensor(key);
        }
    }

    /** A crash or a full disk leaves the old file whole. Once this returns, the new one survives a power cut. */
    void save(Sensor sensor) throws IOException {
        Path draft = folder.resolve("draft.tmp");
        Files.write(draft, sensor.snapshot().toBytes(), CREATE, TRUNCATE_EXISTING, WRITE, SYNC);
        Files.move(draft, file(sensor.key()), StandardCopyOption.ATOMIC_MOVE);
        // The rename lasts only once the folder is synced. Windows cannot open a folder to do that.
        if (!System.getProperty("os.name").startsWith("Windows")) {
            try (FileChannel names = FileChannel.open(folder)) {
                names.force(true);
            }
        }
    }

    /** A key may be too long for a file's name, or differ from another by case alone. Its hash does neither. */
    private Path file(String key) {
        try {
            byte[] hash = MessageDigest.getInstance("SHA-256").digest(key.getBytes(UTF_8));
            return folder.resolve(HexFormat.of().formatHex(hash) + ".state");
        } catch (NoSuchAlgorithmException e) {
            throw new AssertionError("every Java has SHA-256", e);
        }
    }
}
