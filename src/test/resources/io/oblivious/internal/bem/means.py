"""Writes means.csv: means of K0(kappa |x - y|) / 2 pi over two segments, by SciPy's nested adaptive quadrature.

A first segment of no length is a point. Run as: python3 means.py > means.csv
"""
import cmath
import math
import warnings

from scipy.integrate import quad
from scipy.special import kv

warnings.simplefilter("ignore")
SHAPES = {
    "the same": (0, 0.3, 0, 0.3),
    "in line": (0, 0.3, 0.3, 0.5),
    "right angle": (0.3j, 0, 0, 0.2),
    "needle": (0.3 + 0.003j, 0, 0, 0.25),
    "short neighbour": (0.001 + 0.001j, 0, 0, 0.3),
    "thin gap": (0, 0.3, 0.1 + 1e-5j, 0.45 + 1e-5j),
    "nearly a T": (0, 0.3, 0.1 + 1e-4j, 0.15 + 0.2j),
    "next but one": (0, 0.1, 0.2 + 0.01j, 0.3 + 0.03j),
    "far": (0, 0.1, 1.5 + 1j, 1.4 + 1.1j),
    "point on it": (0.1, 0.1, 0, 0.3),
    "point at its end": (0.3, 0.3, 0, 0.3),
    "point just off it": (0.1 + 1e-7j, 0.1 + 1e-7j, 0, 0.3),
    "point far off": (2 + 1j, 2 + 1j, 0, 0.3),
}


def mean(f, start, end, marks):
    feet = [((mark - start) / (end - start)).real for mark in marks]
    cuts = {foot + side * 10.0**-k for foot in feet for side in (-1, 0, 1) for k in (2, 4, 6)}
    cuts = [0] + sorted(cut for cut in cuts if 1e-9 < cut < 1 - 1e-9) + [1]
    return sum(
        quad(lambda u: f(start + u * (end - start)), a, b, complex_func=True, epsabs=1e-14, epsrel=1e-13)[0]
        for a, b in zip(cuts, cuts[1:])
    )


for name, (a, b, c, d) in SHAPES.items():
    for s, damping in ((0.001 + 0.002j, 0), (3 + 40j, 0), (-1.5 + 2j, 2)):
        kappa = cmath.sqrt(s) * cmath.sqrt(s + damping)

        def potential(x):
            return mean(lambda y: kv(0, kappa * max(abs(x - y), 1e-18)) / (2 * math.pi), c, d, [x])

        value = potential(a) if a == b else mean(potential, a, b, [c, d])
        parts = [repr(float(p)) for z in (a, b, c, d, s, value) for p in (z.real, z.imag)]
        print(name, *parts, damping, sep=",", flush=True)
