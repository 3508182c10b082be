package io.oblivious.model;

/** An element of a stream {@linkplain ModelOperator#withSnapshots with snapshots}: outputs, or a run's state. */
public sealed interface ModelEvent permits ModelOutput, ModelSnapshot {
    /** {@return the name of the run, which is empty if its readings were given none} */
    String key();
}
