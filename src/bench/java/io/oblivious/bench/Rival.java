package io.oblivious.bench;

/** One stream's convolution with s^−½ at a step of 1. */
interface Rival {
    /** Takes {@code output.length} steps, with their stages side by side in the input. */
    void process(double[] input, double[] output);

    /** The bytes that the stream holds, without the tables that streams could share. */
    long stateBytes();
}
