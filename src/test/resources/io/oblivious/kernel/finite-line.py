"""Writes finite-line.csv: python3 finite-line.py > finite-line.csv. Needs mpmath.

The mean over two lines is one integral over the difference of their heights, taken here by plain quadrature.
"""
from mpmath import exp, linspace, mp, mpc, mpf, pi, quad, sqrt

mp.dps = 20


def kernel(s, radius, length, depth):
    def f(u):
        d = sqrt(radius**2 + u**2)
        return exp(-sqrt(s) * (d - radius)) / d

    pieces = int(abs(sqrt(s)) * length / 4) + 2
    cuts = sorted({mpf(0), *linspace(0, length, min(pieces, 80)), *(length * mpf(2) ** -k for k in range(24))})
    own = 2 * quad(lambda u: (length - u) * f(u), cuts, method="gauss-legendre")
    mirror = quad(lambda u: u * (f(2 * depth + u) + f(2 * depth + 2 * length - u)), cuts, method="gauss-legendre")
    return (own - mirror) * exp(-sqrt(s) * radius) / (4 * pi * length)


print("radius,length,depth,re(s),im(s),re(K),im(K)")
for geometry in ((0.075, 150, 4), (0.075, 150, 0), (7.5, 20, 60)):
    for s in (1e-24, 1e-9j, 3e-4j, -1e-3 + 1e-5j, 0.02, 0.5j, -1 + 0.01j, 30 + 40j, 2e3j):
        value = complex(kernel(mpc(s), *map(mpf, geometry)))
        print(*geometry, s.real, s.imag, value.real, value.imag, sep=",")
