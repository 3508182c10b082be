/** A model on readings as they come. No Java API. */
@NullMarked
package io.oblivious.internal.model.live;

import org.jspecify.annotations.NullMarked;
