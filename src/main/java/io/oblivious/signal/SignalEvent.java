package io.oblivious.signal;

/** An element of a stream {@linkplain SignalOperator#withSnapshots with snapshots}: an output, or a sensor's state. */
public sealed interface SignalEvent permits Reading, SensorSnapshot {
    /** {@return the name of the sensor, which is empty if its readings were given none} */
    String key();
}
