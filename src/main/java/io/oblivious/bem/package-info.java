/**
 * Scattering of damped and undamped waves in the plane, by Galerkin boundary elements in space and oblivious
 * convolution quadrature in time.
 */
@NullMarked
package io.oblivious.bem;

import org.jspecify.annotations.NullMarked;
