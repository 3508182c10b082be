/** Triangles in space, and their quadrature. This is no API. */
@NullMarked
package io.oblivious.internal.bem.space;

import org.jspecify.annotations.NullMarked;
