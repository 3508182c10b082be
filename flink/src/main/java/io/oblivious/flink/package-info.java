/** Fleets of sensors on Apache Flink. Start with {@link io.oblivious.flink.SignalFunction}. */
@NullMarked
package io.oblivious.flink;

import org.jspecify.annotations.NullMarked;
