package io.oblivious.internal.bem.integrals;

/**
 * What a quadrature aims at.
 *
 * @param wavenumber the fastest oscillation in the distance that it has to follow
 * @param exponent its relative error is about exp(−exponent): 16 means 1e-7
 */
public record Precision(double wavenumber, int exponent) {}
