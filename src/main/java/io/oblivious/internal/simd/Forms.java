package io.oblivious.internal.simd;

/**
 * Chooses between two forms. The vector form is loaded by name, since it links only where its module is present.
 *
 * <p>A method with vector code must be over 325 bytes long, which is the most that the compiler inlines. Inlined into a
 * deep caller, such as a chain of operators, it may pass the compiler's limits. Its vectors then become objects on the
 * heap, and it runs several times slower.
 */
final class Forms {
    private Forms() {}

    /** What the static method {@code ifFaster} of a class in this package returns, or else the plain form. */
    static <T> T best(Class<T> type, String vectorClass, T plain) {
        if (ModuleLayer.boot().findModule("jdk.incubator.vector").isEmpty()) {
            return plain;
        }
        try {
            return type.cast(Class.forName(Forms.class.getPackageName() + "." + vectorClass)
                    .getDeclaredMethod("ifFaster")
                    .invoke(null));
        } catch (ReflectiveOperationException | LinkageError e) {
            // An incubating API may change in any JDK, and the plain form gives the same numbers.
            return plain;
        }
    }
}
