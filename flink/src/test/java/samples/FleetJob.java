package samples;

import io.oblivious.flink.FleetWatermarks;
import io.oblivious.flink.Refusal;
import io.oblivious.flink.SignalFunction;
import io.oblivious.kernel.Kernels;
import io.oblivious.signal.Interpolation;
import io.oblivious.signal.Reading;
import io.oblivious.signal.SignalPlan;
import java.time.Duration;
import java.time.Instant;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.apache.flink.api.connector.source.Source;
import org.apache.flink.connector.datagen.source.DataGeneratorSource;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.datastream.SingleOutputStreamOperator;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;

/** Heat flux into three concrete walls, from synthetic surface temperatures. {@link LocalFleet} runs it locally. */
public final class FleetJob {
    private static final Instant START = Instant.parse("2025-01-01T00:00:00Z");

    private FleetJob() {}

    public static SignalPlan plan() {
        return SignalPlan.builder(Kernels.heatFlux(1800), Interpolation.LINEAR)
                .baselineFirst()
                .build();
    }

    public static SignalFunction function() {
        return SignalFunction.of(FleetJob::plan).timeToLive(Duration.ofDays(90)).maxAheadOfClock(Duration.ofHours(1));
    }

    /** Each wall warms by 0.01 K a minute. Each two minutes come in the wrong order, and one value is missing. */
    private static Reading temperature(long index) {
        long minute = (index / 3) ^ 1;
        double value = index == 13 ? Double.NaN : 20 + 0.01 * minute;
        return Reading.of("wall " + index % 3, START.plusSeconds(60 * minute), value);
    }

    static void run(StreamExecutionEnvironment env) throws Exception {
        Source<Reading, ?, ?> source =
                new DataGeneratorSource<>(FleetJob::temperature, 30, SignalFunction.READING_TYPE);

        Duration disorder = Duration.ofMinutes(2);
        Duration idleness = Duration.ofMinutes(5);
        WatermarkStrategy<Reading> watermarks = FleetWatermarks.of(disorder, idleness);
        SingleOutputStreamOperator<Reading> fluxes = env.fromSource(
                        source, watermarks, "temperatures", SignalFunction.READING_TYPE)
                .keyBy(Reading::key)
                .process(function())
                .uid("heat flux");
        DataStream<Refusal> refused = fluxes.getSideOutput(SignalFunction.REFUSED);

        fluxes.print("flux");
        refused.map(Refusal::message).print("refused");
        env.execute("heat flux");
    }

    /** For {@code flink run}. */
    public static void main(String[] args) throws Exception {
        run(StreamExecutionEnvironment.getExecutionEnvironment());
    }
}
