using System.Collections.Concurrent;
using FormulaGen.Compiler.Model.Graphs;
using FormulaGen.Compiler.Model.Intervals;
using FormulaGen.Runtime;

namespace FormulaGen.Compiler.Model.Functions;

/// <summary>
/// The functions that only the passes introduce. They have no name in the language, and are never stored.
/// </summary>
public static class Intrinsics
{
    /// <summary>pow(x, y), given ln|x| as a third argument.</summary>
    public static Builtin PowFromLog { get; } =
        Elementary("Pow", 3, Math.Pow, (g, x) => g.Call(Builtins.Exp.Rough!, g.Multiply(x[1], x[2])));

    /// <summary>ln(x), in a form that does not give up at zero.</summary>
    public static Builtin LogOfBase { get; } =
        Elementary("LogOfBase", 1, (x, _) => Math.Log(x), (g, x) => g.Call(Builtins.Ln.Rough!, x[0]));

    public static Builtin Exp2 { get; } =
        new("intrinsic Exp2", 1, "Exp2")
        {
            Evaluate = (x, _) => Math.Pow(2, x),
            Range = (x, _) => x.Map(power => Math.Pow(2, power)).Widen(1e-12),
            IsElementary = true,
            Unguarded = Builtins.UnguardedOf(
                "Exp2OfModest",
                x => Math.Pow(2, x),
                new(-1020, 1020, NaNRisk.FromDomain),
                latency: 33,
                rough: RoughExp2()
            ),
            Rough = RoughExp2(),
            Traits = Traits.Complete,
            Latency = 45,
        };

    /// <summary>A power that shows in the result, and so must be exact where that is a whole number.</summary>
    public static Builtin ShownPow { get; } =
        new("shown pow", 2, "Pow")
        {
            Evaluate = Builtins.Pow.Evaluate,
            Slope = Builtins.Pow.Slope,
            Traits = Traits.Steep | Traits.Poles,
        };

    private static readonly ConcurrentDictionary<Builtin, Builtin> _asWritten = new();

    /// <summary>A function as the literal reading computes it: with System.Math, one lane at a time.</summary>
    public static Builtin AsWritten(Builtin function) => _asWritten.GetOrAdd(function, original => new(
                original.Name + " as written",
                original.Arity,
                original.Method
            )
            {
                Original = original,
                Evaluate = original.Evaluate,
                Slope = original.Slope,
                Kink = original.Kink,
                Range = original.Range,
                Fault = original.Fault,
                Reach = original.Reach,
                Conditioning = original.Conditioning,
                Error = original.Error,
                Traits = Traits.Exact | (original.Traits & (Traits.Steep | Traits.Poles)),
                Latency = 30,
            });

    /// <summary>A power as computed, its base and its exponent, to the power made exact if it is whole.</summary>
    public static Builtin ExactIfWhole { get; } = Define("ExactIfWhole", 3, (power, _) => power, latency: 8);

    /// <summary>a > b ? a : b, which unlike max is one instruction.</summary>
    public static Builtin Larger { get; } = Define("Larger", 2, (a, b) => a > b ? a : b, latency: 2, Traits.InFloats);

    /// <summary>a &lt; b ? a : b, which unlike min is one instruction.</summary>
    public static Builtin Smaller { get; } = Define("Smaller", 2, (a, b) => a < b ? a : b, latency: 2);

    /// <summary>condition ? a : b, where both are computed. It is for a choice that is not worth a jump.</summary>
    public static Builtin Blend { get; } = Define("Select", 3, (_, _) => double.NaN, latency: 2, Traits.Blends);

    /// <summary>ln(x) to within 0.03, read straight from the bits of a float.</summary>
    public static Builtin CrudeLog { get; } =
        Define("CrudeLog", 1, (x, _) => CrudeLogOf(x), latency: 8, Traits.InFloats);

    /// <summary>A dividend, a divisor and the two parts of its reciprocal, to their quotient.</summary>
    public static Builtin ShortQuotient { get; } = Define("ShortQuotient", 4, (x, y) => x / y, latency: 7);

    /// <summary>A double that has become a float, so that later stages need not convert it again.</summary>
    public static Builtin Narrowed { get; } = Define("Narrowed", 1, (x, _) => x, latency: 9, Traits.InFloats);

    public static Builtin RoughReciprocal { get; } =
        Define("RoughReciprocal", 1, (x, _) => 1 / x, latency: 8, Traits.InFloats);

    /// <summary>An upper bound on 1/|x|.</summary>
    public static Builtin CrudeReciprocal { get; } =
        Define("CrudeReciprocal", 1, (x, _) => 1 / Math.Abs(x), latency: 2);

    private static double CrudeLogOf(double x) =>
        (BitConverter.ToInt32(BitConverter.GetBytes((float)x), 0) * Constants.CrudeLogScale) + Constants.CrudeLogOffset;

    private static Builtin RoughExp2() =>
        Builtins.Expanded("rough Exp2", 1, (g, x) => g.Call(Builtins.Exp.Rough!, g.Multiply(Math.Log(2), x[0])));

    private static Builtin Define(
        string method,
        int arity,
        Func<double, double, double> evaluate,
        int latency,
        Traits traits = Traits.None
    ) =>
        new("intrinsic " + method, arity, method)
        {
            Evaluate = evaluate,
            Latency = latency,
            Traits = traits,
        };

    private static Builtin Elementary(
        string method,
        int arity,
        Func<double, double, double> evaluate,
        Func<Graph, Node[], Node> rough
    ) =>
        new("intrinsic " + method, arity, method)
        {
            Evaluate = evaluate,
            IsElementary = true,
            Rough = Builtins.Expanded("rough " + method, arity, rough),
            Latency = 45,
        };
}
