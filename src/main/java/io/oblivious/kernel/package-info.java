/** Transfer functions K(s): the catalogue, a user's own, their algebra and their expression language. */
@NullMarked
package io.oblivious.kernel;

import org.jspecify.annotations.NullMarked;
