using FormulaGen.Compiler.Model.Graphs;
using FormulaGen.Compiler.Model.Intervals;
using FormulaGen.Runtime;
using static FormulaGen.Compiler.Model.Graphs.Conditioning;
using static FormulaGen.Compiler.Model.Graphs.Traits;

namespace FormulaGen.Compiler.Model.Functions;

/// <summary>The table of built-in functions. A new function is one entry here.</summary>
public static partial class Builtins
{
    private static readonly Dictionary<string, Builtin> _table = [];

    public static Builtin Abs { get; } =
        Add(
            new("abs", Operation.Abs)
            {
                Slope = (g, x, _, _) => g.Call(Sign!, x[0]),
                Kink = AtZero,
                Range = (x, _) => x.Abs(),
                Reach = ToZero,
                Conditioning = Proportional,
                Traits = InSystemMath | Exact | InFloats,
                Latency = 2,
            }
        );

    public static Builtin Sign { get; } =
        Add(Step("sign", Operation.Sign, ToZero, AtZero, Exact | InFloats, Proportional));

    public static Builtin Min { get; } = Add(Extremum("min", Operation.Min, (g, x) => g.LessOrEqual(x[0], x[1])));

    public static Builtin Max { get; } = Add(Extremum("max", Operation.Max, (g, x) => g.LessOrEqual(x[1], x[0])));

    public static Builtin Sqrt { get; } =
        Add(
            new("sqrt", Operation.Sqrt)
            {
                Slope = (g, _, y, _) => g.Multiply(0.5, g.Divide(1, y)),
                Range = Monotonic(Operation.Sqrt, from: 0),
                Fault = (x, _) => x < 0 ? "takes the square root of a negative number" : null,
                Reach = ToZero,
                Conditioning = Proportional,
                Traits = InSystemMath | Exact | Steep | InFloats,
                Latency = 20,
                Divisions = 2,
            }
        );

    public static Builtin Cbrt { get; } =
        Add(
            new("cbrt", Operation.Cbrt)
            {
                Slope = (g, _, y, _) => g.Divide(1.0 / 3, g.Square(y)),
                Range = Monotonic(Operation.Cbrt),
                Reach = ToZero,
                Conditioning = Proportional,
                Traits = Steep,
            }
        );

    public static Builtin Exp { get; } =
        Add(
            new("exp", Operation.Exp)
            {
                Slope = (_, _, y, _) => y,
                Range = Monotonic(Operation.Exp),
                Reach = Unit,
                Conditioning = Exponential,
                Unguarded = UnguardedOf("ExpOfModest", Math.Exp, new(-700, 700, NaNRisk.FromDomain), latency: 36),
                Rough = RoughOf(Operation.Exp, latency: 25),
                Traits = InSystemMath | Complete,
                Latency = 45,
            }
        );

    public static Builtin ExpM1 { get; } =
        Add(
            new("expm1", Operation.ExpM1)
            {
                Slope = (g, x, _, _) => g.Call(Exp, x[0]),
                Range = Monotonic(Operation.ExpM1),
                Reach = Unit,
            }
        );

    public static Builtin Ln { get; } = Add(Logarithm("ln", Operation.Log, 1, InSystemMath));

    public static Builtin Log10 { get; } =
        Add(Logarithm("log10", Operation.Log10, 1 / 2.302585092994046, InSystemMath));

    public static Builtin Log2 { get; } = Add(Logarithm("log2", Operation.Log2, 1 / 0.6931471805599453, None));

    public static Builtin Log1P { get; } =
        Add(
            new("log1p", Operation.Log1P)
            {
                Slope = (g, x, _, _) => g.Divide(1, g.Add(1, x[0])),
                Range = Monotonic(Operation.Log1P, from: -1),
                Fault = (x, _) => LogarithmFault(1 + x),
                Margin = (x, _) => 1 + x,
                Reach = (g, x, _, _) => g.Add(1, x[0]),
            }
        );

    public static Builtin Pow { get; } =
        Add(
            new("pow", Operation.Pow)
            {
                Slope = PowerSlope,
                Range = IntervalRules.Pow,
                Fault = PowerFault,
                Reach = (g, x, _, i) =>
                    i == 0
                        ? g.Multiply(g.Abs(x[0]), g.Divide(2, g.Add(2, g.Abs(x[1]))))
                        : g.Divide(1, g.Add(1, g.Abs(g.Call(Ln, x[0])))),
                Conditioning = Power,
                Traits = InSystemMath | Steep | Poles,
            }
        );

    public static Builtin Hypot { get; } =
        Add(
            new("hypot", Operation.Hypot)
            {
                Slope = (g, x, y, i) => g.Multiply(x[i], g.Divide(1, y)),
                Range = IntervalRules.Hypot,
                Reach = (_, _, y, _) => y,
                Conditioning = Proportional,
                Traits = Steep,
                Latency = 28,
            }
        );

    public static Builtin Sin { get; } =
        Add(Wave("sin", Operation.Sin, (g, x, _, _) => g.Call(Cos!, x[0]), firstPeak: Math.PI / 2));

    public static Builtin Cos { get; } =
        Add(Wave("cos", Operation.Cos, (g, x, _, _) => g.Negate(g.Call(Sin, x[0])), firstPeak: 0));

    public static Builtin Tan { get; } =
        Add(
            new("tan", Operation.Tan)
            {
                Slope = (g, _, y, _) => g.Add(1, g.Square(y)),
                Range = (x, _) => IntervalRules.Tan(x),

                // To the nearest pole or zero.
                Reach = (g, _, y, _) => g.Divide(g.Abs(y), g.Add(1, g.Square(y))),
                Traits = InSystemMath | Poles,
            }
        );

    public static Builtin Asin { get; } = Add(InverseWave("asin", Operation.Asin, 1));

    public static Builtin Acos { get; } = Add(InverseWave("acos", Operation.Acos, -1));

    public static Builtin Atan { get; } =
        Add(
            new("atan", Operation.Atan)
            {
                Slope = (g, x, _, _) => g.Divide(1, g.Add(1, g.Square(x[0]))),
                Range = Monotonic(Operation.Atan),
                Reach = Unit,
                Conditioning = Proportional,
                Traits = InSystemMath | Complete,
            }
        );

    public static Builtin Atan2 { get; } =
        Add(
            new("atan2", Operation.Atan2)
            {
                Slope = (g, x, _, i) =>
                    g.Divide(
                        g.Divide(i == 0 ? x[1] : g.Negate(x[0]), g.Call(Hypot, x[0], x[1])),
                        g.Call(Hypot, x[0], x[1])
                    ),
                Range = IntervalRules.Atan2,
                Reach = (g, x, _, _) => g.Call(Max, g.Abs(x[0]), x[1]),
                Conditioning = Proportional,
                Traits = InSystemMath,
            }
        );

    public static Builtin Sinh { get; } =
        Add(Hyperbolic("sinh", Operation.Sinh, (g, x, _, _) => g.Call(Cosh!, x[0]), WithinReach));

    public static Builtin Cosh { get; } =
        Add(Hyperbolic("cosh", Operation.Cosh, (g, x, _, _) => g.Call(Sinh, x[0]), Exponential));

    public static Builtin Tanh { get; } = Add(Hyperbolic("tanh", Operation.Tanh, TanhSlope, Proportional, Complete));

    public static Builtin Asinh { get; } =
        Add(
            new("asinh", Operation.Asinh)
            {
                Slope = (g, x, _, _) => g.Divide(1, g.Call(Hypot, g.Constant(1), x[0])),
                Range = Monotonic(Operation.Asinh),
                Reach = (g, x, _, _) => g.Call(Max, g.Constant(1), g.Abs(x[0])),
                Conditioning = Proportional,
            }
        );

    public static Builtin Acosh { get; } =
        Add(
            new("acosh", Operation.Acosh)
            {
                Slope = (g, x, _, _) =>
                    g.Divide(1, g.Multiply(g.Call(Sqrt, g.Add(-1, x[0])), g.Call(Sqrt, g.Add(1, x[0])))),
                Range = Monotonic(Operation.Acosh, from: 1),
                Fault = (x, _) => x < 1 ? "takes acosh of a number below 1" : null,
                Margin = (x, _) => x - 1,
                Reach = (g, x, _, _) => g.Add(-1, x[0]),
                Traits = Steep,
            }
        );

    public static Builtin Atanh { get; } =
        Add(
            new("atanh", Operation.Atanh)
            {
                Slope = (g, x, _, _) => g.Divide(1, OneMinusSquare(g, x[0])),
                Range = Monotonic(Operation.Atanh, -1, 1),
                Fault = (x, _) => Math.Abs(x) >= 1 ? "takes atanh of a number that is not between -1 and 1" : null,
                Margin = (x, _) => 1 - Math.Abs(x),
                Reach = ToOne,
            }
        );

    public static Builtin Floor { get; } = Add(Step("floor", Operation.Floor, ToInteger, AtResult));

    public static Builtin Ceiling { get; } = Add(Step("ceil", Operation.Ceiling, ToInteger, AtResult));

    public static Builtin Truncate { get; } = Add(Step("trunc", Operation.Truncate, ToInteger, AtResult));

    public static Builtin Round { get; } =
        Add(Step("round", Operation.Round, ToHalf, (g, x, y, i) => g.Equal(ToHalf(g, x, y, i), 0)));

    public static Builtin CopySign { get; } =
        Add(
            new("copysign", Operation.CopySign)
            {
                Slope = (g, x, y, i) => i == 0 ? g.Multiply(g.Call(Sign, x[0]), g.Call(Sign, y)) : g.Constant(0),
                Kink = AtZero,
                Range = (x, y) =>
                    y.NaN == NaNRisk.None && !y.Contains(0) ? (y.Low > 0 ? x.Abs() : -x.Abs()) : x.Union(-x),
                Reach = ToZero,
                Conditioning = Proportional,
                Traits = Exact,
                Latency = 4,
            }
        );

    public static Builtin Remainder { get; } =
        Add(
            new("rem", Operation.Remainder)
            {
                Slope = (g, x, y, i) => i == 0 ? g.Constant(1) : g.Call(Round, g.Divide(g.Subtract(y, x[0]), x[1])),
                Kink = (g, _, y, _) => g.Equal(y, 0),
                Range = IntervalRules.Remainder,
                Fault = (_, y) => y == 0 ? "divides by zero" : null,
                Margin = (_, y) => y,
                Reach = (g, x, y, _) => g.Call(Min, g.Abs(y), g.Subtract(g.Abs(x[1]), g.Abs(y))),
                Conditioning = Sawtooth,
                Traits = Exact,
            }
        );

    public static Builtin Cot { get; } = Add(Expanded("cot", 1, (g, x) => g.Divide(1, g.Call(Tan, x[0]))));

    public static Builtin Clamp { get; } =
        Add(Expanded("clamp", 3, (g, x) => g.Call(Min, g.Call(Max, x[0], x[1]), x[2])));

    public static Builtin Radians { get; } =
        Add(Expanded("radians", 1, (g, x) => g.Divide(g.Multiply(Math.PI, x[0]), g.Constant(180))));

    public static Builtin Degrees { get; } =
        Add(Expanded("degrees", 1, (g, x) => g.Divide(g.Multiply(180, x[0]), g.Constant(Math.PI))));

    /// <summary>
    /// What round does with a number of digits. It scales, rounds and scales back, as Math.Round does.
    /// </summary>
    public static Builtin RoundToDigits { get; } = Expanded("round", 2, Rounded);

    public static Builtin Erf { get; } =
        Add(
            new("erf", Operation.Erf)
            {
                Slope = (g, x, _, _) => Bell(g, x[0], 1),
                Approximation = Approximations.Erf,
                Range = (x, _) =>
                    x.Map(SpecialMath.Erf).Widen(1e-15).Intersect(new Interval(-1, 1, NaNRisk.FromDomain)),
                Reach = ToDecay,
                Conditioning = Proportional,
                Traits = Recent,
            }
        );

    public static Builtin Erfc { get; } =
        Add(
            new("erfc", Operation.Erfc)
            {
                Slope = (g, x, _, _) => Bell(g, x[0], -1),
                Approximation = Approximations.Erfc,
                Error = 12,
                Range = (x, _) =>
                    x.Map(SpecialMath.Erfc).Widen(2e-15).Intersect(new Interval(0, 2, NaNRisk.FromDomain)),
                Reach = ToDecay,
                Traits = Recent,
            }
        );

    public static Builtin Gamma { get; } =
        Add(
            new("gamma", Operation.Gamma)
            {
                Slope = (g, x, y, _) => g.Multiply(y, g.Call(Polygamma!, x[0], g.Constant(0))),
                Approximation = Approximations.Gamma,
                Error = 20,
                Range = (x, _) => IntervalRules.Gamma(x, SpecialMath.Gamma),
                Fault = (x, _) => PoleFault("gamma", x),
                Margin = ToPole,
                Reach = (g, x, _, _) => g.Divide(x[0], g.Add(1, g.Multiply(6, g.Abs(x[0])))),
                Traits = Recent | Poles,
            }
        );

    public static Builtin LogGamma { get; } =
        Add(
            new("lngamma", Operation.LogGamma)
            {
                Slope = (g, x, _, _) => g.Call(Polygamma!, x[0], g.Constant(0)),
                Approximation = Approximations.LogGamma,
                Error = 12,
                Range = (x, _) => IntervalRules.Gamma(x, SpecialMath.LogGamma),
                Fault = (x, _) => PoleFault("lngamma", x),
                Margin = ToPole,

                // To the nearest pole or zero.
                Reach = (g, x, _, _) =>
                    g.Multiply(0.5, g.Call(Min, x[0], g.Abs(g.Add(-0.5, g.Abs(g.Add(-1.5, x[0])))))),
                Traits = Recent | Poles,
            }
        );

    /// <summary>The derivatives of lngamma. The second argument is a constant: 0 for the first derivative.</summary>
    public static Builtin Polygamma { get; } =
        new("polygamma", Operation.Polygamma)
        {
            Slope = (g, x, _, _) => g.Call(Polygamma!, x[0], g.Add(1, x[1])),
            Approximation = Approximations.Polygamma,
            Error = 10_000,
            Reach = (g, x, _, _) =>
                g.Divide(
                    x[1].Is(0) ? g.Call(Min, x[0], g.Abs(g.Add(-IntervalRules.LeastGamma, x[0]))) : x[0],
                    g.Add(2, x[1])
                ),
            Traits = Recent | Poles,
        };

    public static Builtin LambertW { get; } =
        Add(
            new("lambertw", Operation.LambertW)
            {
                Slope = (g, _, y, _) => g.Divide(g.Call(Exp, g.Negate(y)), g.Add(1, y)),
                Approximation = Approximations.LambertW,
                Error = 24,
                Range = (x, _) => x.Map(SpecialMath.LambertW, from: SpecialMath.MinusInverseE).Widen(4e-15),
                Fault = (x, _) => x < SpecialMath.MinusInverseE ? "takes lambertw of a number below -1/e" : null,
                Margin = (x, _) => x - SpecialMath.MinusInverseE,
                Reach = (g, x, _, _) => g.Add(-SpecialMath.MinusInverseE, x[0]),
                Traits = Recent | Steep,
            }
        );

    /// <summary>
    /// Its argument, with no slope. It is for a choice on which no result depends, such as that of a pivot.
    /// </summary>
    public static Builtin Held { get; } =
        new("held", 1, nameof(Operation.Copy))
        {
            Evaluate = (x, _) => x,
            Approximation = (_, x) => x[0],
            Range = (x, _) => x,
            Reach = (g, _, _, _) => g.Constant(double.PositiveInfinity),
            Conditioning = Proportional,
            Traits = Exact | Recent,
        };

    public static IEnumerable<Builtin> All => _table.Values;

    public static Builtin? Find(string name) => _table.TryGetValue(name, out var function) ? function : null;

    /// <summary>The same, with the functions that only a derivative can bring into a stored definition.</summary>
    internal static Builtin? FindStored(string name) =>
        Array.Find([Polygamma, Held], function => function.Name == name) ?? Find(name);

    private static Builtin Add(Builtin function) => _table[function.Name] = function;
}
