package io.oblivious.signal;

import io.oblivious.method.Method;
import java.util.Arrays;
import java.util.Locale;

/** What a signal does between its readings. */
public enum Interpolation {
    /** A straight line from each reading to the next. */
    LINEAR,

    /** A reading holds until the next, as a valve's setting does. */
    HOLD,

    /** A reading holds over the interval that ends at it, as rainfall does. The first holds over one step. */
    HOLD_BACKWARD,

    /** Up to each reading, the cubic through it and the three before. The first four readings share one cubic. */
    CUBIC;

    /**
     * {@return the interpolation of a name}
     *
     * @param name {@code linear}, {@code hold}, {@code hold-backward} or {@code cubic}
     * @throws IllegalArgumentException for any other name
     */
    public static Interpolation named(String name) {
        return Arrays.stream(values())
                .filter(interpolation -> interpolation.toString().equalsIgnoreCase(name))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException(
                        "there is no interpolation \"" + name + "\"; use one of " + Arrays.toString(values())));
    }

    /** {@return the method that convolves such a signal exactly, when its readings are on the grid} */
    public Method exactMethod() {
        return switch (this) {
            case LINEAR -> Method.exactLinear();
            case HOLD, HOLD_BACKWARD -> Method.exactConstant();
            case CUBIC -> Method.exactCubic();
        };
    }

    /** {@return the name that {@link #named} takes} */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
