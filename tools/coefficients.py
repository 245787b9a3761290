"""Prints the polynomial coefficients and tables of src/FormulaGen/Runtime. Needs mpmath."""
import math

from mpmath import mp, mpf, asin, atan, chebyfit, cos, erf, erfc, exp, log, loggamma, pi, sin, sqrt

mp.dps = 100
TINY = mpf(10) ** -20


def fit(name, function, low, high, terms):
    """Chebyshev interpolation, which is within a small factor of minimax. Lowest power first."""
    poly, error = chebyfit(lambda x: function(x if abs(x) > TINY else TINY), [low, high], terms, error=True)
    print(f"{name} (error {float(error):.1e}):", ", ".join(repr(float(c)) for c in reversed(poly)))


def split(name, value, bits, parts):
    """Parts that sum to the value. All but the last are short, so their products with an integer are exact."""
    result = []
    for _ in range(parts - 1):
        scale = mpf(2) ** (bits - math.frexp(float(value))[1])
        result.append(float(mp.floor(value * scale) / scale))
        value -= result[-1]
    print(f"{name}:", ", ".join(map(repr, result + [float(value)])))


def log_table():
    """For c near 15/20 ... 30/20, stored at row (20c mod 16): a 1/c whose ln(c) is almost exactly a double."""
    inverses = [0.0] * 16
    for j in range(15, 31):
        middle = 20 / (j + 0.25 if j == 15 else j)
        nearby = (middle + k * math.ulp(middle) for k in range(-2000, 2000))
        inverses[j % 16] = 1.0 if j == 20 else min(nearby, key=lambda v: abs(log(v) - float(log(v))))
    print("log 1/c:", ", ".join(map(repr, inverses)))
    print("log ln(c):", ", ".join(repr(float(-log(v))) for v in inverses))


log_table()
fit("log, table", lambda r: (log(1 + r) - r) / r**2, -1 / mpf(32), 1 / mpf(32), 8)
fit("log, series", lambda z: (log((1 + sqrt(z)) / (1 - sqrt(z))) / sqrt(z) - 2) / z, 0, 0.02944, 7)
print("exp 2^(i/16):", ", ".join(repr(float(mpf(2) ** (mpf(i) / 16))) for i in range(16)))
fit("exp, table", lambda r: (exp(r) - 1 - r) / r**2, -log(2) / 32, log(2) / 32, 5)
fit("exp, series", lambda r: (exp(r) - 1 - r) / r**2, -log(2) / 2, log(2) / 2, 10)
fit("exp2, table", lambda r: (2**r - 1) / r, -1 / mpf(32), 1 / mpf(32), 7)
fit("exp2, series", lambda r: (2**r - 1) / r, -0.5, 0.5, 11)
fit("sin, half a turn", lambda z: (sin(sqrt(z)) / sqrt(z) - 1) / z, 0, (pi / 2) ** 2, 8)
fit("sin", lambda z: (sin(sqrt(z)) / sqrt(z) - 1) / z, 0, (pi / 4) ** 2, 6)
fit("cos", lambda z: (cos(sqrt(z)) - 1 + z / 2) / z**2, 0, (pi / 4) ** 2, 6)
fit("atan", lambda z: (atan(sqrt(z)) / sqrt(z) - 1) / z, 0, 0.25, 13)
fit("asin", lambda z: (asin(sqrt(z)) / sqrt(z) - 1) / z, 0, 0.25, 12)
fit("cbrt", lambda z: z ** (mpf(1) / 3), 1, 2, 6)
fit("rough log", lambda r: log(1 + r) / r, -0.25, 0.5, 7)
fit("rough exp", lambda r: (mpf(2) ** r - 1) / r, -0.5, 0.5, 5)
fit("rough sin", lambda z: sin(2 * pi * sqrt(z)) / sqrt(z), 0, 1 / mpf(16), 5)
fit("erf", lambda z: erf(sqrt(z)) / sqrt(z), 0, 1, 13)
fit("erfc", lambda q: (lambda x: (1 + 2 * x) * exp(x * x) * erfc(x) - 1)(4 * (1 + q) / (1 - q)), -1, 0.75, 23)
fit("lngamma", lambda f: loggamma(2 + f) / f, -0.5, 0.5, 19)
split("ln 2", log(2), 32, 2)
split("log10 2", log(2) / log(10), 32, 2)
split("pi/2", pi / 2, 33, 4)
rest = pi / 2 - math.pi / 2
print("pi/2, for fused multiply-adds:", math.pi / 2, float(rest), float(rest - float(rest)))
