"""Writes the reference values of the heat exchanger formulas, from their printed forms in 400 digits.

Run it from the root of the repository. It needs mpmath.
"""

from math import nextafter

from mpmath import coth, diff, exp, log, mp, mpf, nstr, sqrt

mp.dps = 400


def counterflow(ntu, cr):
    return ntu / (1 + ntu) if cr == 1 else (1 - exp(-ntu * (1 - cr))) / (1 - cr * exp(-ntu * (1 - cr)))


def parallel_flow(ntu, cr):
    return (1 - exp(-ntu * (1 + cr))) / (1 + cr)


def shell_and_tube(ntu, cr):
    return 2 / (1 + cr + sqrt(1 + cr**2) * coth(ntu * sqrt(1 + cr**2) / 2))


def counterflow_ntu(e, cr):
    return e / (1 - e) if cr == 1 else log((e - 1) / (e * cr - 1)) / (cr - 1)


def parallel_flow_ntu(e, cr):
    return -log(1 - e * (1 + cr)) / (1 + cr)


def shell_and_tube_ntu(e, cr):
    big_e = (2 / e - 1 - cr) / sqrt(1 + cr**2)
    return -log((big_e - 1) / (big_e + 1)) / sqrt(1 + cr**2)


SIZES = [1e-9, 1e-3, 0.4, 0.7, 2.0, 30.0, 400.0]
EFFECTIVENESS = [1e-9, 1e-3, 0.2, 0.49]
RATIOS = [0.0, 5e-324, 1e-9, 0.5, 1 - 1e-7, nextafter(1, 0), 1.0]
FORMULAS = {
    "Counterflow": (counterflow, SIZES),
    "ParallelFlow": (parallel_flow, SIZES[:-1]),
    "ShellAndTube": (shell_and_tube, SIZES[:-1]),
    "CounterflowNtu": (counterflow_ntu, EFFECTIVENESS + [0.999999]),
    "ParallelFlowNtu": (parallel_flow_ntu, EFFECTIVENESS),
    "ShellAndTubeNtu": (shell_and_tube_ntu, EFFECTIVENESS + [0.58]),
}

with open("tests/FormulaGen.Tests/Catalogue/exchangers.csv", "w", newline="\n") as file:
    file.write("formula,x,cr,value,d_x,d_cr\n")
    for name, (formula, firsts) in FORMULAS.items():
        for x in firsts:
            for cr in RATIOS:
                point = (mpf(x), mpf(cr))
                numbers = [diff(formula, point, order, h=mpf("1e-60")) for order in [(0, 0), (1, 0), (0, 1)]]
                file.write(",".join([name, repr(x), repr(cr)] + [nstr(number, 18) for number in numbers]) + "\n")
