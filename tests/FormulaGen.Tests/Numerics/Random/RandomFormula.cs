using CsCheck;
using static System.FormattableString;
using static System.Math;

namespace FormulaGen.Tests.Numerics;

/// <summary>A random text, and the same function in dual numbers, which share no code with the compiler.</summary>
/// <param name="Text">The text.</param>
/// <param name="At">The function.</param>
/// <param name="Constants">The numbers at which something in it may tie.</param>
internal sealed record RandomFormula(string Text, Func<double, double, Dual> At, double[] Constants)
{
    public const string Helpers = """
        formula InverseSinh(u) { solve r: sinh(r) = u }
        formula InverseExp(u) { solve r from 0: exp(r) = u }
        formula Line(u) { interpolate(u, [(0, 0), (1, 2), (3, 3)]) }
        formula Series(u) { sum(u^k for k in 2..3) }
        formula Slope(u) { diff(u*abs(u), u) }
        formula Pair(u) { solve a, b: sinh(a) = b, 2*b = u; a }
        formula Twice(u) { solve r: sinh(r) = InverseSinh(u) + 0*InverseSinh(r) }
        """;

    private static readonly Gen<double> _numbers = Pick<double>(
        1,
        2,
        3,
        10,
        0,
        0.5,
        0.1,
        0.3,
        7,
        49,
        100,
        273.15,
        1e-3,
        PI
    );

    // A slope of NaN marks a function that is flat between jumps.
    private static readonly (string Text, Func<double, double> Value, Func<double, double> Slope)[] _unary =
    [
        ("(-#)", u => -u, _ => -1),
        ("abs(#)", Abs, u => u / Abs(u)),
        ("sqrt(#)", Sqrt, u => 0.5 / Sqrt(u)),
        ("exp(#)", Exp, Exp),
        ("ln(#)", Log, u => 1 / u),
        ("(#)^2", u => u * u, u => 2 * u),
        ("cbrt(#)", Cbrt, u => Cbrt(u) / u / 3),
        ("log10(#)", Log10, u => 1 / u / Log(10)),
        ("log2(#)", Log2, u => 1 / u / Log(2)),
        ("sin(#)", Sin, Cos),
        ("cos(#)", Cos, u => -Sin(u)),
        ("tan(#)", Tan, u => Pow(Cos(u), -2)),
        ("asin(#)", Asin, u => Pow(1 - (u * u), -0.5)),
        ("acos(#)", Acos, u => -Pow(1 - (u * u), -0.5)),
        ("atan(#)", Atan, u => 1 / (1 + (u * u))),
        ("sinh(#)", Sinh, Cosh),
        ("cosh(#)", Cosh, Sinh),
        ("tanh(#)", Tanh, u => Pow(Cosh(u), -2)),
        ("asinh(#)", Asinh, u => Pow(1 + (u * u), -0.5)),
        ("acosh(#)", Acosh, u => Pow((u * u) - 1, -0.5)),
        ("atanh(#)", Atanh, u => 1 / (1 - (u * u))),
        (
            "Line(#)",
            u =>
                u >= 3 ? 3 + ((u - 3) * 0.5)
                : u >= 1 ? 2 + ((u - 1) * 0.5)
                : 0 + (u * 2),
            u =>
                u == 1 ? double.NaN
                : u > 1 ? 0.5
                : 2
        ),
        ("Series(#)", u => (u * u) + Pow(u, 3), u => (2 * u) + (3 * u * u)),
        ("(10^(#))", u => Pow(10, u), u => Pow(10, u) * Log(10)),
        ("(3/(#)^0.7)", u => 3 / Pow(u, 0.7), u => -2.1 * Pow(u, -1.7)),
        .. new[] { 3, -1, -2, 0.5, 1.5, 0.25, 0.8, 1.25, 1.0 / 3, 2.3 }.Select(c =>
            (
                Invariant($"(#)^{c:R}"),
                (Func<double, double>)(u => Pow(u, c)),
                (Func<double, double>)(u => c * Pow(u, c - 1))
            )
        ),
    ];

    // These have no exact counterpart in System.Math. Most are equations with roots in closed form.
    private static readonly (string Text, Func<double, double> Value, Func<double, double> Slope)[] _approximate =
    [
        ("expm1(#)", u => 2 * Exp(u / 2) * Sinh(u / 2), Exp),
        ("log1p(#)", u => u < 1 ? 2 * Atanh(u / (2 + u)) : Log(1 + u), u => 1 / (1 + u)),
        ("InverseSinh(#)", Asinh, u => Pow(1 + (u * u), -0.5)),
        ("InverseExp(#)", Log, u => 1 / u),
        ("Slope(#)", u => double.IsFinite(u) ? 2 * Abs(u) : double.NaN, u => 2 * u / Abs(u)),
        ("Pair(#)", u => Asinh(u / 2), u => Pow(4 + (u * u), -0.5)),
        ("Twice(#)", u => Asinh(Asinh(u)), u => Pow((1 + (u * u)) * (1 + Pow(Asinh(u), 2)), -0.5)),
    ];

    private static readonly (string Text, Func<double, double> Value)[] _steps =
    [
        ("sign(#)", u => double.IsNaN(u) ? u : Sign(u)),
        ("floor(#)", Floor),
        ("ceil(#)", Ceiling),
        ("round(#)", Round),
        ("trunc(#)", Truncate),
    ];

    private static readonly (string Text, Func<double, double, (double, double, double)> Rule)[] _binary =
    [
        ("(# + $)", (a, b) => (a + b, 1, 1)),
        ("(# - $)", (a, b) => (a - b, 1, -1)),
        ("(#*$)", (a, b) => (a * b, b, a)),
        ("(#/$)", (a, b) => (a / b, 1 / b, -a / b / b)),
        ("pow(#, $)", (a, b) => (b == 2 ? a * a : Pow(a, b), b * Pow(a, b - 1), Pow(a, b) * Log(a))),
        ("hypot(#, $)", (a, b) => (double.Hypot(a, b), a / double.Hypot(a, b), b / double.Hypot(a, b))),
        ("atan2(#, $)", (a, b) => (Atan2(a, b), b / ((a * a) + (b * b)), -a / ((a * a) + (b * b)))),
        ("copysign(#, $)", (a, b) =>
            (
                CopySign(a, double.IsNaN(b) ? -1 : b),
                b == 0 ? double.NaN : a / CopySign(a, double.IsNaN(b) ? -1 : b),
                b == 0 ? double.NaN : 0
            )
        ),
        ("rem(#, $)", (a, b) => (a % b, 1, Round(((a % b) - a) / b))),
    ];

    private static readonly (string Text, Func<double, double, bool> Holds)[] _comparisons =
    [
        ("<", (a, b) => a < b),
        (">=", (a, b) => a >= b),
        ("==", (a, b) => a == b),
    ];

    private static readonly RandomFormula _x = new("x", (x, _) => new(x, 1, 0, Abs(x), 1), []);
    private static readonly RandomFormula _y = new("y", (_, y) => new(y, 0, 1, Abs(y), 1), []);

    public static Gen<RandomFormula> Any { get; } =
        Gen.Select(Gen.Int[1, 4].SelectMany(Of), RandomRange.Any, RandomRange.Any, (formula, x, y) =>
            formula with
            {
                X = x,
                Y = y,
            }
        );

    public RandomRange X { get; init; } = RandomRange.None;

    public RandomRange Y { get; init; } = RandomRange.None;

    public override string ToString() => X.Clause("x") + Y.Clause("y") + Text;

    private static Gen<RandomFormula> Of(int depth)
    {
        if (depth == 0)
        {
            return Gen.Frequency((3, Gen.Const(_x)), (2, Gen.Const(_y)), (2, _numbers.Select(Constant)));
        }

        var part = Gen.Int[0, 3].SelectMany(size => Of(size == 0 ? 0 : depth - 1));
        return Gen.Frequency(
            (10, Gen.Select(Pick(_unary), part, (rule, a) => Apply(rule, a, Trouble.None))),
            (1, Gen.Select(Pick(_approximate), part, (rule, a) => Apply(rule, a, Trouble.Solved))),
            (2, Gen.Select(Pick(_steps), part, Step)),
            (10, Gen.Select(Pick(_binary[..4]), part, part, Apply)),
            (2, Gen.Select(Pick(_binary[4..]), part, part, Apply)),
            (3, Gen.Select(part, Pick(_x, _y), Pick(_x, _y), _numbers, Quotients)),
            (2, Gen.Select(Gen.Bool, part, part, Extremum)),
            (2, Gen.Select(Pick(_comparisons), part, part, part, part, Choose)),
            (5, Gen.Select(Pick(_binary[1], _binary[3]), part, _numbers, Tied)),
            (2, Gen.Select(Pick(_unary), part, Mirrored)),
            (2, Gen.Select(Pick(_unary), part, _numbers, Filled))
        );
    }

    private static Gen<T> Pick<T>(params T[] choices) => Gen.Int[0, choices.Length - 1].Select(index => choices[index]);

    private static RandomFormula Constant(double c) => new(Invariant($"({c:R})"), (_, _) => new(c, 0, 0, 0, 0), [c]);

    private static RandomFormula Apply(
        (string Text, Func<double, double> Value, Func<double, double> Slope) rule,
        RandomFormula a,
        Trouble trouble
    ) =>
        new(
            rule.Text.Replace("#", a.Text, StringComparison.Ordinal),
            (x, y) =>
            {
                var u = a.At(x, y);
                var undefined = trouble == Trouble.Solved && !double.IsFinite(rule.Value(u.Value));
                return Dual.Of(
                    rule.Value(u.Value),
                    (rule.Slope(u.Value), u with { Trouble = u.Trouble | trouble | (undefined ? Trouble.Extreme : 0) })
                );
            },
            a.Constants
        );

    private static RandomFormula Step((string Text, Func<double, double> Value) rule, RandomFormula a) =>
        new(
            rule.Text.Replace("#", a.Text, StringComparison.Ordinal),
            (x, y) =>
            {
                var u = a.At(x, y);
                return new Dual(rule.Value(u.Value), 0, 0, 0, 0).After(u, new Dual(Round(2 * u.Value) / 2, 0, 0, 0, 0));
            },
            a.Constants
        );

    private static RandomFormula Apply(
        (string Text, Func<double, double, (double, double, double)> Rule) rule,
        RandomFormula a,
        RandomFormula b
    ) =>
        new(
            rule.Text.Replace("#", a.Text, StringComparison.Ordinal).Replace("$", b.Text, StringComparison.Ordinal),
            (x, y) =>
            {
                var (u, v) = (a.At(x, y), b.At(x, y));
                var (value, du, dv) = rule.Rule(u.Value, v.Value);
                return Dual.Of(value, (du, u), (dv, v));
            },
            [.. a.Constants, .. b.Constants]
        );

    private static RandomFormula Extremum(bool least, RandomFormula a, RandomFormula b) =>
        new(
            $"{(least ? "min" : "max")}({a.Text}, {b.Text})",
            (x, y) =>
            {
                var (u, v) = (a.At(x, y), b.At(x, y));
                var value = least ? Min(u.Value, v.Value) : Max(u.Value, v.Value);
                return (value == u.Value ? u : v).After(u, v) with { Value = value };
            },
            [.. a.Constants, .. b.Constants]
        );

    private static RandomFormula Choose(
        (string Text, Func<double, double, bool> Holds) test,
        RandomFormula left,
        RandomFormula right,
        RandomFormula a,
        RandomFormula b
    ) =>
        new(
            $"({left.Text} {test.Text} {right.Text} ? {a.Text} : {b.Text})",
            (x, y) =>
            {
                var (u, v) = (left.At(x, y), right.At(x, y));
                return (test.Holds(u.Value, v.Value) ? a : b).At(x, y).After(u, v);
            },
            [.. left.Constants, .. right.Constants, .. a.Constants, .. b.Constants]
        );

    // Several divisions, which the compiler merges where it can prove that harmless.
    private static RandomFormula Quotients(RandomFormula a, RandomFormula u, RandomFormula v, double c) =>
        Apply(_binary[3], Apply(_binary[2], Apply(_binary[3], a, u), Constant(c)), Apply(_binary[2], v, u));

    // A part minus its own value at a point, or over it, so that it is exactly 0 or 1 there.
    private static RandomFormula Tied(
        (string, Func<double, double, (double, double, double)>) rule,
        RandomFormula a,
        double point
    ) =>
        a.At(point, point).Value is var value && double.IsFinite(value)
            ? Apply(rule, a, Constant(value) with { Constants = [point] })
            : a;

    // sign(a)*f(abs(a)), which is smooth if f starts from zero.
    private static RandomFormula Mirrored((string, Func<double, double>, Func<double, double>) f, RandomFormula a) =>
        Apply(_binary[2], Step(_steps[0], a), Apply(f, Apply(_unary[1], a, Trouble.None), Trouble.None));

    // A difference quotient, with its limit filled in.
    private static RandomFormula Filled(
        (string, Func<double, double> Value, Func<double, double> Slope) f,
        RandomFormula a,
        double point
    )
    {
        var inner = a.At(point, point).Value;
        if (!double.IsFinite(inner + f.Value(inner) + f.Slope(inner)))
        {
            return a;
        }

        var quotient = Apply(
            _binary[3],
            Tied(_binary[1], Apply(f, a, Trouble.None), point),
            Tied(_binary[1], a, point)
        );
        return Choose(
            _comparisons[2],
            a,
            Constant(inner) with
            {
                Constants = [],
            },
            Constant(f.Slope(inner)) with
            {
                Constants = [],
            },
            quotient
        );
    }
}
