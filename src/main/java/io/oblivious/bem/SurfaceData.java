package io.oblivious.bem;

/**
 * The value g(t, x, y, z) that the field takes on a {@link Surface}. For a sound-soft obstacle it is minus the incident
 * wave. The field starts at rest, so g should rise smoothly from 0 at t = 0.
 */
@FunctionalInterface
public interface SurfaceData {
    /**
     * {@return the data, which must be finite}
     *
     * @param t the time, from 0
     * @param x the first coordinate of a point on a facet
     * @param y its second coordinate
     * @param z its third coordinate
     */
    double at(double t, double x, double y, double z);
}
