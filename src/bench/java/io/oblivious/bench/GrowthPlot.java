package io.oblivious.bench;

import java.io.IOException;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.knowm.xchart.BitmapEncoder;
import org.knowm.xchart.XYChart;
import org.knowm.xchart.XYChartBuilder;
import org.knowm.xchart.style.Styler;

/** Time and memory against the number of steps, side by side. */
final class GrowthPlot {
    private GrowthPlot() {}

    static void write(String file, List<Runs.Case> runs, Timings timings) throws IOException {
        XYChart time = chart("ns per step", runs, timings::perStep);
        XYChart memory = chart(
                "bytes per stream", runs, run -> (double) run.prepare().whole().stateBytes());
        time.getStyler().setLegendVisible(false);
        memory.getStyler().setLegendPosition(Styler.LegendPosition.InsideNW);
        // Room for the legend.
        memory.getStyler().setYAxisMax(1e10);
        BitmapEncoder.saveBitmap(List.of(time, memory), 1, 2, file, BitmapEncoder.BitmapFormat.PNG);
    }

    private static XYChart chart(String title, List<Runs.Case> runs, ToDoubleFunction<Runs.Case> measure) {
        XYChart chart = new XYChartBuilder()
                .width(560)
                .height(520)
                .title(title)
                .xAxisTitle("steps N")
                .build();
        chart.getStyler().setXAxisLogarithmic(true).setYAxisLogarithmic(true);
        chart.getStyler().setChartBackgroundColor(java.awt.Color.WHITE);
        for (Way way : Way.values()) {
            List<Runs.Case> own = runs.stream().filter(run -> run.way() == way).toList();
            chart.addSeries(
                    way.label.replace("`", "") + (own.get(0).stages() == 3 ? " (3 stages)" : ""),
                    own.stream().mapToDouble(Runs.Case::steps).toArray(),
                    own.stream().mapToDouble(measure).toArray());
        }
        return chart;
    }
}
