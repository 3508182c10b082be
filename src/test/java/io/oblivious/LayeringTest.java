package io.oblivious;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.util.List;
import org.junit.jupiter.api.Test;

class LayeringTest {
    private static final JavaClasses PRODUCT = new ClassFileImporter().importPath("target/classes");

    /** From the top down. A package may use only those in later rows. */
    private static final List<List<String>> LAYERS = List.of(
            List.of(".cli.."),
            List.of(".bem..", ".internal.bem.."),
            List.of(".equation.."),
            List.of(".signal..", ".internal.signal.."),
            List.of(""),
            List.of(".internal.planning.."),
            List.of(".internal.engine.."),
            List.of(".internal.problem.."),
            List.of(".kernel..", ".method.."),
            List.of(".internal.expression..", ".internal.format..", ".internal.math..", ".internal.simd.."));

    private static String[] packages(int fromLayer, int toLayer) {
        return LAYERS.subList(fromLayer, toLayer).stream()
                .flatMap(List::stream)
                .map(name -> "io.oblivious" + name)
                .toArray(String[]::new);
    }

    @Test
    void everyPackageHasItsLayer() {
        classes().should().resideInAnyPackage(packages(0, LAYERS.size())).check(PRODUCT);
    }

    @Test
    void aPackageUsesOnlyThoseBelowIt() {
        for (int layer = 1; layer < LAYERS.size(); layer++) {
            noClasses()
                    .that()
                    .resideInAnyPackage(packages(layer, LAYERS.size()))
                    .should()
                    .dependOnClassesThat()
                    .resideInAnyPackage(packages(0, layer))
                    .check(PRODUCT);
        }
    }

    @Test
    void theEngineKnowsNothingOfReactorOrOfKernels() {
        noClasses()
                .that()
                .resideInAPackage("io.oblivious.internal.engine..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("reactor..", "org.reactivestreams..", "io.oblivious.kernel..", "org.hipparchus..")
                .check(PRODUCT);
    }

    @Test
    void theLibraryNeedsOnlyReactorHipparchusAndJSpecify() {
        classes()
                .that()
                .resideOutsideOfPackage("io.oblivious.cli..")
                .should()
                .onlyDependOnClassesThat()
                .resideInAnyPackage(
                        "",
                        "java..",
                        "jdk.incubator.vector",
                        "io.oblivious..",
                        "reactor..",
                        "org.reactivestreams..",
                        "org.hipparchus..",
                        "org.jspecify..")
                .check(PRODUCT);
    }
}
