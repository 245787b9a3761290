using FormulaGen.Compiler.Syntax;
using static FormulaGen.Generator.Bodies.ValueBuilder;

namespace FormulaGen.Generator.Bodies;

/// <summary>The methods of System.Math and System.Double, in terms of the built-in functions.</summary>
public sealed class MathFunctions(Extent extent)
{
    public static bool IsMath(IMethodSymbol? method) =>
        method
            is
        {
            IsStatic: true,
            ContainingType:
            { Name: "Math" or "Double", ContainingNamespace: { Name: "System", ContainingNamespace.IsGlobalNamespace: true } }
        };

    /// <summary>The built-in that is the same function as a method, if there is one.</summary>
    public static Builtin? Equivalent(string method, int arguments) =>
        (
            Builtins.All.FirstOrDefault(function => function.Method == method && function != Builtins.Remainder)
            ?? Builtins.Find(
                method switch
                {
                    "LogP1" => "log1p",
                    "Asinh" or "Acosh" or "Atanh" => method.ToLowerInvariant(),
                    _ => "",
                }
            )
        )
            is { } found
        && found.Arity == arguments
            ? found
            : null;

    /// <summary>The translation of a call, or null if the method has none.</summary>
    internal Value? Translate(string method, Value[] x)
    {
        var result = Equivalent(method, x.Length) is { } function ? F(function.Name, x) : Composite(method, x);
        var keepsIntegers = method is "Abs" or "Min" or "Max" or "Clamp";
        return result is null ? null
            : method == "Sign" ? result with { Kind = Kind.Int32 }
            : keepsIntegers ? result with { Kind = x.Max(argument => argument.Kind) }
            : result;
    }

    private static Value N(double value) => Value.Number(value);

    private static Value IsNaN(Value x) => Compare(TokenKind.NotEqualTo, x, x);

    private Value? Composite(string method, Value[] x) =>
        (method, x.Length) switch
        {
            ("Log", 2) => Over(F("ln", x[0]), F("ln", x[1])),
            ("Clamp", 3) => F("min", F("max", x[0], x[1]), x[2]),
            ("FusedMultiplyAdd" or "MultiplyAddEstimate", 3) => Plus(Times(x[0], x[1]), x[2]),
            ("Lerp", 3) => Plus(Times(x[0], Real(extent, TokenKind.Minus, N(1), x[2])), Times(x[1], x[2])),
            ("Exp2" or "Exp10", 1) => F("pow", N(method == "Exp2" ? 2 : 10), x[0]),
            ("Exp2M1" or "Exp10M1", 1) => F("expm1", Times(x[0], N(Math.Log(method == "Exp2M1" ? 2 : 10)))),
            ("Log2P1" or "Log10P1", 1) => Over(F("log1p", x[0]), N(Math.Log(method == "Log2P1" ? 2 : 10))),
            ("SinPi" or "CosPi" or "TanPi", 1) => F(method.Substring(0, 3).ToLowerInvariant(), Times(F("rem", x[0], N(2)), N(Math.PI))),
            ("AsinPi" or "AcosPi" or "AtanPi", 1) or ("Atan2Pi", 2) => Over(
                F(method.Substring(0, method.Length - 2).ToLowerInvariant(), x),
                N(Math.PI)
            ),
            ("DegreesToRadians", 1) => Over(Times(x[0], N(Math.PI)), N(180)),
            ("RadiansToDegrees", 1) => Over(Times(x[0], N(180)), N(Math.PI)),
            ("ScaleB", 2) when Math.Abs(x[1].Constant ?? double.NaN) <= 1022 => Times(x[0], F("pow", N(2), x[1])),
            ("RootN", 2) when x[1].Constant is { } n and not 0 => Root(x[0], n),
            ("MinNumber" or "MaxNumber", 2) => Choose(
                IsNaN(x[0]),
                x[1],
                Choose(IsNaN(x[1]), x[0], F(method == "MinNumber" ? "min" : "max", x))
            ),
            ("MinMagnitude", 2) => ByMagnitude(x[0], x[1], TokenKind.Less, "min"),
            ("MaxMagnitude", 2) => ByMagnitude(x[0], x[1], TokenKind.Greater, "max"),
            ("IsNaN", 1) => IsNaN(x[0]),
            ("IsFinite", 1) => Compare(TokenKind.Less, F("abs", x[0]), N(double.PositiveInfinity)),
            ("IsInfinity", 1) => Compare(TokenKind.EqualTo, F("abs", x[0]), N(double.PositiveInfinity)),
            ("IsPositiveInfinity", 1) => Compare(TokenKind.EqualTo, x[0], N(double.PositiveInfinity)),
            ("IsNegativeInfinity", 1) => Compare(TokenKind.EqualTo, x[0], N(double.NegativeInfinity)),
            ("IsNegative" or "IsPositive", 1) => Compare(TokenKind.EqualTo, F("copysign", N(1), x[0]), N(method == "IsNegative" ? -1 : 1)),
            _ => null,
        };

    private Value Root(Value x, double n) =>
        n % 2 == 0
            ? F("pow", x, N(1 / n))
            : Choose(Compare(TokenKind.Less, x, N(0)), Negate(F("pow", Negate(x), N(1 / n))), F("pow", x, N(1 / n)));

    private Value ByMagnitude(Value a, Value b, TokenKind wins, string tie) =>
        Choose(Compare(wins, F("abs", a), F("abs", b)), a, Choose(Compare(wins, F("abs", b), F("abs", a)), b, F(tie, a, b)));

    private Value F(string function, params Value[] arguments) => Call(extent, function, arguments);

    private Value Plus(Value a, Value b) => Real(extent, TokenKind.Plus, a, b);

    private Value Times(Value a, Value b) => Real(extent, TokenKind.Times, a, b);

    private Value Over(Value a, Value b) => Real(extent, TokenKind.Slash, a, b);
}
