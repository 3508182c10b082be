/** The numbers and times in a table's cells. */
@NullMarked
package io.oblivious.cli.table.cells;

import org.jspecify.annotations.NullMarked;
