package experiments;

import java.awt.Color;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import org.knowm.xchart.BitmapEncoder;
import org.knowm.xchart.XYChart;
import org.knowm.xchart.XYChartBuilder;
import org.knowm.xchart.style.Styler;
import org.knowm.xchart.style.markers.SeriesMarkers;

/** Some curves, written as a table and as a plot. A NaN stays in the table and is left out of the plot. */
final class Figure {
    /** The colours of Okabe and Ito, which colour-blind readers can tell apart. */
    private static final Color[] COLOURS = IntStream.of(0x0072B2, 0xD55E00, 0x009E73, 0xCC79A7, 0xE69F00, 0x56B4E9, 0)
            .mapToObj(Color::new)
            .toArray(Color[]::new);

    private final XYChart chart;
    private final List<String> rows = new ArrayList<>();

    Figure(String title, String x, String y) {
        chart = new XYChartBuilder()
                .width(720)
                .height(380)
                .title(title)
                .xAxisTitle(x)
                .yAxisTitle(y)
                .build();
        chart.getStyler().setChartBackgroundColor(Color.WHITE);
        chart.getStyler().setLegendBorderColor(Color.WHITE);
        chart.getStyler().setLegendPosition(Styler.LegendPosition.OutsideE);
        chart.getStyler().setPlotGridLinesColor(new Color(0xE4E4E4));
        chart.getStyler().setSeriesColors(COLOURS);
        chart.getStyler().setMarkerSize(6);
        chart.getStyler().setXAxisMin(0.0);
        rows.add("curve," + x + "," + y);
    }

    Figure logX() {
        chart.getStyler().setXAxisLogarithmic(true).setXAxisMin(10.0);
        return this;
    }

    Figure logY() {
        chart.getStyler().setYAxisLogarithmic(true);
        return this;
    }

    Figure add(String name, double[] x, double[] y) {
        IntStream.range(0, x.length).forEach(i -> rows.add('"' + name + "\"," + x[i] + "," + y[i]));
        boolean log = chart.getStyler().isYAxisLogarithmic();
        int[] drawn = IntStream.range(0, x.length)
                .filter(i -> Double.isFinite(y[i]) && (!log || y[i] > 0))
                .toArray();
        if (drawn.length > 0) {
            var series = chart.addSeries(
                    name,
                    IntStream.of(drawn).mapToDouble(i -> x[i]).toArray(),
                    IntStream.of(drawn).mapToDouble(i -> y[i]).toArray());
            series.setMarker(x.length > 30 ? SeriesMarkers.NONE : SeriesMarkers.CIRCLE);
            series.setLineWidth(1.5f);
        }
        return this;
    }

    void write(Path folder, String name) throws IOException {
        Files.write(folder.resolve(name + ".csv"), rows);
        ImageIO.write(
                BitmapEncoder.getBufferedImage(chart),
                "png",
                folder.resolve(name + ".png").toFile());
    }
}
