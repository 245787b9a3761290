using FormulaGen.Compiler.Model.Graphs;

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
        Elementary(
            "Exp2",
            1,
            (x, _) => Math.Pow(2, x),
            (g, x) => g.Call(Builtins.Exp.Rough!, g.Multiply(Math.Log(2), x[0]))
        );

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
    public static Builtin Larger { get; } = Define("Larger", 2, (a, b) => a > b ? a : b, latency: 2, Traits.InFloats);

    public static Builtin RoughReciprocal { get; } =
        Define("RoughReciprocal", 1, (x, _) => 1 / x, latency: 8, Traits.InFloats);

    /// <summary>An upper bound on 1/|x|.</summary>
    public static Builtin CrudeReciprocal { get; } =
        Define("CrudeReciprocal", 1, (x, _) => 1 / Math.Abs(x), latency: 2);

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
