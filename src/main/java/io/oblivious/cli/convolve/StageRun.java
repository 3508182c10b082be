package io.oblivious.cli.convolve;

import io.oblivious.Output;
import io.oblivious.StageVector;
import io.oblivious.cli.console.Console;
import io.oblivious.cli.console.Failure;
import io.oblivious.cli.state.Journal;
import io.oblivious.cli.table.Readings;
import io.oblivious.cli.table.writing.TableWriter;
import io.oblivious.method.Method;
import io.oblivious.signal.Reading;
import java.util.List;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;

/** A run over a table whose rows are stage vectors. Row n, from 0, is answered at time (n + 1) h. */
final class StageRun implements Run {
    private static final List<String> HEADER = List.of("time", "value");

    private final StageStream stream;
    private final Method method;
    private final double step;
    private final Readings rows;
    private final Journal journal;
    private final @Nullable Drawing drawing;
    private final Console console;
    private final double[] stages;
    private long skipped;

    StageRun(
            StageStream stream,
            Method method,
            double step,
            Readings rows,
            Journal journal,
            @Nullable Drawing drawing,
            Console console) {
        this.stream = stream;
        this.method = method;
        this.step = step;
        this.rows = rows;
        this.journal = journal;
        this.drawing = drawing;
        this.console = console;
        stages = new double[method.stages()];
    }

    @Override
    public void run() {
        if (drawing != null) {
            drawing.begin("time", List.of("value"), false);
        }
        try {
            if (journal.keepsState()) {
                runResumably();
            } else {
                runOperator();
            }
        } catch (IllegalStateException pastHorizon) {
            throw Failure.atLine(
                    rows.line(), "the row is past the plan's horizon; raise --horizon, or lengthen --step");
        } catch (ArithmeticException overflow) {
            journal.abandonState();
            throw Failure.atLine(rows.line(), String.valueOf(overflow.getMessage()));
        }
    }

    private void runOperator() {
        boolean hasRow = read();
        TableWriter table = journal.begin(HEADER, List.of(), List.of());
        Flux.<StageVector, Boolean>generate(() -> true, (isFirst, sink) -> {
                    if (isFirst ? hasRow : read()) {
                        sink.next(StageVector.of(stages));
                    } else {
                        sink.complete();
                    }
                    return false;
                })
                .transform(stream.operator())
                .doOnNext(output -> write(table, output))
                .blockLast();
    }

    private void runResumably() {
        StageStream.Resumable resumed = journal.resumes()
                ? journal.restoreFirst(stream.resumer()::resume)
                : stream.resumer().resume(null);
        boolean hasRow = read();
        TableWriter table = journal.begin(HEADER, List.of(), List.of(resumed.snapshot()));
        for (long index = 0; hasRow; index++, hasRow = read()) {
            if (index < resumed.steps()) {
                skipped++;
            } else {
                write(
                        table,
                        new Output(index, (index + 1) * step, resumed.next().applyAsDouble(stages)));
                journal.betweenRows();
            }
        }
    }

    private boolean read() {
        Reading row = rows.next();
        if (row == null) {
            return false;
        }
        if (row.columns() != stages.length) {
            throw Failure.atLine(
                    rows.line(),
                    "the row has " + Run.count(row.columns(), "value") + ", but " + method + " has "
                            + Run.count(stages.length, "stage")
                            + "; give another --method, or a --value for each stage");
        }
        for (int i = 0; i < stages.length; i++) {
            stages[i] = row.value(i);
        }
        return true;
    }

    private void write(TableWriter table, Output output) {
        table.number(output.time());
        table.number(output.value());
        table.endRow();
        if (drawing != null) {
            drawing.input(Reading.of(output.time(), stages[stages.length - 1]));
            drawing.output(Reading.of(output.time(), output.value()));
        }
    }

    @Override
    public void report() {
        if (skipped > 0) {
            console.warn(Run.skipped(skipped, false));
        }
    }
}
