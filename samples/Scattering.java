package samples;

import io.oblivious.bem.Boundary;
import io.oblivious.bem.Point;
import io.oblivious.bem.ScatteringPlan;
import io.oblivious.bem.Wave;
import java.util.List;
import reactor.core.publisher.Flux;

/** A pulse on the boundary of a disc in a damping medium, as it is heard one radius away. */
public final class Scattering {
    private Scattering() {}

    public static void main(String[] args) {
        waves().toIterable().forEach(wave -> System.out.println(wave.time() + "," + wave.field()[0]));
    }

    public static Flux<Wave> waves() {
        ScatteringPlan plan = ScatteringPlan.builder(Boundary.disc(), 100, 0.1) // elements, step
                .damping(0.5)
                .probes(List.of(new Point(2, 0)))
                .build();
        Flux<Wave> waves = plan.scatter((t, x, y) -> Math.pow(t, 4) * Math.exp(-2 * t));
        return waves.take(400);
    }
}
