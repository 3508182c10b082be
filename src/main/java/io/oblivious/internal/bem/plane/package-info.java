/** Straight elements in the plane, and their quadrature. This is no API. */
@NullMarked
package io.oblivious.internal.bem.plane;

import org.jspecify.annotations.NullMarked;
