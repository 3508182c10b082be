/**
 * Solves nonlinear Volterra equations step by step. Start at {@link io.oblivious.internal.nonlinear.FixedSteps}.
 *
 * <p>A vector for one step holds the unknowns of its first stage, then those of the second, and so on.
 */
@NullMarked
package io.oblivious.internal.nonlinear;

import org.jspecify.annotations.NullMarked;
