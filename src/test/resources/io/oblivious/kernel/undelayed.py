"""Writes undelayed.txt: python3 undelayed.py > undelayed.txt. Needs mpmath."""
from mpmath import besseli, besselk, cosh, coth, erfc, exp, log, mp, mpc, mpf, pi, sinh, sqrt, tanh

mp.dps = 100


def K0(z):
    return besselk(0, z)


def K1(z):
    return besselk(1, z)


def root(s, a):
    return sqrt(s) * sqrt(s + a)


CASES = [
    ("fractional_integral(0.3)", 0, lambda s: s**-0.3),
    ("fractional_derivative(1.7)", 0, lambda s: s**1.7),
    ("wave2d(1.5)", 1.5, lambda s: K0(1.5 * s) / (2 * pi)),
    ("wave2d(3, 0.7, 2)", 1.5, lambda s: K0(1.5 * root(s, 0.7)) / (2 * pi)),
    ("wave3d(2)", 2, lambda s: exp(-2 * s) / (8 * pi)),
    ("wave3d(3, 0.7, 2)", 1.5, lambda s: exp(-1.5 * root(s, 0.7)) / (12 * pi)),
    ("lossy_line(2, 3, 0.5, 0.1, 8)", 4, lambda s: exp(-2 * sqrt(3 + s / 2) * sqrt(0.1 + 8 * s))),
    ("lossy_line(2, 3, 0, 0.1, 8)", 0, lambda s: exp(-2 * sqrt(3) * sqrt(0.1 + 8 * s))),
    ("lossy_line(2, 3, 0.5, 0.1, 0)", 0, lambda s: exp(-2 * sqrt(3 + s / 2) * sqrt(0.1))),
    ("diffusion(0.2, 3)", 0, lambda s: exp(-0.2 * sqrt(s / 3))),
    ("heat_flux(1500)", 0, lambda s: 1500 * sqrt(s)),
    ("line_source(0.2, 2, 1e-6)", 0, lambda s: K0(0.2 * sqrt(s / 1e-6)) / (4 * pi)),
    ("cylinder_source(0.5, 2, 4)", 0, lambda s: K0(sqrt(s) / 4) / (pi * sqrt(s) * K1(sqrt(s) / 4))),
    ("theis(10, 500, 1e-4)", 0, lambda s: K0(10 * sqrt(s * 1e-4 / 500)) / (1000 * pi)),
    ("hantush(10, 500, 1e-4, 30)", 0, lambda s: K0(10 * sqrt(s * 1e-4 / 500 + mpf(1) / 15000)) / (1000 * pi)),
    ("gamma_response(-3, 1.4, 20)", 0, lambda s: -3 / (1 + 20 * s) ** 1.4),
    ("gamma_response(1, 2000, 0.001)", 0, lambda s: (1 + 0.001 * s) ** -2000),
    ("zarc(0.02, 5, 0.8)", 0, lambda s: 0.02 / (1 + (5 * s) ** 0.8)),
    ("K0(sqrt(s))/(sqrt(s)*K1(sqrt(s)))", 0, lambda s: K0(sqrt(s)) / (sqrt(s) * K1(sqrt(s)))),
    ("K0(2*s)/K1(s)", 1, lambda s: K0(2 * s) / K1(s)),
    ("sinh(0.9*sqrt(s))/sinh(sqrt(s))", 0, lambda s: sinh(0.9 * sqrt(s)) / sinh(sqrt(s))),
    ("1/cosh(sqrt(s))", 0, lambda s: 1 / cosh(sqrt(s))),
    ("cosh(-sqrt(s))^-0.5", 0, lambda s: exp(-sqrt(s) / 2) / sqrt((1 + exp(-2 * sqrt(s))) / 2)),
    ("tanh(sqrt(s))/sqrt(s)", 0, lambda s: tanh(sqrt(s)) / sqrt(s)),
    ("tanh(-sqrt(s))", 0, lambda s: -tanh(sqrt(s))),
    ("1 - 1/cosh(sqrt(s))", 0, lambda s: 1 - 1 / cosh(sqrt(s))),
    ("(1 - exp(-sqrt(s)))/s", 0, lambda s: (1 - exp(-sqrt(s))) / s),
    ("log(s)", 0, log),
    ("log(1 + s)/s", 0, lambda s: log(1 + s) / s),
    ("log(1 + 1/s)", 0, lambda s: log(1 + 1 / s)),
    ("sqrt(s + 1) - sqrt(s)", 0, lambda s: sqrt(s + 1) - sqrt(s)),
    ("s^30/(1 + s)^30.5", 0, lambda s: s**30 / (1 + s) ** 30.5),
    ("sqrt(diffusion(2, 1))", 0, lambda s: exp(-sqrt(s))),
    ("exp(-2*s - sqrt(s))", 2, lambda s: exp(-2 * s - sqrt(s))),
    ("exp(-s)*exp(s - sqrt(s)*sqrt(s + 1))", 1, lambda s: exp(-root(s, 1))),
    ("sqrt(exp(-3*s)/(s + 2))", 1.5, lambda s: exp(-1.5 * s) / sqrt(s + 2)),
    ("slab_diffusion(2, 3)", 0, lambda s: coth(2 * sqrt(s / 3)) / sqrt(3 * s)),
    ("sphere_diffusion(2, 3)", 0, lambda s: 2 / (2 * sqrt(3 * s) * coth(2 * sqrt(s / 3)) - 3)),
    ("havriliak_negami(2, 3, 0.7, 0.4)", 0, lambda s: 2 / (1 + (3 * s) ** 0.7) ** 0.4),
    ("warburg_open(2, 3)", 0, lambda s: 2 * coth(sqrt(3 * s)) / sqrt(3 * s)),
    ("warburg_short(2, 3)", 0, lambda s: 2 * tanh(sqrt(3 * s)) / sqrt(3 * s)),
    ("exp(s)*erfc(sqrt(s))", 0, lambda s: exp(s) * erfc(sqrt(s))),
    ("erfc(sqrt(2*s))", 2, lambda s: erfc(sqrt(2 * s))),
    ("erfc(-1/(1 + sqrt(s)))", 0, lambda s: erfc(-1 / (1 + sqrt(s)))),
    ("I0(sqrt(s))/(sqrt(s)*I1(sqrt(s)))", 0, lambda s: besseli(0, sqrt(s)) / (sqrt(s) * besseli(1, sqrt(s)))),
    ("I1(-sqrt(s))*K0(2*sqrt(s))", 0, lambda s: -besseli(1, sqrt(s)) * K0(2 * sqrt(s))),
    # Differences that cancel at small s.
    (
        "tanh(sqrt(2500*s))/(sqrt(2500*s) - tanh(sqrt(2500*s)))",
        0,
        lambda s: tanh(50 * sqrt(s)) / (50 * sqrt(s) - tanh(50 * sqrt(s))),
    ),
    ("sqrt(2)*sqrt(s) - tanh(sqrt(2*s))", 0, lambda s: sqrt(2 * s) - tanh(sqrt(2 * s))),
    ("coth(sqrt(s))/sqrt(s) - 1/s", 0, lambda s: coth(sqrt(s)) / sqrt(s) - 1 / s),
    ("sqrt(s)*cosh(sqrt(s))/sinh(sqrt(s)) - 1", 0, lambda s: sqrt(s) * coth(sqrt(s)) - 1),
    ("exp(-sqrt(s)) - 1 + sqrt(s)", 0, lambda s: exp(-sqrt(s)) - 1 + sqrt(s)),
    ("(s - log(1 + s))/s^2", 0, lambda s: (s - log(1 + s)) / s**2),
    ("(1 + s)^2 - 1 - 2*s", 0, lambda s: s**2),
    ("sqrt(4 + s^0.75) - 2 - s^0.75/4", 0, lambda s: sqrt(4 + s**0.75) - 2 - s**0.75 / 4),
    ("1 - sqrt(s)*K1(sqrt(s))", 0, lambda s: 1 - sqrt(s) * K1(sqrt(s))),
    ("K0(sqrt(s)) - K0(2*sqrt(s)) - log(2)", 0, lambda s: K0(sqrt(s)) - K0(2 * sqrt(s)) - log(2)),
    ("1 - 1/I0(sqrt(s))", 0, lambda s: 1 - 1 / besseli(0, sqrt(s))),
    ("1 - 2*I1(sqrt(s))/(sqrt(s)*I0(sqrt(s)))", 0, lambda s: besseli(2, sqrt(s)) / besseli(0, sqrt(s))),
    ("1 - exp(s)*erfc(sqrt(s))", 0, lambda s: 1 - exp(s) * erfc(sqrt(s))),
]
POINTS = [
    complex(size * turn)
    for size in (1e-30, 1e-9, 0.07, 1.3, 40, 1e5, 1e25)
    for turn in (1, 0.28 + 0.96j, -0.875 + 0.5j)
]

print("# F(s) = K(s) exp(s delay), from undelayed.py with mpmath at 100 digits.")
print("# A line 'expression; delay' is followed by lines 're(s) im(s) re(F) im(F) |s F'/F|'.")
for text, delay, kernel in CASES:
    print(f"{text}; {delay}")
    for point in POINTS:
        s, nudge = mpc(point), mpf(10) ** -35
        value, near = (kernel(z) * exp(delay * z) for z in (s, s * (1 + nudge)))
        condition, value = float(abs(near / value - 1) / nudge), complex(value)
        print(f"{point.real!r} {point.imag!r} {value.real!r} {value.imag!r} {condition:.2g}")
