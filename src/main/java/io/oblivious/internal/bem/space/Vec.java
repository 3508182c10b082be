package io.oblivious.internal.bem.space;

/** A point or a direction in space. */
public record Vec(double x, double y, double z) {
    /** The point with these three coordinates. */
    public static Vec of(double[] point) {
        return new Vec(point[0], point[1], point[2]);
    }

    public double[] toArray() {
        return new double[] {x, y, z};
    }

    public Vec plus(Vec other) {
        return new Vec(x + other.x, y + other.y, z + other.z);
    }

    public Vec minus(Vec other) {
        return new Vec(x - other.x, y - other.y, z - other.z);
    }

    public Vec times(double factor) {
        return new Vec(factor * x, factor * y, factor * z);
    }

    public double dot(Vec other) {
        return x * other.x + y * other.y + z * other.z;
    }

    public Vec cross(Vec other) {
        return new Vec(y * other.z - z * other.y, z * other.x - x * other.z, x * other.y - y * other.x);
    }

    public double norm() {
        return Math.sqrt(dot(this));
    }

    public double distance(Vec other) {
        return minus(other).norm();
    }

    /** This direction, with the length 1. */
    public Vec unit() {
        return times(1 / norm());
    }

    @Override
    public String toString() {
        return "(" + x + ", " + y + ", " + z + ")";
    }
}
