/** Convolution equations, linear and nonlinear, and kernels whose values are matrices. */
@NullMarked
package io.oblivious.equation;

import org.jspecify.annotations.NullMarked;
