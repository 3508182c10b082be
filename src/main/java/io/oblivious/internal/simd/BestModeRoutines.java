package io.oblivious.internal.simd;

/** Holds the form of the modes' routines, so that a program which uses one engine does not load the other's. */
final class BestModeRoutines {
    static final ModeRoutines INSTANCE = choose();

    private BestModeRoutines() {}

    private static ModeRoutines choose() {
        if (ModuleLayer.boot().findModule("jdk.incubator.vector").isEmpty()) {
            return PlainModeRoutines.INSTANCE;
        }
        try {
            return (ModeRoutines) Class.forName(BestModeRoutines.class.getPackageName() + ".VectorModeRoutines")
                    .getDeclaredMethod("ifFaster")
                    .invoke(null);
        } catch (ReflectiveOperationException | LinkageError e) {
            return PlainModeRoutines.INSTANCE;
        }
    }
}
