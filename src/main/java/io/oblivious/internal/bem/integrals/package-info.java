/** The integrals over elements, as polynomials in the distance. This is no API. */
@NullMarked
package io.oblivious.internal.bem.integrals;

import org.jspecify.annotations.NullMarked;
