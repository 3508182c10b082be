package io.oblivious.cli.convolve;

import io.oblivious.cli.console.Console;
import io.oblivious.cli.console.Failure;
import io.oblivious.cli.state.Journal;
import io.oblivious.cli.table.Readings;
import io.oblivious.cli.table.cells.TimeStyle;
import io.oblivious.cli.table.writing.TableWriter;
import io.oblivious.signal.BadReadingException;
import io.oblivious.signal.BadReadingException.Reason;
import io.oblivious.signal.Reading;
import io.oblivious.signal.Sensor;
import io.oblivious.signal.SensorSnapshot;
import io.oblivious.signal.SignalPlan;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A run's sensors by key. It writes their outputs as rows, and words their refusals in terms of lines and options. */
final class Sensors {
    private final SignalPlan plan;
    private final long maxKeys;
    private final Readings readings;
    private final Journal journal;
    private final @Nullable Drawing drawing;
    private final Console console;
    private final boolean hasKey;
    private final TimeStyle style;
    private final String unit;
    private final TableWriter table;
    private final Map<String, Keyed> byKey = new LinkedHashMap<>();

    /** Each key's latest reading, for as long as the state covers its readings. */
    private final Map<String, Reading> lastSkipped = new HashMap<>();

    private long absentBefore;
    private long skipped;
    private long accepted;
    private long written;
    private boolean warnsOfJump;

    @SuppressWarnings("ArrayRecordComponent") // It is never compared.
    private record Keyed(Sensor sensor, byte[] cell) implements Supplier<byte[]> {
        Keyed(Sensor sensor) {
            this(sensor, TableWriter.cell(sensor.key()));
        }

        @Override
        public byte[] get() {
            return sensor.snapshot().toBytes();
        }
    }

    /** Resumes the journal's sensors, and begins its table. */
    Sensors(
            SignalPlan plan,
            SignalCommand command,
            Readings readings,
            Journal journal,
            @Nullable Drawing drawing,
            Console console) {
        this.plan = plan;
        this.readings = readings;
        this.journal = journal;
        this.drawing = drawing;
        this.console = console;
        maxKeys = command.signal.maxKeys;
        warnsOfJump = command.startsWithJump();
        hasKey = command.table.hasKey();
        style = style(command, readings.timeStyle());
        unit = style == TimeStyle.NUMBER
                ? "the times' unit"
                : command.table.timeUnit().name().toLowerCase(Locale.ROOT);
        journal.setLocalTimes(style == TimeStyle.LOCAL || style == TimeStyle.DATE);
        journal.restoreEach(saved -> {
            Sensor sensor = plan.resume(SensorSnapshot.fromBytes(saved));
            if (sensor.key().isEmpty() == hasKey) {
                throw journal.otherSettings(hasKey ? "no --key" : "--key");
            }
            byKey.put(sensor.key(), new Keyed(sensor));
            absentBefore += sensor.absentRows();
        });
        if (drawing != null) {
            drawing.begin(readings.header().get(0), readings.valueNames(), style != TimeStyle.NUMBER);
        }
        table = journal.begin(readings.header(), readings.identity(), byKey.values());
    }

    /** Dates alone cannot tell the points of a grid that has several in a day. */
    private static TimeStyle style(SignalCommand command, TimeStyle read) {
        Double step = command.plan.step;
        double days =
                step == null ? 1 : step * command.table.timeUnit().getDuration().toSeconds() / 86_400;
        return read == TimeStyle.DATE && days != Math.rint(days) ? TimeStyle.LOCAL : read;
    }

    /** Writes the outputs that a state was saved in the middle of. */
    void answerOwed() {
        byKey.values().forEach(keyed -> drain(keyed, readings.line()));
    }

    void answer(Reading reading, long line) {
        Keyed keyed = byKey.get(reading.key());
        if (keyed == null) {
            if (byKey.size() >= maxKeys) {
                throw tooManyKeys(reading, line, maxKeys);
            }
            keyed = new Keyed(plan.newSensor(reading.key()));
            accept(keyed.sensor, reading, line);
            byKey.put(reading.key(), keyed);
        } else if (keyed.sensor.covers(reading)) {
            skip(reading, line);
            return;
        } else {
            lastSkipped.remove(reading.key());
            accept(keyed.sensor, reading, line);
        }
        if (drawing != null) {
            drawing.input(reading);
        }
        journal.betweenRows();
        drain(keyed, line);
    }

    /** A row from a clock that was set back is new, however old it looks, so the order counts here too. */
    private void skip(Reading reading, long line) {
        Reading before = lastSkipped.put(reading.key(), reading);
        if (before != null && !isAfter(reading, before)) {
            throw refusal(reading, line, -1, "the time goes back or repeats", Reason.OUT_OF_ORDER);
        }
        skipped++;
    }

    private static boolean isAfter(Reading reading, Reading before) {
        return reading.hasInstant() ? reading.instant().isAfter(before.instant()) : reading.time() > before.time();
    }

    private Failure refusal(Reading reading, long line, int column, String problem, Reason reason) {
        String key = hasKey ? "for the key " + Failure.quote(reading.key()) + ", " : "";
        return Failure.atLine(line, key + readings.describe(column) + problem + "; " + cure(reason));
    }

    private void accept(Sensor sensor, Reading reading, long line) {
        try {
            sensor.accept(reading);
            accepted++;
        } catch (BadReadingException refusal) {
            throw refusal(reading, line, refusal.column(), problem(refusal), refusal.reason());
        }
        if (warnsOfJump && sensor.differentiatesJump()) {
            warnsOfJump = false;
            console.warn("line " + line + ": the signal jumps from 0 at its start, and the output holds a derivative "
                    + "of that jump; if it was at rest before, give --baseline first");
        }
    }

    /** The library takes every stamp for UTC, where the table's may be on a local clock. */
    private String problem(BadReadingException refusal) {
        return style == TimeStyle.UTC ? refusal.problem() : refusal.problem().replaceAll("(?<=\\d)Z", "");
    }

    private String cure(Reason reason) {
        return switch (reason) {
            case OUT_OF_ORDER ->
                "sort the rows by time, without repeats" + (hasKey ? "" : ", or tell sensors apart with --key")
                        + (style == TimeStyle.LOCAL ? "; if daylight saving ended here, give --zone" : "");
            case OFF_GRID -> "give --step, in " + unit + ", for outputs on a grid, from readings at any time";
            case GAP_TOO_LONG -> "mend the time, or raise --max-gap";
            case BEFORE_START -> "give a --start that is no later than the first reading";
            case PAST_HORIZON -> "raise --horizon, or take a longer --step";
            case BAD_TIME -> "check --time-unit and --time-format, and that any --state is of this table";
            case VALUE_TOO_LARGE -> "scale the values down, or empty this one and use --missing skip";
            case MISSING_VALUE -> "use --missing skip to bridge it";
            case WRONG_COLUMNS, TOO_MANY_KEYS -> "check --value and --key";
        };
    }

    static Failure tooManyKeys(Reading reading, long line, long maxKeys) {
        return Failure.atLine(
                line,
                "the key " + Failure.quote(reading.key()) + " is over the limit of " + Run.count(maxKeys, "key")
                        + "; check --key, or raise --max-keys");
    }

    private void drain(Keyed keyed, long line) {
        for (Reading output = poll(keyed.sensor, line); output != null; output = poll(keyed.sensor, line)) {
            if (style == TimeStyle.NUMBER) {
                table.number(output.time());
            } else {
                table.time(output.instant(), style);
            }
            if (hasKey) {
                table.text(keyed.cell);
            }
            for (int i = 0; i < output.columns(); i++) {
                table.number(output.value(i));
            }
            table.endRow();
            written++;
            if (drawing != null) {
                drawing.output(output);
            }
            journal.betweenRows();
        }
    }

    private @Nullable Reading poll(Sensor sensor, long line) {
        try {
            return sensor.poll();
        } catch (ArithmeticException overflow) {
            journal.abandonState();
            throw Failure.atLine(line, String.valueOf(overflow.getMessage()));
        }
    }

    /** Writes the outputs that were waiting for readings that will not come. */
    void finish() {
        for (Keyed keyed : byKey.values()) {
            keyed.sensor.finish();
            drain(keyed, readings.line());
        }
    }

    void report() {
        if (skipped > 0) {
            console.warn(Run.skipped(skipped, readings.hasTimes()));
        }
        boolean hasOnlyFirstRows = written == byKey.size() && accepted > written + readings.missingValues();
        if (hasOnlyFirstRows && !journal.keepsState()) {
            console.warn("the readings end within the first step; check --step, which is in " + unit);
        }
        long absent = -absentBefore;
        boolean isWaiting = false;
        for (Keyed keyed : byKey.values()) {
            absent += keyed.sensor.absentRows();
            isWaiting |= keyed.sensor.isWaiting();
        }
        if (absent > 0) {
            console.warn("the interpolation bridged " + Run.count(absent, "absent row")
                    + (readings.missingValues() > 0 ? ", counting those without any value" : ""));
        }
        if (readings.missingValues() > 0) {
            console.warn("skipped " + Run.count(readings.missingValues(), "missing value"));
        }
        if (isWaiting) {
            console.warn("the last outputs need later readings, so they wait in the state for the next run");
        }
    }
}
