package io.oblivious.internal.signal;

import io.oblivious.ConvolutionPlan;
import io.oblivious.Convolver;
import io.oblivious.Snapshot;
import io.oblivious.kernel.Kernel;
import java.util.stream.DoubleStream;
import org.hipparchus.complex.Complex;

/** The transfer that convolves with a plan's kernel. */
public final class Convolution implements Transfer {
    /** A change or a remainder below this fraction of the values that it comes from is rounding. */
    private static final double ROUNDING = 1e-9;

    private final ConvolutionPlan plan;
    private final double instantGain;
    private final boolean differentiates;

    /** The transfer of a plan. */
    public Convolution(ConvolutionPlan plan) {
        double gain = 0;
        boolean grows = false;
        for (Kernel.Term term : plan.kernel().terms()) {
            double limit = atInfinity(term.undelayed(), plan.step());
            if (Double.isInfinite(limit)) {
                grows = true;
            } else if (term.delay() == 0) {
                gain = limit;
            }
        }
        this.plan = plan;
        this.instantGain = gain;
        this.differentiates = grows;
    }

    /**
     * K(∞) along the real axis, from the largest points at which the kernel does not overflow. The far ones are asked
     * only about a limit that is finite and not 0, since a lambda may underflow there.
     */
    private static double atInfinity(Kernel kernel, double step) {
        for (double ratio = 1e16; ratio > 5; ratio = Math.sqrt(ratio)) {
            double[] near = values(kernel, step, ratio);
            double limit = limit(near);
            if (!Double.isNaN(limit)) {
                boolean creeps = Double.isFinite(limit) && limit != 0 && limit != near[2];
                double farLimit = creeps ? limit(values(kernel, step, 1e90)) : Double.NaN;
                return Double.isFinite(farLimit) ? farLimit : limit;
            }
        }
        return 0;
    }

    private static double[] values(Kernel kernel, double step, double ratio) {
        return DoubleStream.of(ratio, ratio * ratio, ratio * ratio * ratio)
                .map(s -> kernel.at(new Complex(s / step)).getReal())
                .toArray();
    }

    /**
     * At points in geometric progression a + b s^p is a geometric sequence, whose limit Aitken's formula gives even
     * for p near 0. It is NaN if a value is not finite.
     */
    private static double limit(double[] k) {
        if (!DoubleStream.of(k).allMatch(Double::isFinite)) {
            return Double.NaN;
        }
        double earlier = k[1] - k[0];
        double later = k[2] - k[1];
        if (Math.abs(later) <= ROUNDING * Math.abs(k[2])) {
            return k[2];
        }
        if (Math.abs(later) >= (1 - ROUNDING) * Math.abs(earlier)) {
            return Double.POSITIVE_INFINITY;
        }
        double limit = k[2] + later * (later / (earlier - later));
        return Math.abs(limit) <= ROUNDING * Math.abs(k[0]) ? 0 : limit;
    }

    @Override
    public double step() {
        return plan.step();
    }

    @Override
    public double[] stageTimes() {
        return plan.stageTimes();
    }

    @Override
    public long horizon() {
        return plan.horizon();
    }

    @Override
    public double instantGain() {
        return instantGain;
    }

    @Override
    public boolean differentiates() {
        return differentiates;
    }

    @Override
    public Stepper start() {
        return new Stream(plan.newConvolver());
    }

    @Override
    public Stepper resume(byte[] bytes) {
        return new Stream(plan.resume(Snapshot.fromBytes(bytes)));
    }

    private record Stream(Convolver convolver) implements Stepper {
        @Override
        public double next(double[] stages) {
            return convolver.next(stages);
        }

        @Override
        public long steps() {
            return convolver.steps();
        }

        @Override
        public Stepper copy() {
            return new Stream(convolver.copy());
        }

        @Override
        public byte[] toBytes() {
            return convolver.snapshot().toBytes();
        }
    }
}
