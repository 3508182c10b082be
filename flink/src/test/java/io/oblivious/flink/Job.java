package io.oblivious.flink;

import io.oblivious.signal.Reading;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.apache.flink.api.connector.source.util.ratelimit.RateLimiterStrategy;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.connector.datagen.source.DataGeneratorSource;
import org.apache.flink.streaming.api.datastream.SingleOutputStreamOperator;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.streaming.api.functions.ProcessFunction;
import org.apache.flink.util.Collector;

/** A job that reads a list, and notes what comes out. Its tasks run in this process, so one job runs at a time. */
final class Job {
    static final AtomicInteger READ = new AtomicInteger();
    static final Queue<Stamped> OUTPUTS = new ConcurrentLinkedQueue<>();
    static final Queue<Refusal> REFUSALS = new ConcurrentLinkedQueue<>();

    private static volatile List<Reading> input;

    /** An output, with its timestamp and the watermark that had come before it. */
    record Stamped(Reading output, long timestamp, long watermark) {}

    final StreamExecutionEnvironment env;
    final SingleOutputStreamOperator<Reading> outputs;

    Job(Configuration settings, List<Reading> readings, SignalFunction function) {
        this(settings, readings, function, Watermarks.allowing(0), RateLimiterStrategy.noOp());
    }

    Job(
            Configuration settings,
            List<Reading> readings,
            SignalFunction function,
            WatermarkStrategy<Reading> watermarks,
            RateLimiterStrategy<?> pace) {
        reset(readings);
        env = new StreamExecutionEnvironment(settings).setParallelism(1);
        DataGeneratorSource<Reading> source = new DataGeneratorSource<>(
                index -> {
                    READ.incrementAndGet();
                    return input.get(index.intValue());
                },
                readings.size(),
                pace,
                SignalFunction.READING_TYPE);
        outputs = env.fromSource(source, watermarks, "readings")
                .uid("readings")
                .keyBy(Reading::key)
                .process(function)
                .uid("convolution");
        outputs.process(new Note());
        outputs.getSideOutput(SignalFunction.REFUSED).filter(refusal -> !REFUSALS.add(refusal));
    }

    private static void reset(List<Reading> readings) {
        input = readings;
        READ.set(0);
        OUTPUTS.clear();
        REFUSALS.clear();
    }

    static List<Reading> outputsOf(String key) {
        return OUTPUTS.stream()
                .map(Stamped::output)
                .filter(output -> output.key().equals(key))
                .toList();
    }

    private static final class Note extends ProcessFunction<Reading, Boolean> {
        private static final long serialVersionUID = 1;

        @Override
        public void processElement(Reading output, Context context, Collector<Boolean> nothing) {
            OUTPUTS.add(new Stamped(
                    output, context.timestamp(), context.timerService().currentWatermark()));
        }
    }
}
