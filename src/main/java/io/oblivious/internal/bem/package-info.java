/** The geometry and the integrals of the boundary elements. This is no API. */
@NullMarked
package io.oblivious.internal.bem;

import org.jspecify.annotations.NullMarked;
