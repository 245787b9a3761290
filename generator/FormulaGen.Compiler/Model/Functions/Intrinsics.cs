using FormulaGen.Compiler.Model.Graphs;

namespace FormulaGen.Compiler.Model.Functions;

/// <summary>
/// The functions that only the passes introduce. They have no name in the language, and are never stored.
/// </summary>
public static class Intrinsics
{
    /// <summary>pow(x, y), given ln(x) as a third argument.</summary>
    public static Builtin PowFromLog { get; } = Define("Pow", 3, Math.Pow, latency: 50);

    /// <summary>A power that shows in the result, and so must be exact where that is a whole number.</summary>
    public static Builtin ShownPow { get; } =
        new("shown pow", 2, "Pow")
        {
            Evaluate = Builtins.Pow.Evaluate,
            Slope = Builtins.Pow.Slope,
            Traits = Traits.Steep | Traits.Poles,
        };

    /// <summary>A power as computed, its base and its exponent, to the power made exact if it is whole.</summary>
    public static Builtin ExactIfWhole { get; } = Define("ExactIfWhole", 3, (power, _) => power, latency: 8);

    /// <summary>a > b ? a : b, which unlike max is one instruction.</summary>
    public static Builtin Larger { get; } = Define("Larger", 2, (a, b) => a > b ? a : b, latency: 2);

    public static Builtin RoughReciprocal { get; } = Define("RoughReciprocal", 1, (x, _) => 1 / x, latency: 8);

    /// <summary>An upper bound on 1/|x|.</summary>
    public static Builtin CrudeReciprocal { get; } =
        Define("CrudeReciprocal", 1, (x, _) => 1 / Math.Abs(x), latency: 2);

    internal static Builtin Define(string method, int arity, Func<double, double, double> evaluate, int latency) =>
        new("intrinsic " + method, arity, method) { Evaluate = evaluate, Latency = latency };
}
