"""Writes triangles.csv: the mean of exp(-s r) / (4 pi r) over pairs of triangles, by a method that the library does not use.

The kernel is 1/r + s^2 r / 2 + a smooth rest. The first two terms have closed forms over the inner triangle (Wilton and
others, IEEE Trans. Antennas Propag. 32, 1984), which SciPy integrates adaptively over the outer one. The rest is as rough
as r^3, and takes a plain Gauss rule. A "triangle" whose corners are the same is a point.
"""
from math import atan, log, pi, sqrt
import numpy as np
from scipy.integrate import quad_vec

T = [(0, 0, 0), (1, 0, 0), (0.4, 0.8, 0)]
NEEDLE = [(0, 0, 0), (1, 0, 0), (1, 1e-3, 0)]
CAP = [(0, 0, 0), (1, 0, 0), (0.3, 1e-4, 0)]
PAIRS = {
    "the same": (T, T),
    "an edge, flat": (T, [(1, 0, 0), (0, 0, 0), (0.7, -0.9, 0)]),
    "an edge, at a right angle": (T, [(1, 0, 0), (0, 0, 0), (0.5, 0, 0.7)]),
    "an edge, folded to half a degree": (T, [(1, 0, 0), (0, 0, 0), (0.8, 0.9, 0.008)]),
    "half an edge": (T, [(0.5, 0, 0), (1.5, 0, 0), (0.9, -0.6, 0.3)]),
    "a corner": (T, [(0, 0, 0), (-0.8, 0.3, 0.2), (-0.5, -0.7, -0.1)]),
    "nearly a corner": (T, [(-0.01, 0, 0), (-0.8, 0.3, 0.2), (-0.5, -0.7, -0.1)]),
    "a gap of 0.3": (T, [(0, 0.6, 0.3), (1, 0.5, 0.3), (0.5, -0.3, 0.35)]),
    "a gap of 0.01": (T, [(0, 0.6, 0.01), (1, 0.5, 0.01), (0.5, -0.3, 0.01)]),
    "a gap of 1e-5": (T, [(0, 0.6, 1e-5), (1, 0.5, 1e-5), (0.5, -0.3, 1e-5)]),
    "just far": (T, [(0, -0.55, 0), (1, -0.55, 0), (0.5, -1.3, 0)]),
    "far": (T, [(5, 1, 2), (5.5, 0.4, 2.3), (5.2, 1, 3)]),
    "a small one above": ([(0.4, 0.01, 0.002), (0.41, -0.01, 0.001), (0.42, 0, 0.01)], T),
    "a needle with itself": (NEEDLE, NEEDLE),
    "a cap with itself": (CAP, CAP),
    "needles with an edge": (NEEDLE, [(0, 0, 0), (1, 1e-3, 0), (0, 1e-3, 1e-4)]),
    "needles of a fan": (NEEDLE, [(0, 0, 0), (1, 0.02, 0), (1, 0.021, 0)]),
    "needles that cross": (NEEDLE, [(0.5, -0.5, 1e-3), (0.6, 0.5, 1e-3), (0.601, 0.5, 1e-3)]),
    "a cap beside a fat one": (CAP, [(1, 0, 0), (0, 0, 0), (0.7, -0.9, 0.1)]),
    "a point on it": ([(0.5, 0.2, 0)] * 3, T),
    "a point at a corner": ([(1, 0, 0)] * 3, T),
    "a point just off an edge": ([(0.5, -1e-7, 1e-7)] * 3, T),
    "a point right above an edge": ([(0.5, 1e-7, 0.3)] * 3, T),
    "a point beside a cap": ([(0.5, 0.2, 0.1)] * 3, CAP),
    "a point far away": ([(3, 2, 1)] * 3, T),
}


def potentials(triangle):
    """Gives the function of a point that returns the means of 1/r and of r over the triangle."""
    p = np.array(triangle, float)
    normal = np.cross(p[1] - p[0], p[2] - p[0])
    area = np.linalg.norm(normal) / 2
    normal /= 2 * area
    rows, offsets, lengths = [normal], [normal @ p[0]], []
    for i in range(3):
        lengths.append(float(np.linalg.norm(p[(i + 1) % 3] - p[i])))
        along = (p[(i + 1) % 3] - p[i]) / lengths[-1]
        for direction in along, np.cross(along, normal):
            rows.append(direction)
            offsets.append(direction @ p[i])
    rows, offsets = np.array(rows), np.array(offsets)

    def at(x):
        c = (offsets - rows @ x).tolist()
        z = abs(c[0])
        inverse = edges = 0
        for i in range(3):
            d = c[2 + 2 * i]
            square = d * d + z * z
            if abs(d) > 1e-18:
                for sign, l in (-1, c[1 + 2 * i]), (1, c[1 + 2 * i] + lengths[i]):
                    r = sqrt(square + l * l)
                    logarithm = log(r + l if l > 0 else square / (r - l))
                    inverse += sign * (d * logarithm - z * atan(d * l / (square + z * r)))
                    edges += sign * d * (l * r + square * logarithm) / 2
        return np.array([inverse, (z * z * inverse + edges) / 3]) / area

    return at


def gauss(triangle, n):
    a, b, c = np.array(triangle, float)
    x, w = np.polynomial.legendre.leggauss(n)
    u, v = [g.reshape(-1, 1) for g in np.meshgrid((x + 1) / 2, (x + 1) / 2)]
    return a + u * (b - a + v * (c - b)), np.outer(w, w).ravel() * u.ravel() / 2


print("# name, the corners of two triangles, s, the mean; written by triangles.py")
for name, (outer, inner) in PAIRS.items():
    a, b, c = np.array(outer, float)
    at = potentials(inner)
    is_point = outer[0] == outer[1]

    def integral(f, error):
        return quad_vec(f, 0, 1, epsrel=error, quadrature="gk15")[0]

    singular = at(a) if is_point else integral(
        lambda u: 2 * u * integral(lambda v: at(a + u * (b - a + v * (c - b))), 1e-9), 1e-8)
    (x, wx), (y, wy) = gauss(outer, 1 if is_point else 36), gauss(inner, 400 if is_point else 37)
    r = np.linalg.norm(x[:, None] - y[None], axis=2)
    for s in 1e-3 + 0j, 0.5 + 3j:
        rest = wx @ (np.expm1(-s * r) / r - s * s * r / 2) @ wy
        mean = (singular[0] + s * s * singular[1] / 2 + rest) / (4 * pi)
        print(f'"{name}"', *np.ravel([outer, inner]), s.real, s.imag, f"{mean.real:.11g}", f"{mean.imag:.11g}", sep=",", flush=True)
