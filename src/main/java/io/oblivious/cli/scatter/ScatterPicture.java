package io.oblivious.cli.scatter;

import io.oblivious.bem.Element;
import io.oblivious.bem.Point;
import io.oblivious.bem.Wave;
import io.oblivious.cli.console.Failure;
import io.oblivious.cli.plot.Plot;
import io.oblivious.internal.bem.FieldMap;
import io.oblivious.internal.bem.Mesh;
import io.oblivious.internal.bem.Segment;
import io.oblivious.method.Method;
import java.awt.Color;
import java.awt.Font;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Line2D;
import java.awt.image.BufferedImage;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;

/** The picture of {@code scatter --plot}: the field in a square around the obstacles, at a few times. */
final class ScatterPicture {
    private static final int PIXELS = 280;
    private static final int LEFT = 56;
    private static final int TOP = 30;
    private static final int TILE_WIDTH = LEFT + PIXELS + 14;
    private static final int TILE_HEIGHT = TOP + PIXELS + 62;

    /** The square's side, in sides of the least square that holds the obstacles. */
    private static final double VIEW = 3;

    /** A field below this share of the data is not magnified further, or its rounding would look like a wave. */
    private static final double FAINTEST = 1e-5;

    private static final Color POSITIVE = new Color(0xB2182B);
    private static final Color NEGATIVE = new Color(0x2166AC);
    private static final Color OBSTACLE = new Color(0xB0B0B0);

    private final Path file;
    private final Mesh mesh;
    private final List<Point> probes;
    private final double step;
    private final long[] frames;
    private final double side;
    private final double left;
    private final double top;
    private final FieldMap map;

    ScatterPicture(
            Path file,
            List<Element> elements,
            List<Point> probes,
            double damping,
            Method method,
            double step,
            long[] frames) {
        this.file = file;
        this.mesh = new Mesh(elements.stream()
                .map(e -> new Segment(
                        e.start().x(), e.start().y(), e.end().x(), e.end().y()))
                .toList());
        this.probes = probes;
        this.step = step;
        this.frames = frames;
        DoubleSummaryStatistics xs =
                mesh.elements().stream().mapToDouble(Segment::x0).summaryStatistics();
        DoubleSummaryStatistics ys =
                mesh.elements().stream().mapToDouble(Segment::y0).summaryStatistics();
        this.side = VIEW * Math.max(xs.getMax() - xs.getMin(), ys.getMax() - ys.getMin());
        this.left = (xs.getMin() + xs.getMax() - side) / 2;
        this.top = (ys.getMin() + ys.getMax() + side) / 2;
        double reach = mesh.reach(left + side / 2, top - side / 2) + side / Math.sqrt(2);
        this.map = new FieldMap(mesh.elements(), damping, method, step, reach, frames);
    }

    void add(Wave wave) {
        map.add(wave.index(), wave.stageDensities());
    }

    /** For each pixel, the field in each frame; or nothing, inside an obstacle. */
    double[][] pixels() {
        FieldMap.Field field = Failure.ifRefused("cannot draw the field: ", map::field);
        double[][] values = new double[PIXELS * PIXELS][];
        Arrays.parallelSetAll(values, pixel -> {
            int row = pixel / PIXELS;
            double x = left + side * (pixel % PIXELS + 0.5) / PIXELS;
            double y = top - side * (row + 0.5) / PIXELS;
            return mesh.encloses(x, y) ? new double[0] : field.at(x, y);
        });
        return values;
    }

    /** Draws the frames. {@code peak} is the size of the data. */
    void save(double[][] values, double peak) {
        Plot.write(file, () -> {
            int across = frames.length == 4 ? 2 : Math.min(3, frames.length);
            int down = (frames.length + across - 1) / across;
            BufferedImage image =
                    new BufferedImage(across * TILE_WIDTH + 12, down * TILE_HEIGHT, BufferedImage.TYPE_INT_RGB);
            Graphics2D graphics = image.createGraphics();
            graphics.fillRect(0, 0, image.getWidth(), image.getHeight());
            graphics.setRenderingHint(RenderingHints.KEY_ANTIALIASING, RenderingHints.VALUE_ANTIALIAS_ON);
            graphics.setFont(new Font(Font.SANS_SERIF, Font.PLAIN, 12));
            for (int frame = 0; frame < frames.length; frame++) {
                Graphics2D tile = (Graphics2D) graphics.create();
                int row = frame / across;
                tile.translate(frame % across * TILE_WIDTH + LEFT, row * TILE_HEIGHT + TOP);
                draw(tile, values, frame, Math.max(FAINTEST * peak, Double.MIN_NORMAL));
                tile.dispose();
            }
            graphics.dispose();
            return image;
        });
    }

    private void draw(Graphics2D tile, double[][] values, int frame, double leastScale) {
        double scale = Arrays.stream(values)
                .filter(pixel -> pixel.length > 0)
                .mapToDouble(pixel -> Math.abs(pixel[frame]))
                .reduce(leastScale, Math::max);
        for (int pixel = 0; pixel < values.length; pixel++) {
            tile.setColor(values[pixel].length == 0 ? OBSTACLE : colour(values[pixel][frame] / scale));
            tile.fillRect(pixel % PIXELS, pixel / PIXELS, 1, 1);
        }
        for (int i = 0; i < PIXELS; i++) {
            tile.setColor(colour(2 * (i + 0.5) / PIXELS - 1));
            tile.fillRect(i, PIXELS + 24, 1, 10);
        }
        tile.setColor(Color.BLACK);
        tile.drawRect(0, 0, PIXELS, PIXELS);
        text(tile, "u at t = " + brief((double) (frames[frame] + 1) * step, 10), PIXELS / 2, 0.5, -9);
        for (int tick = 0; tick <= 2; tick++) {
            int at = tick * PIXELS / 2;
            text(tile, coordinate(left + side * tick / 2), at, tick / 2.0, PIXELS + 15);
            text(tile, coordinate(top - side * tick / 2), -5, 1, at + 10 - 5 * tick);
            text(tile, brief((tick - 1) * scale, 2), at, tick / 2.0, PIXELS + 48);
        }
        tile.clipRect(0, 0, PIXELS, PIXELS);
        for (Segment e : mesh.elements()) {
            tile.draw(new Line2D.Double(across(e.x0()), down(e.y0()), across(e.x1()), down(e.y1())));
        }
        probes.forEach(probe -> tile.draw(new Ellipse2D.Double(across(probe.x()) - 3, down(probe.y()) - 3, 6, 6)));
    }

    private double across(double x) {
        return (x - left) / side * PIXELS;
    }

    private double down(double y) {
        return (top - y) / side * PIXELS;
    }

    /** Rounded to about a pixel. */
    private String coordinate(double value) {
        double unit = Math.pow(10, Math.floor(Math.log10(side / 100)));
        return brief(Math.rint(value / unit) * unit, 10);
    }

    /** Writes a text, with this share of its width to the left of x. */
    private static void text(Graphics2D tile, String text, int x, double share, int y) {
        tile.drawString(text, x - (int) (share * tile.getFontMetrics().stringWidth(text)), y);
    }

    /** From blue at −1 through white to red at 1. */
    private static Color colour(double share) {
        float[] parts = (share < 0 ? NEGATIVE : POSITIVE).getRGBColorComponents(null);
        for (int i = 0; i < parts.length; i++) {
            parts[i] = (float) (1 + Math.min(1, Math.abs(share)) * (parts[i] - 1));
        }
        return new Color(parts[0], parts[1], parts[2]);
    }

    /** A number to so many digits, without zeros at its end. */
    static String brief(double value, int digits) {
        BigDecimal rounded = new BigDecimal(value, new MathContext(digits)).stripTrailingZeros();
        return Math.abs(value) >= 1 && Math.abs(value) < 1e12 ? rounded.toPlainString() : rounded.toString();
    }
}
