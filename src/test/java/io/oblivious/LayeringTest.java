package io.oblivious;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

class LayeringTest {
    private static final JavaClasses PRODUCT = new ClassFileImporter().importPath("target/classes");

    private static final int MOST_CLASSES = 16;

    /** Each package is a slice of its own, so a cycle between a package and its parent counts too. */
    @Test
    void noPackagesFormACycle() {
        slices().matching("io.(**)").should().beFreeOfCycles().check(PRODUCT);
    }

    @Test
    void noPackageIsAHeap() {
        Map<String, Long> sizes = PRODUCT.stream()
                .filter(type -> type.isTopLevelClass() && !type.getSimpleName().equals("package-info"))
                .collect(Collectors.groupingBy(JavaClass::getPackageName, Collectors.counting()));

        assertThat(sizes.entrySet()).isNotEmpty().noneMatch(size -> size.getValue() > MOST_CLASSES);
    }

    @Test
    void noNameMeansTwoThings() {
        assertThat(PRODUCT.stream().filter(JavaClass::isTopLevelClass).map(JavaClass::getSimpleName))
                .filteredOn(name -> !name.equals("package-info"))
                .doesNotHaveDuplicates();
    }

    @Test
    void theLibraryKnowsNothingOfTheCommand() {
        noClasses()
                .that()
                .resideOutsideOfPackage("io.oblivious.cli..")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("io.oblivious.cli..")
                .check(PRODUCT);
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
                        "org.jspecify..",
                        "org.tomlj..")
                .check(PRODUCT);
        // The TOML library is optional, and only a user who reads a model file needs it.
        noClasses()
                .that()
                .resideOutsideOfPackage("io.oblivious.internal.model.file")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("org.tomlj..")
                .check(PRODUCT);
    }
}
