package samples;

import io.oblivious.ConvolutionPlan;
import io.oblivious.Convolver;
import io.oblivious.Snapshot;
import io.oblivious.kernel.Kernels;
import io.oblivious.method.Method;
import java.util.Arrays;

/** The half-integral of a constant, which is 2 sqrt(t / π): step by step, in bulk, and across a restart. */
public final class WithoutReactor {
    private WithoutReactor() {}

    /** The outputs after 1, 1,000 and 1,001 steps. */
    static double[] run() {
        ConvolutionPlan plan = ConvolutionPlan.builder(Kernels.fractionalIntegral(0.5), 1.0)
                .method(Method.exactConstant())
                .tolerance(1e-10)
                .build();

        Convolver convolver = plan.newConvolver();
        double first = convolver.next(1.0);

        double[] input = new double[999];
        Arrays.fill(input, 1.0);
        double[] output = new double[999];
        convolver.process(input, output);

        byte[] saved = convolver.snapshot().toBytes();
        Convolver resumed = plan.resume(Snapshot.fromBytes(saved));
        return new double[] {first, output[998], resumed.next(1.0)};
    }

    public static void main(String[] args) {
        System.out.println(Arrays.toString(run()));
    }
}
