package io.oblivious.signal;

/** What a sensor does when a reading has the same stamp as the one before it. */
public enum Repeats {
    /** The reading is refused. */
    FAIL,

    /** The signal jumps there, from the one value to the other, and each reading is answered. */
    JUMP,

    /** The first reading of a stamp is kept, and the others are dropped. */
    FIRST,

    /** The last reading of a stamp is kept. So each output waits for a later stamp, or for the end. */
    LAST
}
