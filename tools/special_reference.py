"""Writes tests/FormulaGen.Tests/Numerics/special.csv: values and two derivatives of the special functions. Needs mpmath."""
import random
from pathlib import Path

from mpmath import mp, mpf, diff, erf, erfc, exp, expm1, gamma, lambertw, log, ncdf, npdf, pi, psi, sinc, sqrt

mp.dps = 120
random.seed(1)


def bell(x, sign):
    slope = sign * 2 / sqrt(pi) * exp(-x * x)
    return slope, -2 * x * slope


def lambert(x):
    w = lambertw(x).real
    return w, exp(-w) / (1 + w), -exp(-2 * w) * (2 + w) / (1 + w) ** 3


def twice(function):
    return lambda x: (function(x), diff(function, x), diff(function, x, 2))


def even(low, high, count):
    return [random.uniform(low, high) for _ in range(count)]


def decades(low, high, count):
    return [10**power for power in even(low, high, count)]


FUNCTIONS = {
    "erf": (lambda x: (erf(x), *bell(x, 1)), even(-6, 6, 120) + decades(-30, 0, 30)),
    "erfc": (lambda x: (erfc(x), *bell(x, -1)), even(-3, 3, 90) + even(3, 26, 60)),
    "gamma": (
        lambda x: (gamma(x), gamma(x) * psi(0, x), gamma(x) * (psi(0, x) ** 2 + psi(1, x))),
        even(0, 12, 70) + even(12, 169, 40) + even(-40, 0, 30) + decades(-30, 0, 10),
    ),
    "lngamma": (
        lambda x: (log(abs(gamma(x))), psi(0, x), psi(1, x)),
        even(0, 3, 70) + even(3, 14, 40) + decades(-30, 30, 30) + even(-40, -12, 10),
    ),
    "lambertw": (lambert, even(-0.367, 0, 50) + even(0, 9, 40) + decades(-30, 100, 50) + even(-0.36787, -0.367, 10)),
    "normcdf": (lambda x: (ncdf(x), npdf(x), -x * npdf(x)), even(-3, 3, 60) + even(-37, -3, 60) + even(3, 9, 15)),
    "exprel": (
        twice(lambda x: expm1(x) / x),
        even(-3, 3, 70) + even(-60, 60, 30) + even(690, 715, 5) + decades(-20, 0, 20) + [-x for x in decades(-20, 9, 25)],
    ),
    "sinc": (twice(sinc), even(-3, 3, 70) + even(-60, 60, 40) + decades(-20, 6, 40)),
}

rows = [
    ",".join([name, repr(x), *(repr(float(y)) for y in function(mpf(x)))])
    for name, (function, points) in FUNCTIONS.items()
    for x in points
]
target = Path(__file__).parent.parent / "tests/FormulaGen.Tests/Numerics/special.csv"
target.write_text("\n".join(["function,x,value,first,second", *rows]) + "\n")
