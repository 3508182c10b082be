package io.oblivious.flink;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.within;

import io.oblivious.signal.Reading;
import io.oblivious.signal.Sensor;
import io.oblivious.signal.SensorSnapshot;
import io.oblivious.signal.SignalPlan;
import java.io.IOException;
import java.io.InputStream;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.api.common.typeutils.TypeSerializerSnapshot;
import org.apache.flink.core.memory.DataInputDeserializer;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputSerializer;
import org.apache.flink.runtime.execution.SuppressRestartsException;
import org.junit.jupiter.api.Test;
import samples.FleetJob;

class SerializersTest {
    static final SignalPlan PLAN = FleetJob.plan();
    static final SensorSerializer SENSORS = new SensorSerializer(PLAN);

    /** Those of the golden file, which must never change. */
    static final List<Reading> READINGS = List.of(
            Reading.of("süd", Instant.parse("1650-03-01T06:00:00.000000001Z"), 1.5, Double.NaN), Reading.of(-0.1));

    /** A surface that has warmed by 0.01 K a minute for 100 minutes, as in the golden file. */
    static SensorState warmed() {
        Sensor sensor = PLAN.newSensor("wall");
        next(sensor, 0);
        next(sensor, 100);
        return new SensorState(sensor);
    }

    private static double next(Sensor sensor, int minute) {
        sensor.accept(Reading.of(60.0 * minute, 0.01 * minute));
        return sensor.poll().value();
    }

    private static void goesOnRightly(SensorState state) {
        assertThat(next(state.sensor(PLAN), 500)).isCloseTo(0.6 * Math.sqrt(60 * 500 / Math.PI), within(1e-5));
    }

    /** The file holds each serializer's snapshot, and then its records, as a savepoint does. */
    @Test
    void theGoldenFileOpens() throws IOException {
        DataInputView in;
        try (InputStream file = SerializersTest.class.getResourceAsStream("state.v1.bin")) {
            in = new DataInputDeserializer(file.readAllBytes());
        }
        goesOnRightly(restored(SENSORS, in).deserialize(in));
        TypeSerializer<Reading> readings = restored(ReadingSerializer.INSTANCE, in);
        assertThat(List.of(readings.deserialize(in), readings.deserialize(in))).isEqualTo(READINGS);
    }

    private static <T> TypeSerializer<T> restored(TypeSerializer<T> current, DataInputView in) throws IOException {
        TypeSerializerSnapshot<T> saved =
                TypeSerializerSnapshot.readVersionedSnapshot(in, SerializersTest.class.getClassLoader());
        assertThat(current.snapshotConfiguration()
                        .resolveSchemaCompatibility(saved)
                        .isCompatibleAsIs())
                .isTrue();
        return saved.restoreSerializer();
    }

    @Test
    void aStateIsStoredAsTheCoresSnapshot() throws IOException {
        DataOutputSerializer out = new DataOutputSerializer(8192);
        SENSORS.serialize(warmed(), out);
        byte[] snapshot = Arrays.copyOfRange(out.getSharedBuffer(), 2 * Integer.BYTES + 2 * Long.BYTES, out.length());
        goesOnRightly(new SensorState(PLAN.resume(SensorSnapshot.fromBytes(snapshot))));
    }

    @Test
    void aCheckpointsCopyDoesNotSeeLaterReadings() {
        for (SensorState state : List.of(warmed(), new SensorState(warmed().toBytes()))) {
            SensorState copy = SENSORS.copy(state);
            goesOnRightly(state);
            goesOnRightly(copy);
        }
    }

    @Test
    void aLaterFormatIsRefused() {
        assertThatExceptionOfType(SuppressRestartsException.class)
                .isThrownBy(() -> new SensorSerializer.Saved().readSnapshot(3, new DataInputDeserializer(), null))
                .withStackTraceContaining("too new");
    }
}
