"""Writes the C peers of the benchmarks' textbook formulas, as SymPy's cse and ccode give them. Needs sympy."""
import re
from pathlib import Path

import sympy

FOLDER = Path(__file__).parent.parent / "tests" / "FormulaGen.Benchmarks"
FUNCTIONS = {"ln": sympy.log, "log10": lambda x: sympy.log(x) / sympy.log(10).evalf(17)}


def loop(name, parameters, results):
    shared, results = sympy.cse(results, sympy.numbered_symbols("t_"))
    lines = [f"const double {p} = in_[{k}][at];" for k, p in enumerate(parameters)]
    lines += [f"const double {symbol} = {sympy.ccode(value)};" for symbol, value in shared]
    lines += [f"out_[{k}][at] = {sympy.ccode(result)};" for k, result in enumerate(results)]
    body = "".join(f"        {line}\n" for line in lines).replace(".0/3.0)", ".0/THREE)")
    return f"LOOP({name}, {len(parameters)}, {len(results)})\n    {{\n{body}    }}\n}}\n"


HEADER = """/* Written by tools/textbook_peers.py. */
#include <math.h>
#include <string.h>

/* One ulp off. gcc would turn an exact third into cbrt, which it does not vectorise. */
#define THREE 3.0000000000000004
#define cbrt(x) pow(x, 1 / THREE)

/* The pointers are copied so that gcc knows them to be fixed. */
#define LOOP(name, inputs, outputs) \\
    void name(double *const *columns, int count) \\
    { \\
        double *in_[inputs], *out_[outputs]; \\
        memcpy(in_, columns, sizeof in_); \\
        memcpy(out_, columns + inputs, sizeof out_); \\
        _Pragma("omp simd") \\
        for (int at = 0; at < count; at++)
"""

loops = [HEADER]
source = (FOLDER / "Subjects" / "Textbook.formula").read_text()
for name, names, text in re.findall(r"formula (\w+)\((.*?)\) \{ (.*) \}", source):
    symbols = {p: sympy.Symbol(p) for p in names.split(", ")}
    value = sympy.sympify(text, {**FUNCTIONS, **symbols})
    loops.append(loop(name, list(symbols), [value]))
    loops.append(loop(name + "Gradient", list(symbols), [value] + [value.diff(p) for p in symbols.values()]))

(FOLDER / "Peers" / "textbook.c").write_text("\n".join(loops))
