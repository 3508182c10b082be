package io.oblivious.bem;

/**
 * The value g(t, x, y) that the field takes on the boundary. For a sound-soft obstacle it is minus the incident wave.
 * The field starts at rest, so g should rise smoothly from 0 at t = 0.
 */
@FunctionalInterface
public interface BoundaryData {
    /**
     * {@return the data, which must be finite}
     *
     * @param t the time, from 0
     * @param x the first coordinate of a point on an element
     * @param y its second coordinate
     */
    double at(double t, double x, double y);
}
