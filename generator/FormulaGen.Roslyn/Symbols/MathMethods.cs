using FormulaGen.Compiler.Model.Functions;
using FormulaGen.Compiler.Model.Graphs;

namespace FormulaGen.Roslyn.Symbols;

/// <summary>
/// The table of the methods of System.Math and System.Double. C# bodies and the range analysis both go by it.
/// </summary>
public static class MathMethods
{
    private const double SmallestNormal = 2.2250738585072014e-308;

    /// <summary>Whether any form of a method can throw.</summary>
    public static bool CanThrow(string method) =>
        method is "Sign" or "Clamp" or "ClampNative" or "Round" or "Abs" or "DivRem" or "Parse";

    public static bool IsMath(IMethodSymbol? method) =>
        method is { IsStatic: true, ContainingType: { Name: "Math" or "Double", ContainingNamespace: var space } }
        && space is { Name: "System", ContainingNamespace.IsGlobalNamespace: true };

    /// <summary>The built-in function that treats units as a method does, if there is one.</summary>
    public static Builtin? FunctionOf(string method, int arguments) =>
        method switch
        {
            "Clamp" => Builtins.Clamp,
            "Round" => Builtins.Round,
            "Log" => Builtins.Ln,
            "DegreesToRadians" => Builtins.Radians,
            "RadiansToDegrees" => Builtins.Degrees,
            _ => Builtins.All.FirstOrDefault(function => function.Method == method && function.Arity == arguments),
        };

    /// <summary>The result of a call that does not throw, or null if the table lacks the method.</summary>
    public static Node? Result(Graph g, string method, Node[] x)
    {
        var name = method == "LogP1" ? Builtins.Log1P.Method : method;
        if (Builtins.All.FirstOrDefault(function => function.Method == name && function.Arity == x.Length) is { } same)
        {
            return g.Call(same, x);
        }

        return (method, x.Length) switch
        {
            ("Log", 2) => Log(g, x[0], x[1]),
            ("Clamp", 3) => g.Call(Builtins.Clamp, x),
            ("FusedMultiplyAdd" or "MultiplyAddEstimate", 3) => g.Add(g.Multiply(x[0], x[1]), x[2]),
            ("Lerp", 3) => g.Add(g.Multiply(x[0], g.Subtract(1, x[2])), g.Multiply(x[1], x[2])),
            ("Exp2" or "Exp10", 1) => g.Call(Builtins.Pow, g.Constant(Base()), x[0]),
            ("Exp2M1" or "Exp10M1", 1) => g.Add(-1, g.Call(Builtins.Pow, g.Constant(Base()), x[0])),
            ("Log2P1" or "Log10P1", 1) => g.Call(Base() == 2 ? Builtins.Log2 : Builtins.Log10, g.Add(1, x[0])),
            ("SinPi", 1) => OfHalfTurns(g, Builtins.Sin, x[0]),
            ("CosPi", 1) => OfHalfTurns(g, Builtins.Cos, x[0]),
            ("TanPi", 1) => g.Divide(OfHalfTurns(g, Builtins.Sin, x[0]), OfHalfTurns(g, Builtins.Cos, x[0])),
            ("AsinPi" or "AcosPi" or "AtanPi", 1) or ("Atan2Pi", 2) => g.Divide(
                Result(g, method.Replace("Pi", ""), x)!,
                g.Constant(Math.PI)
            ),
            ("DegreesToRadians", 1) => g.Call(Builtins.Radians, x),
            ("RadiansToDegrees", 1) => g.Call(Builtins.Degrees, x),
            ("ScaleB", 2) when x[1].IsConstant && Math.Abs(x[1].Value) <= 1022 => g.Multiply(
                Math.Pow(2, x[1].Value),
                x[0]
            ),
            ("ScaleB", 2) => g.Multiply(
                g.Multiply(x[0], PowerOf(g, 2, g.Call(Builtins.Truncate, g.Multiply(0.5, x[1])))),
                PowerOf(g, 2, g.Subtract(x[1], g.Call(Builtins.Truncate, g.Multiply(0.5, x[1]))))
            ),
            ("Round", 2) => Round(g, x[0], x[1], g.Constant(0)),
            ("Round", 3) => Round(g, x[0], x[1], x[2]),
            ("IEEERemainder" or "Ieee754Remainder", 2) => NearestRemainder(g, x[0], x[1]),
            ("MinNative" or "MaxNative", 2) or ("ClampNative", 3) => Result(g, method.Replace("Native", ""), x),
            ("IsInteger", 1) => g.Equal(g.Call(Builtins.Remainder, x[0], g.Constant(1)), 0),
            ("IsEvenInteger", 1) => g.Equal(g.Call(Builtins.Remainder, x[0], g.Constant(2)), 0),
            ("IsOddInteger", 1) => g.Equal(g.Abs(g.Call(Builtins.Remainder, x[0], g.Constant(2))), 1),
            ("IsRealNumber", 1) => g.IsNumber(x[0]),
            ("IsNormal", 1) => g.And(g.IsFinite(x[0]), g.LessOrEqual(g.Constant(SmallestNormal), g.Abs(x[0]))),
            ("IsSubnormal", 1) => g.And(
                g.Less(g.Constant(0), g.Abs(x[0])),
                g.Less(g.Abs(x[0]), g.Constant(SmallestNormal))
            ),
            ("RootN", 2) when x[1] is { IsConstant: true, Value: not 0 } => Root(g, x[0], x[1].Value),
            ("MinNumber" or "MaxNumber", 2) => g.Select(
                g.IsNumber(x[0]),
                g.Select(g.IsNumber(x[1]), Result(g, method.Substring(0, 3), x)!, x[0]),
                x[1]
            ),
            ("MinMagnitude", 2) => ByMagnitude(g, x[0], x[1], g.Call(Builtins.Min, x)),
            ("MaxMagnitude", 2) => ByMagnitude(g, x[0], x[1], g.Call(Builtins.Max, x), larger: true),
            ("IsNaN", 1) => g.Not(g.IsNumber(x[0])),
            ("IsFinite", 1) => g.IsFinite(x[0]),
            ("IsInfinity", 1) => g.Equal(g.Abs(x[0]), double.PositiveInfinity),
            ("IsPositiveInfinity", 1) => g.Equal(x[0], double.PositiveInfinity),
            ("IsNegativeInfinity", 1) => g.Equal(x[0], double.NegativeInfinity),
            ("IsNegative" or "IsPositive", 1) => g.Equal(
                g.Call(Builtins.CopySign, g.Constant(1), x[0]),
                method == "IsNegative" ? -1 : 1
            ),
            _ => null,
        };

        int Base() => method.Contains("10") ? 10 : 2;
    }

    /// <summary>The condition under which a call throws.</summary>
    public static Node Throws(Graph g, string method, Node[] x) =>
        (method, x.Length) switch
        {
            ("Sign", 1) => g.Not(g.IsNumber(x[0])),
            ("Clamp", 3) => g.Less(x[2], x[1]),
            ("Round", 2 or 3) => g.Or(g.Less(x[1], g.Constant(0)), g.Less(g.Constant(15), x[1])),
            _ => g.Truth(false),
        };

    private static Node PowerOf(Graph g, double radix, Node exponent) =>
        g.Call(Builtins.Pow, g.Constant(radix), exponent);

    // It scales, rounds and scales back, as Math.Round does. The modes are those of MidpointRounding.
    private static Node Round(Graph g, Node x, Node digits, Node mode)
    {
        var scale = PowerOf(g, 10, digits);
        var scaled = g.Multiply(x, scale);
        Node[] modes =
        [
            g.Call(Builtins.Round, scaled),
            g.Call(
                Builtins.Truncate,
                g.Add(scaled, g.Call(Builtins.CopySign, g.Constant(0.49999999999999994), scaled))
            ),
            g.Call(Builtins.Truncate, scaled),
            g.Call(Builtins.Floor, scaled),
            g.Call(Builtins.Ceiling, scaled),
        ];
        var rounded = Enumerable
            .Range(1, modes.Length - 1)
            .Aggregate(modes[0], (other, k) => g.Select(g.Equal(mode, k), modes[k], other));
        return g.Select(g.Less(g.Abs(x), g.Constant(1e16)), g.Divide(rounded, scale), x);
    }

    // Of two remainders that are as small, the one whose quotient is even.
    private static Node NearestRemainder(Graph g, Node x, Node y)
    {
        var rest = g.Call(Builtins.Remainder, x, y);
        var other = g.Subtract(rest, g.Call(Builtins.CopySign, y, x));
        var quotient = g.Divide(x, y);
        var roundsUp = g.Less(g.Abs(quotient), g.Abs(g.Call(Builtins.Round, quotient)));
        return g.Select(
            g.Or(g.Less(g.Abs(other), g.Abs(rest)), g.And(g.Equal(g.Abs(other), g.Abs(rest)), roundsUp)),
            other,
            rest
        );
    }

    // Math.Log refuses the bases at which the quotient would be zero or infinite.
    private static Node Log(Graph g, Node x, Node radix)
    {
        var extreme = g.Or(g.Equal(radix, 0), g.Equal(radix, double.PositiveInfinity));
        var refused = g.Or(g.Equal(radix, 1), g.And(extreme, g.Not(g.Equal(x, 1))));
        return g.Select(refused, g.Constant(double.NaN), g.Divide(g.Call(Builtins.Ln, x), g.Call(Builtins.Ln, radix)));
    }

    // The reduction is exact, and so are the zeros.
    private static Node OfHalfTurns(Graph g, Builtin wave, Node x)
    {
        var whole = g.Call(Builtins.Round, x);
        var rest = g.Subtract(x, whole);
        var half = g.Multiply(0.5, whole);
        var value =
            wave == Builtins.Sin ? g.Multiply(Math.PI, rest) : g.Multiply(Math.PI, g.Subtract(0.5, g.Abs(rest)));
        var sine = g.Call(Builtins.Sin, value);
        return g.Select(g.Equal(half, g.Call(Builtins.Floor, half)), sine, g.Subtract(0, sine));
    }

    private static Node Root(Graph g, Node x, double n) =>
        n switch
        {
            2 => g.Call(Builtins.Sqrt, x),
            3 => g.Call(Builtins.Cbrt, x),
            _ when n % 2 == 0 => g.Call(Builtins.Pow, x, g.Constant(1 / n)),
            _ => g.Call(Builtins.CopySign, g.Call(Builtins.Pow, g.Abs(x), g.Constant(1 / n)), x),
        };

    private static Node ByMagnitude(Graph g, Node a, Node b, Node tie, bool larger = false) =>
        g.Select(g.Less(g.Abs(a), g.Abs(b)), larger ? b : a, g.Select(g.Less(g.Abs(b), g.Abs(a)), larger ? a : b, tie));
}
