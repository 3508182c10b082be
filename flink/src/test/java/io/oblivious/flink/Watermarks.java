package io.oblivious.flink;

import io.oblivious.signal.Reading;
import java.time.Duration;
import org.apache.flink.api.common.eventtime.BoundedOutOfOrdernessWatermarks;
import org.apache.flink.api.common.eventtime.WatermarkOutput;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;

/** Watermarks that follow each reading and not the clock, so that a run can be repeated. */
final class Watermarks extends BoundedOutOfOrdernessWatermarks<Reading> {
    private Watermarks(Duration disorder) {
        super(disorder);
    }

    static WatermarkStrategy<Reading> allowing(long seconds) {
        return WatermarkStrategy.<Reading>forGenerator(context -> new Watermarks(Duration.ofSeconds(seconds)))
                .withTimestampAssigner((reading, previous) -> (long) (1000 * reading.time()));
    }

    @Override
    public void onEvent(Reading reading, long timestamp, WatermarkOutput output) {
        super.onEvent(reading, timestamp, output);
        onPeriodicEmit(output);
    }
}
