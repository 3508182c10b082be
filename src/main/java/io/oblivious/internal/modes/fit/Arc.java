package io.oblivious.internal.modes.fit;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.hipparchus.complex.Complex;

/**
 * Redraws the arc of poles that AAA gives a steep kernel. Those poles are as few as can be, but they stand so far left
 * that the kernel is 1e8 there. So are their weights, which cancel. More poles, nearer to the axis, have smaller ones.
 *
 * @param nearer the factor on the real parts
 * @param denser the factor on the number of poles
 * @param longer the number of AAA's steps by which the arc goes on beyond its last pole
 */
record Arc(double nearer, double denser, double longer) {
    /** Found by trial on gamma shapes from 10 to 200: at 1e-9 the first serves most, and the second the rest. */
    static final List<Arc> CHOICES = List.of(new Arc(0.7, 1.8, 1.5), new Arc(0.55, 2.6, 3));

    /** New poles along the arc through some poles, which are on or above the real axis. */
    List<Complex> through(List<Complex> poles) {
        List<Complex> chain = chain(poles);
        // The arc is followed from where it crosses the real axis.
        double start = 0;
        if (chain.get(0).getImaginary() > 0) {
            chain.add(0, chain.get(0).conjugate());
            start = 0.5;
        }
        double length = chain.size() - 1 - start + longer;
        int count = (int) Math.ceil(length * denser + 0.5);
        List<Complex> redrawn = new ArrayList<>();
        for (int k = 0; k < count; k++) {
            double place = start + length * (k + 0.5) / (count - 0.5);
            int i = Math.min(chain.size() - 2, (int) place);
            Complex pole =
                    chain.get(i).multiply(i + 1 - place).add(chain.get(i + 1).multiply(place - i));
            double decay = Math.max(-nearer * pole.getReal(), 0.01 * pole.norm());
            redrawn.add(Poles.rounded(new Complex(-decay, Math.abs(pole.getImaginary()))));
        }
        return redrawn;
    }

    /** Starts from the pole that is nearest to the negative real axis, and always goes on to the closest. */
    private static List<Complex> chain(List<Complex> poles) {
        List<Complex> left = new ArrayList<>(poles);
        left.sort(Comparator.comparingDouble(pole -> pole.getImaginary() / pole.norm()));
        List<Complex> chain = new ArrayList<>();
        while (!left.isEmpty()) {
            Complex last = left.remove(0);
            chain.add(last);
            left.sort(Comparator.comparingDouble(pole -> pole.subtract(last).norm()));
        }
        return chain;
    }
}
