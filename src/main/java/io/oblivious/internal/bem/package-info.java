/** Planning and marching a scattering problem, the same in the plane and in space. This is no API. */
@NullMarked
package io.oblivious.internal.bem;

import org.jspecify.annotations.NullMarked;
