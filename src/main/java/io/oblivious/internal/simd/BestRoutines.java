package io.oblivious.internal.simd;

/** Chooses the form, once. The vector form is loaded by name, since it links only where its module is present. */
final class BestRoutines {
    static final ArrayRoutines INSTANCE = choose();

    private BestRoutines() {}

    private static ArrayRoutines choose() {
        if (ModuleLayer.boot().findModule("jdk.incubator.vector").isEmpty()) {
            return PlainRoutines.INSTANCE;
        }
        try {
            return (ArrayRoutines) Class.forName(BestRoutines.class.getPackageName() + ".VectorRoutines")
                    .getDeclaredMethod("ifFaster")
                    .invoke(null);
        } catch (ReflectiveOperationException | LinkageError e) {
            // An incubating API may change in any JDK, and the plain form gives the same numbers.
            return PlainRoutines.INSTANCE;
        }
    }
}
