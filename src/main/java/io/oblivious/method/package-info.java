/** How time is discretised: Runge-Kutta tableaux, and the exact methods for piecewise polynomials. */
@NullMarked
package io.oblivious.method;

import org.jspecify.annotations.NullMarked;
