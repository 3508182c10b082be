package io.oblivious.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.oblivious.signal.Interpolation;
import io.oblivious.signal.Reading;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.List;
import java.util.function.DoubleSupplier;
import java.util.stream.Stream;
import org.hipparchus.complex.Complex;
import org.hipparchus.optim.OptimizationData;
import org.junit.jupiter.api.Test;
import org.reactivestreams.Publisher;
import reactor.core.publisher.Flux;

/** A user of the library's jar has only Reactor and Hipparchus beside it. */
class WithoutTomlTest {
    /** Fits 3 u to a few observations. */
    public static final class Program implements DoubleSupplier {
        @Override
        public double getAsDouble() {
            Model model = Model.builder()
                    .signal("u", Interpolation.HOLD)
                    .parameter("m", Guess.of(1))
                    .output("y", "m * u")
                    .build();
            return Fitter.of(model)
                    .signal("u", List.of(Reading.of(0, 1)))
                    .observed("y", List.of(Reading.of(1, 2), Reading.of(2, 4)))
                    .fit()
                    .value("m");
        }
    }

    @Test
    void onlyReadingAFileNeedsTheTomlLibraryAndSaysSo() throws Exception {
        URL[] path = Stream.of(
                        Model.class, Program.class, Flux.class, Publisher.class, Complex.class, OptimizationData.class)
                .map(type -> type.getProtectionDomain().getCodeSource().getLocation())
                .toArray(URL[]::new);
        try (URLClassLoader loader = new URLClassLoader(path, ClassLoader.getPlatformClassLoader())) {
            DoubleSupplier program = (DoubleSupplier)
                    loader.loadClass(Program.class.getName()).getConstructor().newInstance();
            assertThat(program.getAsDouble()).isCloseTo(3, within(1e-3));
            assertThatThrownBy(() -> loader.loadClass(Model.class.getName())
                            .getMethod("read", Path.class)
                            .invoke(null, Path.of("examples/cable/model.toml")))
                    .cause()
                    .isInstanceOf(IllegalStateException.class)
                    .hasMessageContaining("org.tomlj:tomlj");
        }
    }
}
