package io.oblivious.internal.signal;

import io.oblivious.signal.Interpolation;
import io.oblivious.signal.SignalPlan;
import java.lang.invoke.MethodHandles;
import java.util.Objects;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** Lets other packages start a {@link SignalPlan} on a transfer of their own, without a public method for it. */
public final class Builders {
    private static volatile @Nullable BiFunction<Transfer, Interpolation, SignalPlan.Builder> constructor;

    private Builders() {}

    /** Called by {@link SignalPlan} as it is initialised. */
    public static void install(BiFunction<Transfer, Interpolation, SignalPlan.Builder> builder) {
        constructor = builder;
    }

    /** A builder with the defaults. */
    public static SignalPlan.Builder of(Transfer transfer, Interpolation interpolation) {
        try {
            MethodHandles.lookup().ensureInitialized(SignalPlan.class);
        } catch (IllegalAccessException e) {
            throw new IllegalStateException("SignalPlan is public, and so always accessible", e);
        }
        return Objects.requireNonNull(constructor).apply(transfer, interpolation);
    }
}
