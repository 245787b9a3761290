namespace FormulaGen.Tests.Numerics;

/// <summary>A value with its derivatives in x and y, and a bound on how much rounding can grow on the way to it.</summary>
internal readonly record struct Dual(double Value, double Dx, double Dy, double Noise, double SlopeSize)
{
    public static Dual Of(double value, params (double Slope, Dual Argument)[] parts)
    {
        var noise = Math.Abs(value) + parts.Sum(part => Math.Abs(part.Slope) * part.Argument.Noise);
        var tame = noise <= 1e3 * Math.Abs(value) && Math.Abs(value) is > 1e-6 and < 1e6;
        return new(
            value,
            parts.Sum(part => part.Slope * part.Argument.Dx),
            parts.Sum(part => part.Slope * part.Argument.Dy),
            tame ? noise : double.NaN,
            parts.Sum(part => Math.Abs(part.Slope) * part.Argument.SlopeSize)
        );
    }
}

/// <summary>A random text, and the same function in dual numbers, which share no code with the compiler.</summary>
internal sealed record RandomFormula(string Text, Func<double, double, Dual> At)
{
    private static readonly (string Text, Func<double, double> Value, Func<double, double> Slope)[] _unary =
    [
        ("sqrt(#)", Math.Sqrt, u => 0.5 / Math.Sqrt(u)),
        ("cbrt(#)", Math.Cbrt, u => Math.Cbrt(u) / u / 3),
        ("exp(#)", Math.Exp, Math.Exp),
        ("expm1(#)", u => 2 * Math.Exp(u / 2) * Math.Sinh(u / 2), Math.Exp),
        ("ln(#)", Math.Log, u => 1 / u),
        ("log10(#)", Math.Log10, u => 1 / u / Math.Log(10)),
        ("log2(#)", Math.Log2, u => 1 / u / Math.Log(2)),
        ("log1p(#)", u => 2 * Math.Atanh(u / (2 + u)), u => 1 / (1 + u)),
        ("abs(#)", Math.Abs, u => u / Math.Abs(u)),
        ("sin(#)", Math.Sin, Math.Cos),
        ("cos(#)", Math.Cos, u => -Math.Sin(u)),
        ("tan(#)", Math.Tan, u => Math.Pow(Math.Cos(u), -2)),
        ("asin(#)", Math.Asin, u => Math.Pow(1 - (u * u), -0.5)),
        ("acos(#)", Math.Acos, u => -Math.Pow(1 - (u * u), -0.5)),
        ("atan(#)", Math.Atan, u => 1 / (1 + (u * u))),
        ("sinh(#)", Math.Sinh, Math.Cosh),
        ("cosh(#)", Math.Cosh, Math.Sinh),
        ("tanh(#)", Math.Tanh, u => Math.Pow(Math.Cosh(u), -2)),
        ("(-#)", u => -u, _ => -1),
        ("(#)^2", u => u * u, u => 2 * u),
        ("(#)^-3", u => Math.Pow(u, -3), u => -3 * Math.Pow(u, -4)),
        ("(#)^1.5", u => Math.Pow(u, 1.5), u => 1.5 * Math.Sqrt(u)),
        ("(#)^2.3", u => Math.Pow(u, 2.3), u => 2.3 * Math.Pow(u, 1.3)),
        ("(3/(#)^0.7)", u => 3 / Math.Pow(u, 0.7), u => -2.1 * Math.Pow(u, -1.7)),
        ("(#)^0.25", u => Math.Pow(u, 0.25), u => Math.Pow(u, -0.75) / 4),
        // Equations whose roots are known in closed form.
        ("InverseSinh(#)", Math.Asinh, u => Math.Pow(1 + (u * u), -0.5)),
        ("InverseExp(#)", Math.Log, u => 1 / u),
        ("Twice(#)", u => Math.Asinh(Math.Asinh(u)), u => Math.Pow((1 + (u * u)) * (1 + Math.Pow(Math.Asinh(u), 2)), -0.5)),
    ];

    private static readonly (string Text, Func<double, double, (double, double, double)> Rule)[] _binary =
    [
        ("(# + $)", (a, b) => (a + b, 1, 1)),
        ("(# - $)", (a, b) => (a - b, 1, -1)),
        ("(#*$)", (a, b) => (a * b, b, a)),
        ("(#/$)", (a, b) => (a / b, 1 / b, -a / b / b)),
        ("pow(#, $)", (a, b) => (Math.Pow(a, b), b * Math.Pow(a, b - 1), Math.Pow(a, b) * Math.Log(a))),
        ("hypot(#, $)", (a, b) => (double.Hypot(a, b), a / double.Hypot(a, b), b / double.Hypot(a, b))),
        ("atan2(#, $)", (a, b) => (Math.Atan2(a, b), b / ((a * a) + (b * b)), -a / ((a * a) + (b * b)))),
    ];

    public static string Helpers =>
        """
            formula InverseSinh(u) { solve r: sinh(r) = u }
            formula InverseExp(u) { solve r from 0: exp(r) = u }
            formula Twice(u) { solve r: sinh(r) = InverseSinh(u) + 0*InverseSinh(r) }
            """;

    /// <param name="random">The source of choices.</param>
    /// <param name="depth">The most levels.</param>
    /// <param name="made">Earlier parts, some of which are used again, so that branches share them.</param>
    public static RandomFormula Make(Random random, int depth, List<RandomFormula> made)
    {
        var constant = random.Next(1, 40) / 8.0;
        var formula = (depth == 0 ? random.Next(4) : random.Next(3, 20)) switch
        {
            0 => new(FormattableString.Invariant($"{constant}"), (_, _) => new(constant, 0, 0, constant, 0)),
            1 => new("y", (_, y) => new(y, 0, 1, Math.Abs(y), 1)),
            3 when made.Count > 0 => made[random.Next(made.Count)],
            <= 3 => new("x", (x, _) => new(x, 1, 0, Math.Abs(x), 1)),
            < 9 => Apply(_unary[random.Next(_unary.Length)], Next()),
            < 16 => Apply(_binary[random.Next(random.Next(2) == 0 ? 4 : _binary.Length)], Next(), Next()),
            16 when Next() is var a && Next() is var b => Choose(a, b, a, b) with { Text = $"min({a.Text}, {b.Text})" } is var least
                ? least with
                {
                    At = (x, y) => double.IsNaN(a.At(x, y).Noise + b.At(x, y).Noise) ? Dual.Of(double.NaN) : least.At(x, y),
                }
                : null,
            _ => Choose(Make(random, 0, []), Make(random, Math.Min(1, depth - 1), []), Next(), Next()),
        };
        made.AddRange(formula.Text.Length < 80 ? [formula] : []);
        return formula;

        RandomFormula Next() => Make(random, depth - 1, made);
    }

    private static RandomFormula Apply((string Text, Func<double, double> Value, Func<double, double> Slope) rule, RandomFormula a) =>
        new(rule.Text.Replace("#", a.Text, StringComparison.Ordinal), (x, y) => a.At(x, y) is var u ? Dual.Of(rule.Value(u.Value), (rule.Slope(u.Value), u)) : default);

    private static RandomFormula Apply((string Text, Func<double, double, (double, double, double)> Rule) rule, RandomFormula a, RandomFormula b) =>
        new(rule.Text.Replace("#", a.Text, StringComparison.Ordinal).Replace("$", b.Text, StringComparison.Ordinal), (x, y) =>
        {
            var (u, v) = (a.At(x, y), b.At(x, y));
            var (value, du, dv) = rule.Rule(u.Value, v.Value);
            return Dual.Of(value, (du, u), (dv, v));
        });

    private static RandomFormula Choose(RandomFormula left, RandomFormula right, RandomFormula a, RandomFormula b) =>
        new($"({left.Text} < {right.Text} ? {a.Text} : {b.Text})", (x, y) =>
            (left.At(x, y), right.At(x, y)) is var (u, v) && Math.Abs(u.Value - v.Value) > 1e-9 * (u.Noise + v.Noise)
                ? (u.Value < v.Value ? a : b).At(x, y)
                : Dual.Of(double.NaN)
        );
}
