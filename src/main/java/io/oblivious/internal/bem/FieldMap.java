package io.oblivious.internal.bem;

import io.oblivious.ConvolutionPlan;
import io.oblivious.internal.bem.Panels.Moments;
import io.oblivious.internal.math.Chebyshev;
import io.oblivious.kernel.Kernels;
import io.oblivious.method.Method;
import java.util.Arrays;
import java.util.List;
import java.util.stream.LongStream;

/**
 * The field everywhere near the boundary at the ends of a few steps, for pictures: to about 1e-5 of its size.
 *
 * <p>A probe holds a row of weights for each lag, which is too much for a pixel. But what an element contributes at one
 * time depends only on the distance, so it is tabulated in that. And long after the front a weight is smooth in the lag,
 * so the old densities are gathered at a few lags as they come, and no history is kept.
 */
public final class FieldMap {
    private static final double TOLERANCE = 1e-7;
    private static final int RADIAL_TERMS = 8;

    /** The lags that stand for a doubling of the lag. The front is at most half as far back as its start. */
    private static final Chebyshev OCTAVE = new Chebyshev(12);

    private final List<Segment> elements;
    private final double damping;
    private final Method method;
    private final double step;
    private final double reach;
    private final long[] frames;

    /** Each lag below this stands for itself. */
    private final int recent;

    private final long[] lags;

    /** For each frame and each of the lags, the stage densities that are gathered there. */
    private final double[][][] gathered;

    /** The field at a point. Threads may share it. */
    public interface Field {
        /** A value for each frame. */
        double[] at(double x, double y);
    }

    /**
     * An empty map.
     *
     * @param reach no point of the map is farther than this from any point of the boundary
     * @param frames the steps at whose ends the field is wanted
     */
    public FieldMap(List<Segment> elements, double damping, Method method, double step, double reach, long... frames) {
        this.elements = elements;
        this.damping = damping;
        this.method = method;
        this.step = step;
        this.reach = reach;
        this.frames = frames.clone();
        long index = Arrays.stream(frames).max().orElseThrow();
        this.recent = (int) Math.min((double) index + 1, 128 + 2 * reach / step);
        LongStream.Builder all = LongStream.builder();
        LongStream.range(0, recent).forEach(all);
        for (long start = recent; start <= index; start *= 2) {
            for (int i = 0; i < OCTAVE.terms(); i++) {
                all.add(start + Math.round((double) start * OCTAVE.point(i)));
            }
        }
        this.lags = all.build().toArray();
        this.gathered = new double[frames.length][lags.length][method.stages() * elements.size()];
    }

    /** Takes the stage densities of a step. */
    public void add(long index, double[] densities) {
        for (int frame = 0; frame < frames.length; frame++) {
            spread(gathered[frame], frames[frame] - index, densities);
        }
    }

    private void spread(double[][] slots, long lag, double[] densities) {
        if (lag >= recent) {
            int first = recent + OCTAVE.terms() * (63 - Long.numberOfLeadingZeros(lag / recent));
            for (int i = first; i < first + OCTAVE.terms(); i++) {
                double lagrange = 1;
                for (int j = first; j < first + OCTAVE.terms(); j++) {
                    lagrange *= j == i ? 1 : (double) (lag - lags[j]) / (double) (lags[i] - lags[j]);
                }
                gather(slots[i], lagrange, densities);
            }
        } else if (lag >= 0) {
            gather(slots[(int) lag], 1, densities);
        }
    }

    private static void gather(double[] slot, double factor, double[] densities) {
        for (int i = 0; i < densities.length; i++) {
            slot[i] += factor * densities[i];
        }
    }

    /** The field, once the last frame's step has been added. */
    public Field field() {
        double shortest = elements.stream().mapToDouble(Segment::length).min().orElseThrow();
        Panels panels = new Panels(1e-6 * shortest, reach, 2 * step, RADIAL_TERMS);
        double[][] byRadius = new double[panels.size()][];
        Arrays.parallelSetAll(byRadius, i -> contributions(panels.radius(i)));
        double[][] byElement = new double[frames.length * elements.size()][];
        Arrays.setAll(
                byElement,
                j -> panels.fit(
                        Arrays.stream(byRadius).mapToDouble(row -> row[j]).toArray()));
        Distances distances = new Distances(0.25 / step);
        return (x, y) -> {
            double[] sums = new double[frames.length];
            for (int j = 0; j < elements.size(); j++) {
                Segment element = elements.get(j);
                Moments moments = panels.moments(element.nearest(x, y), element.farthest(x, y));
                distances.fromPoint(x, y, element, element.length(), moments);
                for (int frame = 0; frame < sums.length; frame++) {
                    sums[frame] += moments.of(byElement[frame * elements.size() + j]);
                }
            }
            return sums;
        };
    }

    /** For each frame and element, the field at this distance from a point source that has the element's density. */
    private double[] contributions(double distance) {
        ConvolutionPlan plan = ConvolutionPlan.builder(Kernels.wave2d(distance, damping, 1), step)
                .method(method)
                .tolerance(TOLERANCE)
                .horizon(Arrays.stream(lags).max().orElseThrow() + 1)
                .build();
        int size = elements.size();
        double[] sums = new double[frames.length * size];
        for (int slot = 0; slot < lags.length; slot++) {
            double[] weight = plan.weight(lags[slot]);
            for (int stage = 0; stage < weight.length; stage++) {
                for (int frame = 0; frame < frames.length; frame++) {
                    for (int j = 0; j < size; j++) {
                        sums[frame * size + j] += weight[stage] * gathered[frame][slot][stage * size + j];
                    }
                }
            }
        }
        return sums;
    }
}
