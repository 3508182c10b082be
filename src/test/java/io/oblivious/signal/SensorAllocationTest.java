package io.oblivious.signal;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import io.oblivious.kernel.Kernels;
import java.lang.management.ManagementFactory;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A reading allocates nothing but its output. */
class SensorAllocationTest {
    private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    private static final int ROUND = 1000;

    /**
     * Until the JIT has compiled the vector form, its vectors are objects. So rounds go on until one passes, and a
     * reading that did allocate would fail every one of them.
     */
    private static final int MOST_ROUNDS = 3000;

    /** The least that any object takes. */
    private static final int OBJECT_BYTES = 16;

    @Tag("allocation")
    @ParameterizedTest(name = "{0}, {1}")
    @CsvSource({"s^-0.5, LINEAR", "wave2d(5), HOLD", "s^0.5 + 1/(s^2+s+1), CUBIC"})
    void aReadingAllocatesOnlyItsOutput(String kernel, Interpolation interpolation) {
        Sensor sensor =
                SignalPlan.builder(Kernels.parse(kernel), interpolation).build().newSensor("");
        SplittableRandom random = new SplittableRandom(1);
        Reading[] readings = new Reading[ROUND];
        double time = 0;
        long excess = Long.MAX_VALUE;
        for (int round = 0; round < MOST_ROUNDS && excess > 0; round++) {
            double[] values = {random.nextDouble()};
            long start = THREADS.getCurrentThreadAllocatedBytes();
            for (int n = 0; n < ROUND; n++) {
                time += random.nextDouble(0.5, 1.5);
                values[0] = random.nextDouble();
                readings[n] = Reading.of(time, values);
            }
            long made = THREADS.getCurrentThreadAllocatedBytes();
            for (int n = 0; n < ROUND; n++) {
                sensor.accept(readings[n]);
                readings[n] = sensor.poll();
            }
            long answered = THREADS.getCurrentThreadAllocatedBytes();
            // An output has the objects of a reading, but for the stamp, which it shares.
            excess = (answered - made) - (made - start - (long) ROUND * OBJECT_BYTES);
        }
        assertThat(excess).isNotPositive();
        assertThat(readings).doesNotContainNull();
    }
}
