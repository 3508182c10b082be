/** Model files. This is the only package that needs the TOML library. No Java API. */
@NullMarked
package io.oblivious.internal.model.file;

import org.jspecify.annotations.NullMarked;
