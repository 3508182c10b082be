package samples;

import io.oblivious.bem.ScatteringRun;
import io.oblivious.bem.SpacePoint;
import io.oblivious.bem.Surface;
import io.oblivious.bem.SurfaceData;
import io.oblivious.bem.SurfaceScatteringPlan;
import java.io.PrintStream;
import java.util.List;
import java.util.Locale;

/** A pulse on a sphere in a damping medium, as it is heard one radius away; and the same run, saved and resumed. */
public final class ScatteringInSpace {
    private ScatteringInSpace() {}

    public static void main(String[] args) {
        run(System.out);
    }

    static void run(PrintStream out) {
        SurfaceScatteringPlan plan = SurfaceScatteringPlan.builder(Surface.sphere(80), 0.5) // the step
                .damping(0.5)
                .probes(List.of(new SpacePoint(2, 0, 0)))
                .build();
        SurfaceData pulse = (t, x, y, z) -> Math.pow(t, 4) * Math.exp(-2 * t);
        plan.scatter(pulse)
                .filter(wave -> wave.time() % 3 == 0)
                .take(4)
                .subscribe(wave -> out.printf(Locale.ROOT, "u(%.0f) = %.4f%n", wave.time(), wave.field()[0]));

        ScatteringRun run = plan.start(pulse);
        while (run.steps() < 23) {
            run.next();
        }
        byte[] saved = run.save();
        ScatteringRun later = plan.resume(pulse, saved);
        out.printf(Locale.ROOT, "resumed: u(12) = %.4f%n", later.next().field()[0]);
    }
}
