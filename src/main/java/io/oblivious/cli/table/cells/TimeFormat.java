package io.oblivious.cli.table.cells;

/** How a time column is to be read, where its text alone does not tell. */
public enum TimeFormat {
    AUTO(0),
    NUMBER(0),
    CALENDAR(0),
    DAY_FIRST(0),
    MONTH_FIRST(0),
    EPOCH(1_000_000_000),
    EPOCH_MS(1_000_000),
    EPOCH_US(1_000),
    EPOCH_NS(1),

    /** A spreadsheet's days since 30 December 1899. */
    EXCEL(86_400_000_000_000L);

    /** The nanoseconds in one unit, for a format that counts from a date, and else 0. */
    public final long unitNanos;

    TimeFormat(long unitNanos) {
        this.unitNanos = unitNanos;
    }
}
