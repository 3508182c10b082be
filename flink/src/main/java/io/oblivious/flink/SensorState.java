package io.oblivious.flink;

import io.oblivious.signal.Sensor;
import io.oblivious.signal.SensorSnapshot;
import io.oblivious.signal.SignalPlan;
import org.apache.flink.runtime.execution.SuppressRestartsException;
import org.jspecify.annotations.Nullable;

/**
 * One key's state: a running sensor, or until it is next needed, its bytes. The heap backend reads its states before
 * the task has a plan to resume them with, and then keeps this object as it is between records.
 */
final class SensorState {
    private static final byte[] NO_BYTES = {};

    /** The timestamp of the latest reading that was accepted. Release 0.1.0 did not store it. */
    long latest = Millis.NONE;

    /** When the timer for the sensor's expiry fires. */
    long alarm = Millis.NONE;

    private @Nullable Sensor sensor;
    private byte[] saved;

    SensorState(Sensor sensor) {
        this.sensor = sensor;
        this.saved = NO_BYTES;
    }

    /** Keeps the array, which is empty for a sensor that has stopped. */
    SensorState(byte[] saved) {
        this.saved = saved;
    }

    /** Null once it has stopped. */
    @Nullable
    Sensor sensor(SignalPlan plan) {
        if (saved.length > 0) {
            try {
                sensor = plan.resume(SensorSnapshot.fromBytes(saved));
            } catch (IllegalArgumentException e) {
                throw cannotResume(e.getMessage());
            }
            saved = NO_BYTES;
        }
        return sensor;
    }

    /** A restart would read the same bytes again, so the job must fail at once. */
    static SuppressRestartsException cannotResume(@Nullable String why) {
        return new SuppressRestartsException(
                new IllegalArgumentException("this job cannot go on from the savepoint or checkpoint: " + why));
    }

    /** Drops a sensor that has overflowed, and so can neither go on nor be saved. */
    void stop() {
        sensor = null;
    }

    /** This and {@link #copy} change nothing, so a checkpoint's thread and the task's may call them at once. */
    byte[] toBytes() {
        return sensor == null ? saved : sensor.snapshot().toBytes();
    }

    SensorState copy() {
        SensorState copy = sensor == null ? new SensorState(saved) : new SensorState(sensor.copy());
        copy.latest = latest;
        copy.alarm = alarm;
        return copy;
    }
}
