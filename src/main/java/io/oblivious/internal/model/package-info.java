/** What a model is, and how its signals become outputs at any time. No Java API. */
@NullMarked
package io.oblivious.internal.model;

import org.jspecify.annotations.NullMarked;
