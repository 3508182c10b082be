package io.oblivious;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * One step's input: its values at the {@linkplain ConvolutionPlan#stageTimes() stage times} of that step. Immutable.
 */
public final class StageVector {
    final double[] values;

    private StageVector(double[] values) {
        this.values = values;
    }

    /**
     * Makes a stage vector. The operator checks the values, since it knows the step that an error should name.
     *
     * @param values one for each stage; they are copied, so the array may be used again
     * @return the stage vector
     */
    public static StageVector of(double... values) {
        return new StageVector(values.clone());
    }

    /** {@return the number of stages} */
    public int size() {
        return values.length;
    }

    /**
     * {@return the value at one stage}
     *
     * @param stage counted from 0
     */
    public double get(int stage) {
        return values[stage];
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof StageVector that && Arrays.equals(values, that.values);
    }

    @Override
    public int hashCode() {
        return Arrays.hashCode(values);
    }

    @Override
    public String toString() {
        return Arrays.toString(values);
    }
}
