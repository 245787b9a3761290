using FormulaGen.Compiler.Ranges;
using static FormulaGen.Compiler.Functions.Traits;

namespace FormulaGen.Compiler.Functions;

/// <summary>The table of built-in functions. A new function is one entry here.</summary>
public static partial class Builtins
{
    private const double Ln2 = 0.6931471805599453;
    private const double Ln10 = 2.302585092994046;

    private static readonly Dictionary<string, Builtin> _table = [];

    public static Builtin Abs { get; } =
        Add(
            new("abs", 1, "Abs")
            {
                Evaluate = (x, _) => Math.Abs(x),
                Slope = (g, x, _, _) => g.Call(Sign!, x[0]),
                Range = (x, _) => x.Abs(),
                Reach = ToZero,
                Traits = InSystemMath | Instruction,
                Latency = 2,
            }
        );

    public static Builtin Sign { get; } = Add(Step("sign", "Sign", PortableMath.Sign, ToZero, None));

    public static Builtin Min { get; } = Add(Extremum("min", "Min", Math.Min, (g, x) => g.LessOrEqual(x[0], x[1])));

    public static Builtin Max { get; } = Add(Extremum("max", "Max", Math.Max, (g, x) => g.LessOrEqual(x[1], x[0])));

    public static Builtin Sqrt { get; } =
        Add(
            new("sqrt", 1, "Sqrt")
            {
                Evaluate = (x, _) => Math.Sqrt(x),
                Slope = (g, _, y, _) => g.Divide(0.5, g.Abs(y)),
                Range = (x, _) => x.Map(Math.Sqrt, from: 0),
                Fault = (x, _) => x < 0 ? "takes the square root of a negative number" : null,
                Reach = ToZero,
                Traits = InSystemMath | Instruction | Steep | EndsAtZero,
                Latency = 20,
            }
        );

    public static Builtin Cbrt { get; } =
        Add(
            new("cbrt", 1, "Cbrt")
            {
                Evaluate = (x, _) => PortableMath.Cbrt(x),
                Slope = (g, _, y, _) => g.Divide(1.0 / 3, g.Square(y)),
                Range = (x, _) => x.Map(PortableMath.Cbrt),
                Reach = ToZero,
                Traits = Steep,
            }
        );

    public static Builtin Exp { get; } =
        Add(
            new("exp", 1, "Exp")
            {
                Evaluate = (x, _) => Math.Exp(x),
                Slope = (_, _, y, _) => y,
                Range = (x, _) => x.Map(Math.Exp),
                Reach = Unit,
                Rough = Lowered("RoughExp", 1, (x, _) => Math.Exp(x), latency: 25),
                Traits = InSystemMath | Exponential,
                Latency = 45,
            }
        );

    public static Builtin ExpM1 { get; } =
        Add(
            new("expm1", 1, "ExpM1")
            {
                Evaluate = (x, _) => PortableMath.ExpM1(x),
                Slope = (g, x, _, _) => g.Call(Exp, x[0]),
                Range = (x, _) => x.Map(PortableMath.ExpM1),
                Reach = Unit,
                Traits = Exponential,
            }
        );

    public static Builtin Ln { get; } =
        Add(Logarithm("ln", "Log", Math.Log, 1, InSystemMath, Lowered("RoughLog", 1, (x, _) => Math.Log(x), latency: 25)));

    public static Builtin Log10 { get; } = Add(Logarithm("log10", "Log10", Math.Log10, 1 / Ln10, InSystemMath));

    public static Builtin Log2 { get; } = Add(Logarithm("log2", "Log2", PortableMath.Log2, 1 / Ln2, None));

    public static Builtin Log1P { get; } =
        Add(
            new("log1p", 1, "Log1P")
            {
                Evaluate = (x, _) => PortableMath.Log1P(x),
                Slope = (g, x, _, _) => g.Divide(1, g.Add(1, x[0])),
                Range = (x, _) => x.Map(PortableMath.Log1P, from: -1),
                Fault = (x, _) => LogarithmFault(1 + x),
                Margin = (x, _) => 1 + x,
                Reach = (g, x, _, _) => g.Add(1, x[0]),
            }
        );

    public static Builtin Pow { get; } =
        Add(
            new("pow", 2, "Pow")
            {
                Evaluate = Math.Pow,

                // The selects stand for limits: x^0 is flat in x even at 0, and 0^y is flat in y.
                Slope = (g, x, y, i) =>
                    i == 0
                        ? g.Select(g.Equal(x[1], 0), g.Constant(0), g.Multiply(x[1], g.Call(Pow!, x[0], g.Subtract(x[1], g.Constant(1)))))
                        : g.Select(g.Equal(x[0].IsConstant ? x[0] : y, 0), g.Constant(0), g.Multiply(y, g.Call(Ln, x[0]))),
                Range = IntervalRules.Pow,
                Fault = (x, y) =>
                    x < 0 && y != Math.Floor(y) ? "raises a negative number to a fractional power"
                    : x == 0 && y < 0 ? "raises zero to a negative power"
                    : null,
                Reach = (g, x, _, i) =>
                    i == 0 ? g.Multiply(g.Abs(x[0]), g.Divide(2, g.Add(2, g.Abs(x[1])))) : g.Divide(1, g.Add(1, g.Abs(g.Call(Ln, x[0])))),
                Traits = InSystemMath | Steep | Poles | EndsAtZero,
            }
        );

    public static Builtin Hypot { get; } =
        Add(
            new("hypot", 2, "Hypot")
            {
                Evaluate = PortableMath.Hypot,
                Slope = (g, x, y, i) => g.Select(g.Equal(y, 0), g.Constant(0), g.Divide(x[i], y)),
                Range = (x, y) =>
                    Interval
                        .Corners(x.Abs(), y.Abs(), PortableMath.Hypot)
                        .Union(
                            Interval.Worst(x.NaN, y.NaN) != NaNRisk.None && !(x.IsBounded && y.IsBounded)
                                ? Interval.Point(double.PositiveInfinity)
                                : Interval.Empty
                        ),
                Reach = (_, _, y, _) => y,
            }
        );

    public static Builtin Sin { get; } = Add(Wave("sin", "Sin", Math.Sin, (g, x, _, _) => g.Call(Cos!, x[0]), firstPeak: Math.PI / 2));

    public static Builtin Cos { get; } = Add(Wave("cos", "Cos", Math.Cos, (g, x, _, _) => g.Negate(g.Call(Sin, x[0])), firstPeak: 0));

    public static Builtin Tan { get; } =
        Add(
            new("tan", 1, "Tan")
            {
                Evaluate = (x, _) => Math.Tan(x),
                Slope = (g, _, y, _) => g.Add(1, g.Square(y)),
                Range = (x, _) => IntervalRules.Tan(x),
                Reach = (g, _, y, _) => g.Divide(1, g.Add(1, g.Abs(y))),
                Traits = InSystemMath | Poles,
            }
        );

    public static Builtin Asin { get; } = Add(InverseWave("asin", "Asin", Math.Asin, 1));

    public static Builtin Acos { get; } = Add(InverseWave("acos", "Acos", Math.Acos, -1));

    public static Builtin Atan { get; } =
        Add(
            new("atan", 1, "Atan")
            {
                Evaluate = (x, _) => Math.Atan(x),
                Slope = (g, x, _, _) => g.Divide(1, g.Add(1, g.Square(x[0]))),
                Range = (x, _) => x.Map(Math.Atan),
                Reach = Unit,
                Traits = InSystemMath,
            }
        );

    public static Builtin Atan2 { get; } =
        Add(
            new("atan2", 2, "Atan2")
            {
                Evaluate = Math.Atan2,
                Slope = (g, x, _, i) =>
                    g.Divide(g.Divide(i == 0 ? x[1] : g.Negate(x[0]), g.Call(Hypot, x[0], x[1])), g.Call(Hypot, x[0], x[1])),
                Range = (y, x) =>
                    x.Low > 0 || !y.Contains(0) ? Interval.Corners(y, x, Math.Atan2) : new(-Math.PI, Math.PI, Interval.Worst(x.NaN, y.NaN)),
                Reach = (g, x, _, _) => g.Call(Max, g.Abs(x[0]), x[1]),
                Traits = InSystemMath,
            }
        );

    public static Builtin Sinh { get; } = Add(Hyperbolic("sinh", "Sinh", Math.Sinh, (g, x, _, _) => g.Call(Cosh!, x[0])));

    public static Builtin Cosh { get; } = Add(Hyperbolic("cosh", "Cosh", Math.Cosh, (g, x, _, _) => g.Call(Sinh, x[0]), even: true));

    // 1 - tanh^2 would cancel to zero in the tails.
    public static Builtin Tanh { get; } =
        Add(Hyperbolic("tanh", "Tanh", Math.Tanh, (g, x, _, _) => g.Square(g.Divide(1, g.Call(Cosh, x[0])))));

    public static Builtin Floor { get; } = Add(Step("floor", "Floor", Math.Floor, ToInteger));

    public static Builtin Ceiling { get; } = Add(Step("ceil", "Ceiling", Math.Ceiling, ToInteger));

    public static Builtin Truncate { get; } = Add(Step("trunc", "Truncate", Math.Truncate, ToInteger));

    public static Builtin Round { get; } =
        Add(Step("round", "Round", Math.Round, (g, x, y, _) => g.Subtract(0.5, g.Abs(g.Subtract(x[0], y)))));

    public static Builtin CopySign { get; } =
        Add(
            new("copysign", 2, "CopySign")
            {
                Evaluate = PortableMath.CopySign,
                Slope = (g, x, y, i) => i == 0 ? g.Multiply(g.Call(Sign, x[0]), g.Call(Sign, y)) : g.Constant(0),
                Range = (x, y) => y.NaN == NaNRisk.None && !y.Contains(0) ? (y.Low > 0 ? x.Abs() : -x.Abs()) : x.Union(-x),
                Reach = ToZero,
                Traits = Abrupt,
                Latency = 4,
            }
        );

    public static Builtin Remainder { get; } =
        Add(
            new("rem", 2, "Remainder")
            {
                Evaluate = (x, y) => x % y,
                Slope = (g, x, y, i) => i == 0 ? g.Constant(1) : g.Call(Round, g.Divide(g.Subtract(y, x[0]), x[1])),
                Range = IntervalRules.Remainder,
                Fault = (_, y) => y == 0 ? "divides by zero" : null,
                Margin = (_, y) => y,
                Reach = (g, x, y, _) => g.Call(Min, g.Abs(y), g.Subtract(g.Abs(x[1]), g.Abs(y))),
                Traits = Abrupt,
            }
        );

    // Near zero and near one these go through log1p, so that they keep their digits.
    public static Builtin Asinh { get; } =
        Add(
            Expanded("asinh", (g, x) =>
                g.Select(g.Less(x, g.Constant(0)), g.Negate(PositiveAsinh(g, g.Negate(x))), g.Select(g.Equal(x, 0), x, PositiveAsinh(g, x)))
            )
        );

    public static Builtin Acosh { get; } =
        Add(
            Expanded("acosh", (g, x) =>
                g.Select(
                    g.Less(x, g.Constant(1e8)),
                    g.Call(Log1P, g.Add(g.Add(-1, x), g.Multiply(g.Call(Sqrt, g.Add(-1, x)), g.Call(Sqrt, g.Add(1, x))))),
                    g.Add(Ln2, g.Call(Ln, x))
                )
            )
        );

    public static Builtin Atanh { get; } =
        Add(Expanded("atanh", (g, x) => g.Multiply(0.5, g.Subtract(g.Call(Log1P, x), g.Call(Log1P, g.Negate(x))))));

    /// <summary>pow(x, y), given ln(x) as a third argument.</summary>
    public static Builtin PowFromLog { get; } = Lowered("Pow", 3, Math.Pow, latency: 50);

    /// <summary>A power that must be exact where it can, because it is compared or rounded.</summary>
    public static Builtin ExactPow { get; } =
        new("exact pow", 2, "ExactPow")
        {
            Evaluate = Math.Pow,
            Slope = Pow.Slope,
            Reach = Pow.Reach,
            Traits = Steep | Poles,
        };

    /// <summary>a > b ? a : b, which unlike max is one instruction.</summary>
    public static Builtin Larger { get; } = Lowered("Larger", 2, (a, b) => a > b ? a : b, latency: 2);

    public static Builtin RoughReciprocal { get; } = Lowered("RoughReciprocal", 1, (x, _) => 1 / x, latency: 8);

    public static IEnumerable<Builtin> All => _table.Values;

    public static Builtin? Find(string name) => _table.TryGetValue(name, out var function) ? function : null;

    private static Builtin Add(Builtin function) => _table[function.Name] = function;
}
