/**
 * Scattering of damped and undamped waves in two and three dimensions, by Galerkin boundary elements, and
 * oblivious convolution quadrature in time.
 */
@NullMarked
package io.oblivious.bem;

import org.jspecify.annotations.NullMarked;
