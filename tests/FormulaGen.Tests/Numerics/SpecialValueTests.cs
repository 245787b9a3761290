using System.Runtime.Loader;
using FormulaGen.Analyzers.Ranges;
using FormulaGen.Compiler.Model.Functions;

namespace FormulaGen.Tests.Numerics;

public class SpecialValueTests
{
    private static readonly double[] _inputs =
    [
        0,
        -0.0,
        1,
        -1,
        2,
        -2,
        0.5,
        -0.5,
        3,
        27,
        -8,
        5e-324,
        -5e-324,
        1e-310,
        2.2250738585072014e-308,
        1e-160,
        1e-17,
        1e160,
        709.7,
        710.3,
        -720,
        -746,
        1e7,
        1e22,
        -1e300,
        double.MaxValue,
        double.PositiveInfinity,
        double.NegativeInfinity,
        double.NaN,
    ];

    private static readonly double[] _exponents =
    [
        2,
        3,
        -1,
        -2,
        -3,
        16,
        0.5,
        -0.5,
        1.5,
        -1.5,
        2.5,
        0.25,
        -0.25,
        0.75,
        1.0 / 3,
        1.11,
        -1.11,
        0.9,
        7.3,
        12.5,
        2000,
        2001,
    ];

    private static readonly Dictionary<string, Func<double, double, double>> _functions = new(
        _exponents.Select(c =>
            KeyValuePair.Create(
                FormattableString.Invariant($"x^{c:R}"),
                (Func<double, double, double>)((x, _) => Math.Pow(x, c))
            )
        )
    )
    {
        ["x^y"] = Math.Pow,
        ["10^x"] = (x, _) => Math.Pow(10, x),
        ["(-2)^x"] = (x, _) => Math.Pow(-2, x),
        ["0^x"] = (x, _) => Math.Pow(0, x),
        ["2/x^0.9"] = (x, _) => 2 / Math.Pow(x, 0.9),
        ["x/3"] = (x, _) => x / 3,
        ["x*0 + y"] = (x, y) => (x * 0) + y,
        ["sqrt(x)"] = (x, _) => Math.Sqrt(x),
        ["cbrt(x)"] = (x, _) => Math.Cbrt(x),
        ["exp(x)"] = (x, _) => Math.Exp(x),
        ["expm1(x)"] = (x, _) => Math.Abs(x) < 1e-16 ? x : Math.Exp(x) - 1,
        ["ln(x)"] = (x, _) => Math.Log(x),
        ["log10(x)"] = (x, _) => Math.Log10(x),
        ["log2(x)"] = (x, _) => Math.Log2(x),
        ["3*log10(x)"] = (x, _) => 3 * Math.Log10(x),
        ["log1p(x)"] = (x, _) => Math.Abs(x) < 1e-16 ? x : Math.Log(1 + x),
        ["abs(x)"] = (x, _) => Math.Abs(x),
        ["sign(x)"] = (x, _) => double.IsNaN(x) ? x : Math.Sign(x),
        ["min(x, y)"] = Math.Min,
        ["max(x, y)"] = Math.Max,
        ["hypot(x, y)"] = double.Hypot,
        ["logmean(x, 1)"] = (x, _) => x == 1 || double.IsPositiveInfinity(x) ? x : (x - 1) / Math.Log(x),
        ["sin(x)"] = (x, _) => Math.Sin(x),
        ["cos(x)"] = (x, _) => Math.Cos(x),
        ["tan(x)"] = (x, _) => Math.Tan(x),
        ["cot(x)"] = (x, _) => 1 / Math.Tan(x),
        ["radians(x)"] = (x, _) => double.DegreesToRadians(x),
        ["degrees(x)"] = (x, _) => double.RadiansToDegrees(x),
        ["clamp(x, -1, 3)"] = (x, _) => Math.Clamp(x, -1, 3),
        ["asin(x)"] = (x, _) => Math.Asin(x),
        ["acos(x)"] = (x, _) => Math.Acos(x),
        ["atan(x)"] = (x, _) => Math.Atan(x),
        ["atan2(x, y)"] = Math.Atan2,
        ["sinh(x)"] = (x, _) => Math.Sinh(x),
        ["cosh(x)"] = (x, _) => Math.Cosh(x),
        ["tanh(x)"] = (x, _) => Math.Tanh(x),
        ["asinh(x)"] = (x, _) => Math.Asinh(x),
        ["acosh(x)"] = (x, _) => Math.Acosh(x),
        ["atanh(x)"] = (x, _) => Math.Atanh(x),
        ["floor(x)"] = (x, _) => Math.Floor(x),
        ["ceil(x)"] = (x, _) => Math.Ceiling(x),
        ["round(x)"] = (x, _) => Math.Round(x),
        ["trunc(x)"] = (x, _) => Math.Truncate(x),
        ["rem(x, y)"] = (x, y) => x % y,
        ["copysign(x, abs(y) >= 0 ? y : 1)"] = (x, y) => Math.CopySign(x, double.IsNaN(y) ? 1 : y),
    };

    private static readonly Formulas _formulas = new("x, y", _functions.Keys);

    public static TheoryData<string> Texts => [.. _functions.Keys];

    [Theory]
    [MemberData(nameof(Texts))]
    public void Gives_what_System_Math_gives(string text) => Check(_formulas, text);

    [Fact]
    public void Every_built_in_function_is_covered() =>
        Assert.All(Builtins.All.Where(function => function.Name != "pow" && function.Approximation is null), function =>
            Assert.Contains(_functions.Keys, text => text.StartsWith(function.Name + "(", StringComparison.Ordinal))
        );

    /// <summary>The same checks, on the runtime that a context has loaded.</summary>
    internal static void CheckAll(AssemblyLoadContext runtime)
    {
        var formulas = new Formulas("x, y", _functions.Keys, runtime);
        Assert.All(_functions.Keys, text => Check(formulas, text));
    }

    private static void Check(Formulas formulas, string text)
    {
        double[][] rows =
        [
            .. _inputs.SelectMany(x =>
                (text.Contains('y', StringComparison.Ordinal) ? _inputs : [0]).Select(y => new[] { x, y })
            ),
        ];
        foreach (var (row, gradient) in rows.Zip(formulas[text].Consistent(rows)))
        {
            var expected = _functions[text](row[0], row[1]);
            Close.To(
                expected,
                gradient[0],
                text.Contains('^', StringComparison.Ordinal) ? 3e-13 : 1e-15,
                $"{text} at {row[0]:R}, {row[1]:R}"
            );
            Assert.True(
                expected != 0 || double.IsNegative(expected) == double.IsNegative(gradient[0]),
                $"{text} at {row[0]:R}, {row[1]:R} is the wrong zero"
            );
        }
    }
}
