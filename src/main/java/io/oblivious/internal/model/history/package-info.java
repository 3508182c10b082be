/** A model on whole records in memory: simulating and fitting. No Java API. */
@NullMarked
package io.oblivious.internal.model.history;

import org.jspecify.annotations.NullMarked;
