package io.oblivious.bench;

import io.oblivious.ConvolutionPlan;
import io.oblivious.Convolver;
import java.util.function.Supplier;

/** The ways to get the same numbers. */
public enum Way {
    PROCESS("this library, `process`"),
    NEXT("this library, `next`"),
    EXPONENTIALS_IN_BULK("96 exponentials, in bulk"),
    EXPONENTIALS("96 exponentials, a step at a time"),
    OFFLINE_FFT("offline FFT"),
    PAPER("the paper's scheme"),
    DIRECT("direct sum");

    final String label;

    Way(String label) {
        this.label = label;
    }

    /** A way that is ready to run: its tables are built, and its input is at hand. */
    static final class Run {
        private final Supplier<Rival> streams;
        private final int steps;
        private final double[] input;
        final double[] output;

        Run(Way way, Problem problem, int steps) {
            this.streams = way.streams(problem, steps);
            this.steps = steps;
            this.output = new double[way == OFFLINE_FFT ? steps : Math.min(steps, Problem.CHUNK)];
            this.input = problem.input(output.length);
        }

        /** Takes a new stream through all of the steps. */
        Rival whole() {
            Rival stream = streams.get();
            for (int done = 0; done < steps; done += output.length) {
                stream.process(input, output);
            }
            return stream;
        }
    }

    private Supplier<Rival> streams(Problem problem, int steps) {
        return switch (this) {
            case PROCESS, NEXT -> {
                ConvolutionPlan plan = problem.plan();
                yield () -> new Ours(plan.newConvolver(), this, new double[problem.stages()]);
            }
            case EXPONENTIALS_IN_BULK -> Exponentials::new;
            case EXPONENTIALS -> Exponentials.OneByOne::new;
            case OFFLINE_FFT -> {
                Rival fft = new OfflineFft(problem.weights(steps));
                yield () -> fft;
            }
            case PAPER -> {
                PaperScheme.Tables tables = new PaperScheme.Tables(steps);
                yield () -> new PaperScheme(tables);
            }
            case DIRECT -> {
                double[] reversed = DirectSum.reversed(problem.weights(steps));
                yield () -> new DirectSum(reversed);
            }
        };
    }

    /** Feeds a convolver by {@link #PROCESS} or by {@link #NEXT}; {@code stage} is scratch for one step's input. */
    void feed(Convolver convolver, double[] stage, double[] input, double[] output) {
        if (this == PROCESS) {
            convolver.process(input, output);
        } else {
            Problem.oneByOne(convolver, stage, input, output);
        }
    }

    @SuppressWarnings("ArrayRecordComponent") // Scratch, and never compared.
    private record Ours(Convolver convolver, Way way, double[] stage) implements Rival {
        @Override
        public void process(double[] input, double[] output) {
            way.feed(convolver, stage, input, output);
        }

        @Override
        public long stateBytes() {
            return convolver.plan().stateBytes(convolver.steps());
        }
    }
}
