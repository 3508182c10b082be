package io.oblivious.bem;

import io.oblivious.internal.bem.Marching;
import java.util.Arrays;

/** The solution of a scattering problem at the end of one step. Immutable. */
public final class Wave {
    private final long index;
    private final double time;
    private final int elements;
    private final double[] densities;
    private final double[] field;

    Wave(Marching.Solution solution) {
        this.index = solution.index();
        this.time = solution.time();
        this.elements = solution.elements();
        this.densities = solution.densities();
        this.field = solution.field();
    }

    /** {@return the number of the step, counted from 0} */
    public long index() {
        return index;
    }

    /** {@return the time (index + 1) h} */
    public double time() {
        return time;
    }

    /** {@return the field u at each probe, in the order in which they were given} */
    public double[] field() {
        return field.clone();
    }

    /** {@return the density φ on each of the {@linkplain ScatteringPlan#elements() elements} or {@linkplain Surface#facets() facets}} */
    public double[] density() {
        return Arrays.copyOfRange(densities, densities.length - elements, densities.length);
    }

    /** {@return the densities at each of the method's stage times, one stage after another; the last is the density} */
    public double[] stageDensities() {
        return densities.clone();
    }

    @Override
    public String toString() {
        return "Wave[index " + index + ", time " + time + ", field " + Arrays.toString(field) + "]";
    }
}
