package io.oblivious.signal;

import io.oblivious.ConvolutionPlan;
import io.oblivious.internal.signal.Builders;
import io.oblivious.internal.signal.Convolution;
import io.oblivious.internal.signal.Transfer;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A convolution's plan, and the way in which readings become its input. Immutable: any number of sensors and threads
 * may share it.
 *
 * <p>A signal is 0 before it starts, and the output at a time is what the signal up to then has caused. So the first
 * output is 0, unless the signal started earlier, or a linear or cubic one meets a finite K(∞), which acts at once.
 *
 * <p>Each sensor's grid starts at its first reading. By default the readings lie on it, but for rounding in their last
 * digit, and each gets one output with its own time. Absent readings are bridged by the interpolation.
 */
public final class SignalPlan {
    /** Leaves room for a cubic's overshoot and for a kernel's gain, so that one wild value overflows nothing. */
    static final double LARGEST_VALUE = 1e250;

    static {
        Builders.install(Builder::new);
    }

    final Transfer transfer;
    final Settings settings;
    final Grid.Spacing spacing;
    final Projection projection;
    final boolean skipsMissing;
    final long maxGap;
    final long horizon;

    /** The first output for each unit of the first value. A held reading acts only after its own time. */
    final double instantGain;

    private SignalPlan(Builder builder, Settings settings) {
        this.settings = settings;
        transfer = builder.transfer;
        spacing = Grid.Spacing.of(settings.step(), settings.unit());
        projection = new Projection(transfer.stageTimes(), settings.resamples());
        skipsMissing = builder.skipsMissing;
        // No horizon is longer, and positions within it cannot overflow.
        maxGap = Math.min(builder.maxGap, 1L << 53);
        horizon = transfer.horizon();
        instantGain = switch (settings.interpolation()) {
            case LINEAR, CUBIC -> transfer.instantGain();
            case HOLD, HOLD_BACKWARD -> 0;
        };
    }

    /**
     * Starts a plan.
     *
     * @param plan the convolution; build it with the interpolation's {@linkplain Interpolation#exactMethod() exact
     *     method}, as a Runge-Kutta method is some percent off just after each jump or kink
     * @param interpolation the signal between readings
     * @return a builder with the defaults
     */
    public static Builder builder(ConvolutionPlan plan, Interpolation interpolation) {
        return new Builder(new Convolution(plan), interpolation);
    }

    /**
     * {@return a sensor that has had no reading}
     *
     * @param key what its outputs and snapshots carry; it may be empty
     */
    public Sensor newSensor(String key) {
        return new Sensor(this, key, new Timeline(this));
    }

    /**
     * Goes on from a snapshot. {@linkplain Sensor#poll Poll} the sensor first, as it may have been saved with outputs
     * still to give.
     *
     * @param snapshot a sensor's state
     * @return that sensor
     * @throws IllegalArgumentException if the snapshot is damaged, or was saved with another convolution or other
     *     settings; only {@link Builder#skipMissing} and {@link Builder#maxGap} may differ
     */
    public Sensor resume(SensorSnapshot snapshot) {
        snapshot.settings.difference(settings).ifPresent(difference -> {
            throw new IllegalArgumentException("the snapshot was saved with " + difference
                    + "; resume it with the settings that it was saved with, or start afresh");
        });
        return snapshot.open(buffer -> Sensor.read(buffer, this, snapshot.key(), snapshot.columns()));
    }

    /** A plan's settings. Nothing is checked before {@link #build()}. */
    public static final class Builder {
        private final Transfer transfer;
        private final Interpolation interpolation;
        private ChronoUnit unit = ChronoUnit.SECONDS;
        private double baseline;
        private boolean baselineIsFirst;
        private @Nullable Stamp start;
        private boolean resamples;
        private boolean skipsMissing;
        private long maxGap = 100_000_000;

        Builder(Transfer transfer, Interpolation interpolation) {
            this.transfer = transfer;
            this.interpolation = Objects.requireNonNull(interpolation, "interpolation");
        }

        /**
         * Sets the kernel's unit of time, for readings with an {@link Instant}. Numbers are taken as they are.
         *
         * @param unit seconds by default; it stands for its fixed {@linkplain ChronoUnit#getDuration() duration}
         * @return this builder
         */
        public Builder timeUnit(ChronoUnit unit) {
            this.unit = Objects.requireNonNull(unit, "unit");
            return this;
        }

        /**
         * Subtracts a number from every value.
         *
         * @param baseline 0 by default
         * @return this builder
         */
        public Builder baseline(double baseline) {
            this.baseline = baseline;
            this.baselineIsFirst = false;
            return this;
        }

        /**
         * Subtracts from each column of each sensor its own first value, as for a system that was at rest until then.
         *
         * @return this builder
         */
        public Builder baselineFirst() {
            this.baseline = 0;
            this.baselineIsFirst = true;
            return this;
        }

        /**
         * Gives each signal its first value from an earlier time on. Outputs still begin at the first reading. If that
         * is no whole number of steps later, the step in which the signal starts is treated as by {@link #resample}.
         *
         * @param time in the kernel's unit, for readings whose times are numbers
         * @return this builder
         */
        public Builder start(double time) {
            this.start = new Stamp.Plain(time + 0.0);
            return this;
        }

        /**
         * Does as {@link #start(double)}, for readings whose times are instants.
         *
         * @param time when the signals started
         * @return this builder
         */
        public Builder start(Instant time) {
            this.start = new Stamp.Dated(Objects.requireNonNull(time, "time"));
            return this;
        }

        /**
         * Lets readings come at any time, and gives an output at each grid point that they have reached. On each step
         * the signal is replaced by the method's polynomial with the same integral, and as many of the same higher
         * moments as the method has further stages.
         *
         * @return this builder
         */
        public Builder resample() {
            this.resamples = true;
            return this;
        }

        /**
         * Treats a NaN or an infinity as a reading that is absent from its column. By default it is refused.
         *
         * @return this builder
         */
        public Builder skipMissing() {
            this.skipsMissing = true;
            return this;
        }

        /**
         * Limits the steps between two readings, and from the start to the first, so that a wrong time is refused
         * instead of being stepped towards for hours.
         *
         * @param steps 10^8 by default
         * @return this builder
         */
        public Builder maxGap(long steps) {
            this.maxGap = steps;
            return this;
        }

        /**
         * Builds the plan.
         *
         * @return the plan
         * @throws IllegalArgumentException if the baseline, the start or the longest gap is out of range
         */
        public SignalPlan build() {
            if (!(Math.abs(baseline) <= LARGEST_VALUE)) {
                throw new IllegalArgumentException(
                        "the baseline is " + baseline + "; it must be a number of size " + LARGEST_VALUE + " at most");
            }
            if (start != null && !Double.isFinite(start.number())) {
                throw new IllegalArgumentException("the start is " + start + "; it must be a finite time");
            }
            if (maxGap < 1) {
                throw new IllegalArgumentException("the longest gap is " + maxGap + " steps; it must be 1 or more");
            }
            double level = baselineIsFirst ? Double.NaN : baseline + 0.0;
            return new SignalPlan(
                    this, new Settings(transfer.step(), interpolation, resamples, unit.getDuration(), level, start));
        }
    }
}
