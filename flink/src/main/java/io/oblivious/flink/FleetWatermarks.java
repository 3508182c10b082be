package io.oblivious.flink;

import io.oblivious.signal.Reading;
import java.time.Duration;
import org.apache.flink.api.common.eventtime.Watermark;
import org.apache.flink.api.common.eventtime.WatermarkGenerator;
import org.apache.flink.api.common.eventtime.WatermarkOutput;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.jspecify.annotations.Nullable;

/**
 * Timestamps and watermarks for sensors whose clocks may be wrong. Flink's own strategy follows the largest timestamp,
 * so one reading dated ten years ahead makes all the others late. This one believes that a time has come only if:
 *
 * <ul>
 *   <li>the machine's clock has reached it; and
 *   <li>two readings in a row have reached it, from different sensors. A sensor that is alone in its partition, or has
 *       sent the last 100 readings there, is its own witness.
 * </ul>
 *
 * <p>The first rule protects a live job from any number of wrong clocks. The second protects a replay of old readings
 * from one.
 */
public final class FleetWatermarks {
    private FleetWatermarks() {}

    /**
     * Makes the strategy. A reading's timestamp is its instant; a time that is a number counts as seconds since 1970,
     * unless {@link WatermarkStrategy#withTimestampAssigner} says otherwise.
     *
     * @param disorder how far a reading may come behind the others; each output is delayed by this much
     * @param idleness after how long without a reading, by the machine's clock, a partition stops holding up the others
     * @return the strategy, to give to the source
     * @throws IllegalArgumentException if the disorder is negative, or the idleness is not positive
     */
    public static WatermarkStrategy<Reading> of(Duration disorder, Duration idleness) {
        long allowed = Millis.of(disorder, "the disorder");
        return WatermarkStrategy.<Reading>forGenerator(context -> new Partition(allowed))
                .withTimestampAssigner((reading, previous) -> Millis.timeOf(reading))
                .withIdleness(idleness);
    }

    private static final class Partition implements WatermarkGenerator<Reading> {
        /** Longer than a logger's usual burst, yet a sensor that outlives its neighbours is soon believed. */
        private static final int LONGEST_DOUBT = 100;

        private final long disorder;
        private long believed = Millis.NONE;
        private long previous = Millis.NONE;
        private @Nullable String previousKey;

        /** For how many more readings in a row the previous sensor cannot be its own witness. */
        private int doubt;

        Partition(long disorder) {
            this.disorder = disorder;
        }

        @Override
        public void onEvent(Reading reading, long timestamp, WatermarkOutput output) {
            if (Millis.minus(timestamp, disorder) > System.currentTimeMillis()) {
                return;
            }
            boolean another = previousKey != null && !previousKey.equals(reading.key());
            doubt = another ? LONGEST_DOUBT : Math.max(0, doubt - 1);
            if (another || doubt == 0) {
                believed = Math.max(believed, Math.min(previous, timestamp));
            }
            previous = timestamp;
            previousKey = reading.key();
        }

        @Override
        public void onPeriodicEmit(WatermarkOutput output) {
            // A watermark promises that nothing comes at its own time either.
            long promised = Millis.minus(Math.min(believed, System.currentTimeMillis()), Millis.plus(disorder, 1));
            output.emitWatermark(new Watermark(promised));
        }
    }
}
