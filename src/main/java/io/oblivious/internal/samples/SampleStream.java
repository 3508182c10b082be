package io.oblivious.internal.samples;

import io.oblivious.ConvolutionPlan;
import io.oblivious.Convolver;
import io.oblivious.internal.interpolation.Sampler;
import io.oblivious.internal.interpolation.Shape;
import io.oblivious.internal.sensor.SystemTraits;
import io.oblivious.internal.simd.ArrayRoutines;

/**
 * One stream of even samples, and of an output at the time of each. A step of the convolution ends at a sample, so the
 * first sample ends none, unless it is held backward. Its output is then what acts at once.
 */
public final class SampleStream {
    /** A cubic's fourth sample is the last that any output waits for. */
    private static final int OPENING = 4;

    private final Convolver convolver;
    private final Sampler sampler;
    private final SystemTraits traits;
    private final Shape shape;
    private final boolean baselineIsFirst;
    private final Runnable onDerivativeOfJump;
    private final Runnable onOutlivingTable;
    private final double[] stages;

    /** The number of samples after which the stream is older than a measured response. */
    private long outlivesAfter;

    private long samples;
    private double baseline;

    /** The latest sample, less the baseline. */
    private double latest;

    private boolean firstOutputIsDue;
    private double[] bulkStages = {};

    /** The last two arguments are each run once, if their warning comes to apply. */
    public SampleStream(
            ConvolutionPlan plan,
            SystemTraits traits,
            Shape shape,
            boolean baselineIsFirst,
            Runnable onDerivativeOfJump,
            Runnable onOutlivingTable) {
        this.convolver = plan.newConvolver();
        this.sampler = new Sampler(plan.stageTimes(), shape);
        this.traits = traits;
        this.shape = shape;
        this.baselineIsFirst = baselineIsFirst;
        this.onDerivativeOfJump = onDerivativeOfJump;
        this.onOutlivingTable = onOutlivingTable;
        this.stages = new double[plan.stageTimes().length];
        this.outlivesAfter = (long) (traits.knownFor() / plan.step() + 1);
    }

    /** Takes a sample, once {@link #next} has given all that it can. */
    void add(double sample) {
        Sampler.check(sample, samples);
        if (samples == 0) {
            baseline = baselineIsFirst ? sample : 0;
            firstOutputIsDue = shape != Shape.HOLD_BACKWARD;
            if (sample != baseline && traits.differentiates()) {
                onDerivativeOfJump.run();
            }
        }
        if (shape != Shape.HOLD) {
            sampler.add(sample - baseline);
        } else if (samples > 0) {
            sampler.add(latest);
        }
        latest = sample - baseline;
        count(1);
    }

    private void count(int more) {
        samples += more;
        if (samples > outlivesAfter) {
            outlivesAfter = Long.MAX_VALUE;
            onOutlivingTable.run();
        }
    }

    /** The next output, or NaN if that takes another sample. */
    double next() {
        if (firstOutputIsDue) {
            firstOutputIsDue = false;
            // Adding 0 turns -0 into 0.
            return traits.jumpGain(shape) * latest + 0.0;
        }
        return sampler.next(stages, 0) ? convolver.next(stages) : Double.NaN;
    }

    /** No sample will follow. */
    void end() {
        sampler.end();
    }

    /** How many more samples must be taken singly, before each gives just its own output. */
    int opening() {
        return (int) Math.max(0, OPENING - samples);
    }

    /** After the {@link #opening}, takes the samples from {@code from} on, and gives their outputs. */
    double[] process(double[] input, int from) {
        int bad = ArrayRoutines.best().firstNonFinite(input);
        if (bad >= 0) {
            Sampler.check(input[bad], samples + bad - from);
        }
        double[] output = new double[input.length - from];
        if (output.length > 0) {
            convolver.process(stagesOf(input, from, output), output);
            latest = input[input.length - 1] - baseline;
            count(output.length);
        }
        return output;
    }

    /** The stage vectors side by side. With one stage, they are put where the outputs will be. */
    private double[] stagesOf(double[] input, int from, double[] output) {
        int length = output.length * stages.length;
        if (stages.length > 1 && bulkStages.length != length) {
            bulkStages = new double[length];
        }
        double[] into = stages.length == 1 ? output : bulkStages;
        double level = baseline;
        if (shape == Shape.HOLD) {
            into[0] = latest;
            for (int i = 1; i < length; i++) {
                into[i] = input[from + i - 1] - level;
            }
        } else {
            sampler.addAll(input, from, level, into);
        }
        return into;
    }
}
