package io.oblivious.bench;

import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** A whole run of a new stream, by each way. */
@State(Scope.Thread)
public class Runs {
    /** The way, the stages, and the steps as a power of two. {@link Report} sets them. */
    @Param("PROCESS 1 23")
    public String what;

    private Way.Run run;

    @Setup
    public void prepare() {
        run = Case.parse(what).prepare();
    }

    @Benchmark
    public Object whole() {
        return run.whole();
    }

    record Case(Way way, int stages, int power) {
        static Case parse(String text) {
            String[] words = text.split(" ", -1);
            return new Case(Way.valueOf(words[0]), Integer.parseInt(words[1]), Integer.parseInt(words[2]));
        }

        int steps() {
            return 1 << power;
        }

        Way.Run prepare() {
            return new Way.Run(way, new Problem(stages), steps());
        }

        @Override
        public String toString() {
            return way + " " + stages + " " + power;
        }
    }
}
