package io.oblivious.cli.table;

import org.jspecify.annotations.Nullable;

/** The rows of a table, from its first reading on. */
interface Rows {
    /** The next row, which is good until the next call, or null at the end. */
    @Nullable
    Row next();
}
