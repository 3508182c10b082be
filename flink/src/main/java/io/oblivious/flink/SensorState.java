package io.oblivious.flink;

import io.oblivious.signal.Sensor;
import io.oblivious.signal.SensorSnapshot;
import io.oblivious.signal.SignalPlan;
import org.jspecify.annotations.Nullable;

/**
 * One key's state: a running sensor, or until it is next needed, the bytes of its snapshot. The heap backend reads its
 * states before the task has a plan to resume them with, and then keeps this object as it is between records.
 */
final class SensorState {
    private static final byte[] NONE = {};

    private @Nullable Sensor sensor;
    private byte[] saved;

    SensorState(Sensor sensor) {
        this.sensor = sensor;
        this.saved = NONE;
    }

    /** Keeps the array. */
    SensorState(byte[] saved) {
        this.saved = saved;
    }

    Sensor sensor(SignalPlan plan) {
        if (sensor == null) {
            sensor = plan.resume(SensorSnapshot.fromBytes(saved));
            saved = NONE;
        }
        return sensor;
    }

    /** This and {@link #copy} change nothing, so a checkpoint's thread and the task's may call them at once. */
    byte[] toBytes() {
        return sensor == null ? saved : sensor.snapshot().toBytes();
    }

    SensorState copy() {
        return sensor == null ? new SensorState(saved) : new SensorState(sensor.copy());
    }
}
