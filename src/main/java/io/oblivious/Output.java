package io.oblivious;

/**
 * The convolution at the end of one step.
 *
 * @param index n, the number of the input that it answers, counted from 0
 * @param time (n + 1) h, the end of that step
 * @param value the paper's u_(n+1)
 */
public record Output(long index, double time, double value) implements Event {}
