package io.oblivious;

/** An element of a stream {@linkplain ObliviousConvolutionOperator#withSnapshots with snapshots}. */
public sealed interface Event permits Output, Snapshot {}
