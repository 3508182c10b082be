/** The streaming operator, the plan that it runs, and the same engine without Reactor. */
@NullMarked
package io.oblivious;

import org.jspecify.annotations.NullMarked;
