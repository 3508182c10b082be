/** What a signal's stage vectors are fed to. No Java API. */
@NullMarked
package io.oblivious.internal.signal;

import org.jspecify.annotations.NullMarked;
