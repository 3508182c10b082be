package io.oblivious.internal.planning;

import io.oblivious.internal.engine.Taps;

/**
 * One term's weights around its delay. Earlier ones vanish, and later ones come from contours.
 *
 * @param first the first lag
 * @param taps the weights
 * @param error an estimate of the sum of their errors
 */
record Front(int first, Taps taps, double error) {}
