package io.oblivious.bench;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

/** The time of one multiply-add of doubles, where the core does nothing else. Ten chains keep both of its pipes full. */
@State(Scope.Thread)
public class Peak {
    private static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED;
    private static final int COUNT = 800_000;

    public double factor = 0.5;

    @Benchmark
    @OperationsPerInvocation(COUNT)
    public double multiplyAdd() {
        DoubleVector x = DoubleVector.broadcast(SPECIES, factor);
        DoubleVector a = x.add(1), b = x.add(2), c = x.add(3), d = x.add(4), e = x.add(5);
        DoubleVector f = x.add(6), g = x.add(7), h = x.add(8), i = x.add(9), j = x.add(10);
        for (int done = 0; done < COUNT; done += 10 * SPECIES.length()) {
            a = a.fma(x, x);
            b = b.fma(x, x);
            c = c.fma(x, x);
            d = d.fma(x, x);
            e = e.fma(x, x);
            f = f.fma(x, x);
            g = g.fma(x, x);
            h = h.fma(x, x);
            i = i.fma(x, x);
            j = j.fma(x, x);
        }
        return a.add(b).add(c).add(d).add(e).add(f).add(g).add(h).add(i).add(j).reduceLanes(VectorOperators.ADD);
    }
}
