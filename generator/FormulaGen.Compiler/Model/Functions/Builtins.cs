using FormulaGen.Compiler.Model.Graphs;
using FormulaGen.Compiler.Model.Intervals;
using FormulaGen.Runtime;
using static FormulaGen.Compiler.Model.Graphs.Conditioning;
using static FormulaGen.Compiler.Model.Graphs.Traits;

namespace FormulaGen.Compiler.Model.Functions;

/// <summary>
/// The functions of the language. Each is either written in terms of others, or is one of the runtime's
/// <see cref="Runtime.Functions"/> with what the optimiser and the analyzers need to know besides.
/// </summary>
public static partial class Builtins
{
    private static readonly Dictionary<string, Builtin> _table = [];

    public static Builtin Abs { get; } =
        Add(
            Primitives.Of("abs", Operation.Abs) with
            {
                Kink = AtZero,
                Range = (x, _) => x.Abs(),
                Reach = ToZero,
                Conditioning = Proportional,
                Traits = InSystemMath | Exact | InFloats,
                Latency = 2,
            }
        );

    public static Builtin Sign { get; } =
        Add(
            Step("sign", Operation.Sign, ToZero, AtZero) with
            {
                Traits = Exact | InFloats,
                Conditioning = Proportional,
            }
        );

    public static Builtin Min { get; } = Add(Extremum("min", Operation.Min, (g, x) => g.LessOrEqual(x[0], x[1])));

    public static Builtin Max { get; } = Add(Extremum("max", Operation.Max, (g, x) => g.LessOrEqual(x[1], x[0])));

    public static Builtin Sqrt { get; } =
        Add(
            Primitives.Of("sqrt", Operation.Sqrt) with
            {
                Fault = (x, _) => x < 0 ? "takes the square root of a negative number" : null,
                Reach = ToZero,
                Conditioning = Proportional,
                Traits = InSystemMath | Exact | Steep | InFloats,
                Latency = 20,
                Divisions = 2,
            }
        );

    public static Builtin Cbrt { get; } =
        Add(Primitives.Of("cbrt", Operation.Cbrt) with { Reach = ToZero, Conditioning = Proportional, Traits = Steep });

    public static Builtin Exp { get; } =
        Add(
            Primitives.Of("exp", Operation.Exp) with
            {
                Reach = Unit,
                Conditioning = Exponential,
                Unguarded = UnguardedOf("ExpOfModest", Math.Exp, new(-700, 700, NaNRisk.FromDomain), latency: 36),
                Rough = RoughOf(Operation.Exp, latency: 25),
                Traits = InSystemMath | Complete,
                Latency = 45,
            }
        );

    public static Builtin ExpM1 { get; } = Add(Primitives.Of("expm1", Operation.ExpM1) with { Reach = Unit });

    public static Builtin Ln { get; } = Add(Logarithm("ln", Operation.Log, 1, InSystemMath));

    public static Builtin Log10 { get; } =
        Add(Logarithm("log10", Operation.Log10, 1 / 2.302585092994046, InSystemMath));

    public static Builtin Log2 { get; } = Add(Logarithm("log2", Operation.Log2, 1 / 0.6931471805599453, None));

    public static Builtin Log1P { get; } =
        Add(
            Primitives.Of("log1p", Operation.Log1P) with
            {
                Fault = (x, _) => LogarithmFault(1 + x),
                Reach = (g, x, _, _) => g.Add(1, x[0]),
            }
        );

    public static Builtin Pow { get; } =
        Add(
            Primitives.Of("pow", Operation.Pow) with
            {
                Slope = PowerSlope,
                Range = IntervalRules.Pow,
                Fault = PowerFault,
                Margin = (x, _) => x,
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
            Primitives.Of("hypot", Operation.Hypot) with
            {
                Range = IntervalRules.Hypot,
                Reach = (_, _, y, _) => y,
                Conditioning = Proportional,
                Traits = Steep,
                Latency = 28,
            }
        );

    public static Builtin Sin { get; } = Add(Wave("sin", Operation.Sin));

    public static Builtin Cos { get; } = Add(Wave("cos", Operation.Cos));

    public static Builtin Tan { get; } =
        Add(
            Primitives.Of("tan", Operation.Tan) with
            {
                Range = (x, _) => IntervalRules.Tan(x),
                Margin = (x, _) => Math.Cos(x),

                // To the nearest pole or zero.
                Reach = (g, _, y, _) => g.Divide(g.Abs(y), g.Add(1, g.Square(y))),
                Traits = InSystemMath | Poles,
            }
        );

    public static Builtin Asin { get; } = Add(InverseWave("asin", Operation.Asin));

    public static Builtin Acos { get; } = Add(InverseWave("acos", Operation.Acos));

    public static Builtin Atan { get; } =
        Add(
            Primitives.Of("atan", Operation.Atan) with
            {
                Reach = Unit,
                Conditioning = Proportional,
                Traits = InSystemMath | Complete,
            }
        );

    public static Builtin Atan2 { get; } =
        Add(
            Primitives.Of("atan2", Operation.Atan2) with
            {
                Range = IntervalRules.Atan2,
                Reach = (g, x, _, _) => g.Call(Max, g.Abs(x[0]), x[1]),
                Conditioning = Proportional,
                Traits = InSystemMath,
            }
        );

    public static Builtin Sinh { get; } = Add(Hyperbolic("sinh", Operation.Sinh, WithinReach));

    public static Builtin Cosh { get; } = Add(Hyperbolic("cosh", Operation.Cosh, Exponential));

    public static Builtin Tanh { get; } =
        Add(Hyperbolic("tanh", Operation.Tanh, Proportional, Complete) with { Slope = TanhSlope });

    public static Builtin Asinh { get; } =
        Add(
            Primitives.Of("asinh", Operation.Asinh) with
            {
                Reach = (g, x, _, _) => g.Call(Max, g.Constant(1), g.Abs(x[0])),
                Conditioning = Proportional,
            }
        );

    public static Builtin Acosh { get; } =
        Add(
            Primitives.Of("acosh", Operation.Acosh) with
            {
                Fault = (x, _) => x < 1 ? "takes acosh of a number below 1" : null,
                Reach = (g, x, _, _) => g.Add(-1, x[0]),
                Traits = Steep,
            }
        );

    public static Builtin Atanh { get; } =
        Add(
            Primitives.Of("atanh", Operation.Atanh) with
            {
                Fault = (x, _) => Math.Abs(x) >= 1 ? "takes atanh of a number that is not between -1 and 1" : null,
                Reach = ToOne,
            }
        );

    public static Builtin Floor { get; } =
        Add(Step("floor", Operation.Floor, ToInteger, AtResult) with { ContinuousSide = Unit });

    public static Builtin Ceiling { get; } =
        Add(
            Step("ceil", Operation.Ceiling, ToInteger, AtResult) with
            {
                ContinuousSide = (g, _, _, _) => g.Constant(-1),
            }
        );

    public static Builtin Truncate { get; } =
        Add(Step("trunc", Operation.Truncate, ToInteger, AtResult) with { ContinuousSide = (_, x, _, _) => x[0] });

    public static Builtin Round { get; } =
        Add(
            Step("round", Operation.Round, ToHalf, (g, x, y, i) => g.Equal(ToHalf(g, x, y, i), 0)) with
            {
                ContinuousSide = (g, x, y, _) => g.Subtract(y, x[0]),
            }
        );

    public static Builtin CopySign { get; } =
        Add(
            Primitives.Of("copysign", Operation.CopySign) with
            {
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
            Primitives.Of("rem", Operation.Remainder) with
            {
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
            Primitives.Of("erf", Operation.Erf) with
            {
                Approximation = Approximations.Erf,
                Reach = ToDecay,
                Conditioning = Proportional,
                Traits = Recent,
            }
        );

    public static Builtin Erfc { get; } =
        Add(
            Primitives.Of("erfc", Operation.Erfc) with
            {
                Approximation = Approximations.Erfc,
                Error = 12,
                Reach = ToDecay,
                Traits = Recent,
            }
        );

    public static Builtin NormalCdf { get; } =
        Add(
            Primitives.Of("normcdf", Operation.NormalCdf) with
            {
                Approximation = Approximations.NormalCdf,
                Error = 12,
                Reach = (g, x, _, _) => g.Divide(1, g.Add(2, g.Abs(x[0]))),
                Traits = Recent,
            }
        );

    public static Builtin ExpRel { get; } = Add(OfExpRel("exprel", Operation.ExpRel, Approximations.ExpRel, error: 6));

    /// <summary>The second argument is a constant: 1 for the first derivative.</summary>
    public static Builtin ExpRelDerivative { get; } =
        OfExpRel("exprelDerivative", Operation.ExpRelDerivative, Approximations.ExpRelDerivative, error: 1000);

    public static Builtin Sinc { get; } =
        Add(
            OfSinc("sinc", Operation.Sinc, Approximations.Sinc, error: 6) with
            {
                Range = (x, _) => IntervalRules.Sinc(x),
            }
        );

    /// <inheritdoc cref="ExpRelDerivative"/>
    public static Builtin SincDerivative { get; } =
        OfSinc("sincDerivative", Operation.SincDerivative, Approximations.SincDerivative, error: 10_000);

    public static Builtin LogMean { get; } =
        Add(
            Primitives.Of("logmean", Operation.LogMean) with
            {
                Approximation = Approximations.LogMean,
                Range = IntervalRules.LogMean,
                Fault = (x, y) =>
                    (x < 0 && y > 0) || (x > 0 && y < 0) ? "takes logmean of numbers of opposite signs" : null,
                Margin = (x, y) => x * y,
                Reach = ToZero,
                Conditioning = Proportional,
                Traits = Recent | Steep,
            }
        );

    public static Builtin Gamma { get; } =
        Add(
            Primitives.Of("gamma", Operation.Gamma) with
            {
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
            Primitives.Of("lngamma", Operation.LogGamma) with
            {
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
        Primitives.Of("polygamma", Operation.Polygamma) with
        {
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
            Primitives.Of("lambertw", Operation.LambertW) with
            {
                Approximation = Approximations.LambertW,
                Error = 24,
                Fault = (x, _) => x < SpecialMath.MinusInverseE ? "takes lambertw of a number below -1/e" : null,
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

    /// <summary>Its first argument, raised to the second where only rounding can have put it below.</summary>
    public static Builtin AtLeast { get; } =
        Primitives.Of("atLeast", Operation.AtLeast) with
        {
            Approximation = (g, x) => g.Select(g.Less(x[0], x[1]), x[1], x[0]),
            Error = 0,
            Range = (x, y) => y.HasNumbers && y.NaN == NaNRisk.None ? Max.Range(x, y) with { NaN = x.NaN } : x.Union(y),
            Reach = (g, _, _, _) => g.Constant(double.PositiveInfinity),
            Conditioning = Additive,
            Traits = Recent | Complete,
            Latency = 6,
        };

    /// <summary>What a cast to float does in a C# body.</summary>
    public static Builtin ToSingle { get; } =
        Primitives.Of("single", Operation.ToSingle) with
        {
            Reach = WithinFloat,
            Conditioning = Sawtooth,
            Traits = Exact | Recent,
            Latency = 14,
        };

    public static IEnumerable<Builtin> All => _table.Values;

    public static Builtin? Find(string name) => _table.TryGetValue(name, out var function) ? function : null;

    /// <summary>The same, with the functions that text cannot call, but a derivative or a C# body can.</summary>
    public static Builtin? FindStored(string name) =>
        Array.Find(Hidden(), function => function.Name == name) ?? HeldLookups.Find(name) ?? Find(name);

    internal static Builtin Of(Operation operation) =>
        All.Concat(Hidden()).First(function => function.Operation == operation);

    private static Builtin[] Hidden() => [Polygamma, ExpRelDerivative, SincDerivative, Held, AtLeast, ToSingle];

    private static Builtin Add(Builtin function) => _table[function.Name] = function;
}
