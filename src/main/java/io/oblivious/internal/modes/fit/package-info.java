/** Turns one undelayed kernel into poles and weights, and checks them. No Java API: it may change in any release. */
@NullMarked
package io.oblivious.internal.modes.fit;

import org.jspecify.annotations.NullMarked;
