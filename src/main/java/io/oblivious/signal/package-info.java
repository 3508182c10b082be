/**
 * From timestamped readings to outputs, for one sensor or many. A {@link io.oblivious.signal.SignalPlan} says how
 * readings become a signal. {@link io.oblivious.signal.SignalOperator} runs it on a {@code Flux}, and
 * {@link io.oblivious.signal.Sensor} runs it without Reactor.
 */
@NullMarked
package io.oblivious.signal;

import org.jspecify.annotations.NullMarked;
