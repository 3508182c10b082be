package io.oblivious;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import io.oblivious.support.Streams;
import java.lang.management.ManagementFactory;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A step allocates nothing, unless it begins a new level. */
@Tag("allocation")
class AllocationTest {
    private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();

    /** Two blocks of level 2, so that {@code process} takes its path for batches too. */
    private static final int ROUND = 2048;

    /**
     * Until the JIT has compiled the vector form, its vectors are objects. So rounds go on until one allocates nothing,
     * and a step that did allocate would fail every one of them.
     */
    private static final int MOST_ROUNDS = 3000;

    @ParameterizedTest(name = "{0}, {1}")
    @CsvSource({"s^-0.5, exact-constant", "wave2d(1), radau-iia-3", "1/(s^2+1), exact-linear"})
    void aStepAllocatesNothing(String kernel, String method) {
        ConvolutionPlan plan = Streams.plan(kernel, 0.05, method);
        Convolver convolver = plan.newConvolver();
        double[] stages = Streams.random(1, plan.method().stages());
        double[] input = Streams.random(2, ROUND * stages.length);
        double[] output = new double[ROUND];
        long allocated = Long.MAX_VALUE;
        for (int round = 0; round < MOST_ROUNDS && allocated > 0; round++) {
            long before = THREADS.getCurrentThreadAllocatedBytes();
            for (int n = 0; n < ROUND; n++) {
                output[n] = convolver.next(stages);
            }
            convolver.process(input, output);
            allocated = THREADS.getCurrentThreadAllocatedBytes() - before;
        }
        assertThat(allocated).isZero();
    }

    @Test
    void aStepOfChannelsAllocatesNothing() {
        Channels channels = Streams.plan("s^-0.5", 0.05, "exact-linear").newChannels(3);
        double[] input = Streams.random(1, 6);
        double[] output = new double[3];
        long allocated = Long.MAX_VALUE;
        for (int round = 0; round < MOST_ROUNDS && allocated > 0; round++) {
            long before = THREADS.getCurrentThreadAllocatedBytes();
            for (int n = 0; n < 256; n++) {
                channels.next(input, output);
            }
            allocated = THREADS.getCurrentThreadAllocatedBytes() - before;
        }
        assertThat(allocated).isZero();
    }
}
