/** Exact weights, contours and the self-check; builds the engine's tables. Time is counted in steps throughout, so the Laplace variable is z = h s. No Java API: it may change in any release. */
@NullMarked
package io.oblivious.internal.planning;

import org.jspecify.annotations.NullMarked;
