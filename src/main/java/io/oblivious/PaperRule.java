package io.oblivious;

/**
 * The parameters of the contour rule of Banjai, López-Fernández and Schädle, for experts who repeat their experiments.
 * The rule takes n0 = ⌈d / (hγ)⌉, and for each level the hyperbola of their corollary on the optimal choice of
 * parameters. It needs more nodes than the default for the same error, and it breaks down where the delay is long beside
 * the first block.
 *
 * @param nodes L, from 2 to 500: the nodes are numbered −L to L, and by symmetry L + 1 of them are kept
 * @param base B, from 2 to 16: each level's blocks are this many times as long as those of the level below
 * @param angle α, between 0 and π/2
 * @param strip b, the half-width of the strip of analyticity, between 0 and the lesser of α and π/2 − α
 * @param gamma γ(ξ), over 0 and at most 1
 */
public record PaperRule(int nodes, int base, double angle, double strip, double gamma) {
    /**
     * Checks the ranges.
     *
     * @param nodes L
     * @param base B
     * @param angle α
     * @param strip b
     * @param gamma γ(ξ)
     * @throws IllegalArgumentException if a parameter is out of its range
     */
    public PaperRule {
        require(nodes >= 2 && nodes <= 500, "nodes (L)", nodes, "from 2 to 500");
        require(base >= 2 && base <= 16, "base (B)", base, "from 2 to 16");
        require(angle > 0 && angle < Math.PI / 2, "angle (alpha)", angle, "between 0 and pi/2");
        require(
                strip > 0 && strip < Math.min(angle, Math.PI / 2 - angle),
                "strip (b)",
                strip,
                "between 0 and the lesser of alpha and pi/2 - alpha");
        require(gamma > 0 && gamma <= 1, "gamma", gamma, "over 0 and at most 1");
    }

    private static void require(boolean holds, String name, Number value, String range) {
        if (!holds) {
            throw new IllegalArgumentException(
                    "the paper's rule has " + name + " = " + value + "; it must be " + range);
        }
    }
}
