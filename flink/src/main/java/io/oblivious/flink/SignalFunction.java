package io.oblivious.flink;

import io.oblivious.signal.BadReadingException;
import io.oblivious.signal.Reading;
import io.oblivious.signal.Sensor;
import io.oblivious.signal.SignalPlan;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.api.common.functions.RuntimeContext;
import org.apache.flink.api.common.state.MapState;
import org.apache.flink.api.common.state.MapStateDescriptor;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.api.common.state.ValueStateDescriptor;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.api.java.typeutils.ResultTypeQueryable;
import org.apache.flink.metrics.Counter;
import org.apache.flink.streaming.api.functions.KeyedProcessFunction;
import org.apache.flink.util.Collector;
import org.apache.flink.util.OutputTag;
import org.apache.flink.util.function.SerializableSupplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * Turns readings into outputs in event time, with a {@link Sensor} for each key. Use it as
 * {@code readings.keyBy(Reading::key).process(SignalFunction.of(MyJob::plan))}.
 *
 * <p>Each reading needs a timestamp, in the order of the readings' own times. It waits until the watermark reaches
 * that, and the outputs that it then makes possible carry the same timestamp. A reading that comes later than the
 * watermark, or that its sensor refuses, goes to {@link #REFUSED}. At the end of a bounded input, every sensor gives the
 * outputs that were waiting for later readings.
 *
 * <p>It has the counters {@code lateReadings}, {@code badReadings} and {@code absentRows}.
 */
public final class SignalFunction extends KeyedProcessFunction<String, Reading, Reading>
        implements ResultTypeQueryable<Reading> {
    /** The type to give a stream of readings, for which Flink would otherwise fall back on Kryo. */
    public static final TypeInformation<Reading> READING_TYPE = new ReadingType();

    /** The side output for late and bad readings. */
    public static final OutputTag<Refusal> REFUSED = new OutputTag<>(
            "refused",
            Types.POJO(
                    Refusal.class, Map.of("reading", READING_TYPE, "reason", Types.STRING, "message", Types.STRING)));

    private static final long serialVersionUID = 1;

    /** The watermark at the end of the input. */
    private static final long END = Long.MAX_VALUE;

    /** Readings can be nearer than the millisecond of a timestamp, and instants nearer than a double resolves. */
    private static final Comparator<Reading> BY_TIME = Comparator.comparingDouble(Reading::time)
            .thenComparing(reading -> reading.hasInstant() ? reading.instant() : Instant.MIN);

    /** What builds the plan. */
    private final SerializableSupplier<SignalPlan> description;

    private transient @Nullable Task task;

    private SignalFunction(SerializableSupplier<SignalPlan> description) {
        this.description = description;
    }

    /**
     * Makes the function, and builds its plan once here, so that a mistake shows before the job is submitted.
     *
     * @param description builds the same plan each time; it is serialised, and called once when a task starts
     * @return the function
     * @throws IllegalArgumentException if the plan is refused
     */
    public static SignalFunction of(SerializableSupplier<SignalPlan> description) {
        Objects.requireNonNull(description.get(), "the description gave no plan");
        return new SignalFunction(description);
    }

    @Override
    public TypeInformation<Reading> getProducedType() {
        return READING_TYPE;
    }

    @Override
    public void open(OpenContext context) {
        task = new Task(description.get(), getRuntimeContext());
    }

    @Override
    public void processElement(Reading reading, Context context, Collector<Reading> outputs) throws Exception {
        Objects.requireNonNull(task).hold(reading, context);
    }

    @Override
    public void onTimer(long timestamp, OnTimerContext context, Collector<Reading> outputs) throws Exception {
        Objects.requireNonNull(task).release(timestamp, context, outputs);
    }

    /** What one parallel instance has while it runs. */
    private static final class Task {
        private final SignalPlan plan;
        private final ValueState<SensorState> sensors;
        private final MapState<Long, List<Reading>> waiting;
        private final Counter late;
        private final Counter bad;
        private final Counter absent;
        private boolean warned;

        Task(SignalPlan plan, RuntimeContext runtime) {
            this.plan = plan;
            // Savepoints know the states by these names.
            sensors = runtime.getState(new ValueStateDescriptor<>("sensor", new SensorSerializer(plan)));
            waiting = runtime.getMapState(new MapStateDescriptor<>("waiting", Types.LONG, Types.LIST(READING_TYPE)));
            late = runtime.getMetricGroup().counter("lateReadings");
            bad = runtime.getMetricGroup().counter("badReadings");
            absent = runtime.getMetricGroup().counter("absentRows");
        }

        void hold(Reading reading, Context context) throws Exception {
            Long timestamp = context.timestamp();
            if (timestamp == null || timestamp == Long.MIN_VALUE) {
                throw new IllegalStateException(
                        reading + " has no timestamp; give its source a WatermarkStrategy with a timestamp assigner");
            }
            long watermark = context.timerService().currentWatermark();
            if (timestamp <= watermark) {
                late.inc();
                String message = "sensor \"" + context.getCurrentKey() + "\": the timestamp " + timestamp
                        + " came after the watermark " + watermark + "; allow more disorder in the WatermarkStrategy";
                context.output(REFUSED, new Refusal(reading, Refusal.LATE, message));
                return;
            }
            List<Reading> readings = waiting.get(timestamp);
            if (readings == null) {
                readings = new ArrayList<>(1);
                context.timerService().registerEventTimeTimer(timestamp);
            }
            readings.add(reading);
            waiting.put(timestamp, readings);
        }

        void release(long timestamp, Context context, Collector<Reading> outputs) throws Exception {
            SensorState state = sensors.value();
            if (state == null) {
                state = new SensorState(plan.newSensor(context.getCurrentKey()));
            }
            Sensor sensor = state.sensor(plan);
            List<Reading> readings = waiting.get(timestamp);
            if (readings != null) {
                waiting.remove(timestamp);
                readings.sort(BY_TIME);
                boolean changed = false;
                for (Reading reading : readings) {
                    changed |= feed(sensor, reading, context, outputs);
                }
                // A key counts only once a reading of it was accepted, so that rubbish cannot fill the state.
                if (changed) {
                    sensors.update(state);
                }
            }
            if (sensor.isWaiting() && timestamp < END) {
                context.timerService().registerEventTimeTimer(END);
            } else if (sensor.isWaiting()) {
                // The last checkpoint is still to come, and a sensor that has finished cannot be saved.
                Sensor last = sensor.copy();
                last.finish();
                emit(last, outputs);
            }
        }

        /** Tells whether the reading was accepted. */
        private boolean feed(Sensor sensor, Reading reading, Context context, Collector<Reading> outputs) {
            long absentBefore = sensor.absentRows();
            try {
                sensor.accept(reading);
            } catch (BadReadingException e) {
                bad.inc();
                context.output(REFUSED, new Refusal(reading, e.reason().name(), String.valueOf(e.getMessage())));
                return false;
            }
            absent.inc(sensor.absentRows() - absentBefore);
            if (!warned && sensor.differentiatesJump()) {
                warned = true;
                LoggerFactory.getLogger(SignalFunction.class)
                        .warn("the kernel takes a derivative of the jump at {}; consider baselineFirst()", reading);
            }
            emit(sensor, outputs);
            return true;
        }

        private static void emit(Sensor sensor, Collector<Reading> outputs) {
            for (Reading output = sensor.poll(); output != null; output = sensor.poll()) {
                outputs.collect(output);
            }
        }
    }
}
