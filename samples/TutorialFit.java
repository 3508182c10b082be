package samples;

import io.oblivious.model.Fit;
import io.oblivious.model.Fitter;
import io.oblivious.model.Guess;
import io.oblivious.model.Model;
import io.oblivious.model.ModelInput;
import io.oblivious.model.ModelOutput;
import io.oblivious.model.ModelRun;
import io.oblivious.signal.Interpolation;
import io.oblivious.signal.Reading;
import java.util.List;

/** Finds an aquifer's properties from a synthetic pumping test, and forecasts what a second spell of pumping does. */
public final class TutorialFit {
    public static void main(String[] arguments) {
        List<Reading> pump = List.of(Reading.of(0, 800), Reading.of(2, 0));
        List<Reading> measured = List.of(
                Reading.of(0.003, 0.117),
                Reading.of(0.01, 0.252),
                Reading.of(0.1, 0.565),
                Reading.of(1, 0.876),
                Reading.of(2, 0.977),
                Reading.of(2.1, 0.417),
                Reading.of(3, 0.154));

        Model model = Model.builder()
                .signal("pump", Interpolation.HOLD)
                .parameter("T", Guess.of(100).min(0))
                .parameter("S", Guess.of(0.01).min(0))
                .output("drawdown", "theis(30, T, S) * pump")
                .build();
        Fit fit = Fitter.of(model)
                .signal("pump", pump)
                .observed("drawdown", measured)
                .fit();
        System.out.println(fit);

        ModelRun run = fit.model().newRun("well 1");
        for (Reading reading : pump) {
            run.accept(new ModelInput("pump", reading));
            print("live", run.poll());
        }

        List<ModelInput> plan =
                List.of(new ModelInput("pump", Reading.of(5, 1200)), new ModelInput("pump", Reading.of(35, 0)));
        run.forecast(plan).forEach(output -> print("forecast", output));
    }

    private static void print(String kind, ModelOutput output) {
        System.out.printf("%s, day %.0f: %.3f m%n", kind, output.reading().time(), output.value("drawdown"));
    }
}
