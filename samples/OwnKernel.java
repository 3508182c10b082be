package samples;

import io.oblivious.ConvolutionPlan;
import io.oblivious.Convolver;
import io.oblivious.kernel.Kernel;
import io.oblivious.kernel.Kernels;
import io.oblivious.method.Method;

/** One kernel built in two ways: a slow relaxation and its echo, seen through a sensor that lags. */
public final class OwnKernel {
    private OwnKernel() {}

    /** Builds the kernel from a lambda and the catalogue. */
    public static Kernel fromLambda() {
        Kernel relaxation = s -> s.sqrt().add(1).reciprocal();
        Kernel echo = relaxation.scaled(0.5).delayed(2);
        Kernel sensor = Kernels.gammaResponse(1, 0.5, 1);
        return relaxation.plus(echo).times(sensor);
    }

    /** Builds the same kernel from text. */
    public static Kernel fromExpression() {
        return Kernels.parse("(1 + 0.5*exp(-2*s)) / (1 + sqrt(s)) * gamma_response(gain=1, shape=0.5, scale=1)");
    }

    /** The output at t = 10, when the input is 1 from t = 0 on. */
    public static double stepResponse(Kernel kernel) {
        Convolver convolver = ConvolutionPlan.builder(kernel, 0.01)
                .method(Method.exactConstant())
                .build()
                .newConvolver();
        double output = 0;
        for (int n = 0; n < 1000; n++) {
            output = convolver.next(1);
        }
        return output;
    }

    /** Prints both kernels and their step responses. */
    public static void main(String[] args) {
        for (Kernel kernel : new Kernel[] {fromLambda(), fromExpression()}) {
            System.out.println(kernel + "\n  step response at t = 10: " + stepResponse(kernel));
        }
    }
}
