/** The engine without a grid: a kernel's modes, and the streams that move them. No Java API: it may change in any release. */
@NullMarked
package io.oblivious.internal.modes;

import org.jspecify.annotations.NullMarked;
