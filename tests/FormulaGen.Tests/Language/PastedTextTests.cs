using FormulaGen.CodeFixes;

namespace FormulaGen.Tests.Language;

/// <summary>Each piece of advice is taken from its message, compiled and run.</summary>
public class PastedTextTests
{
    private const double X = -7.25,
        Y = 3,
        D = 0.4;

    // The pasted text, and the value of each reading.
    private static readonly (string Text, double[] Values)[] _cases =
    [
        ("1 000 * x", [1000 * X]),
        ("1_000.5 + 12 345 678", [12346678.5]),
        ("0.316 28 * y", [0.31628 * Y]),
        ("1.0D-3*x + 2.d0 + 1.e2", [(1e-3 * X) + 102]),
        ("0.5f*x + 3.0_dp", [(0.5 * X) + 3]),
        ("2d + 1", [3, (2 * D) + 1]),
        ("1e 5*x", [1e5 * X]),
        ("3 x 10^5", [3e5, 3e5 * X]),
        ("x/2y", [X / (2 * Y), X / 2 * Y]),
        ("1/2(x + 1)", [1 / (2 * (X + 1)), (X + 1) / 2]),
        ("x/y(1 + d)", [X / (Y * (1 + D)), X / Y * (1 + D)]),
        ("e^2y", [Math.Exp(2 * Y), Math.Exp(2) * Y]),
        ("2 x y + 3(x - y)(x + y)", [(2 * X * Y) + (3 * (X - Y) * (X + Y))]),
        ("x^2 y", [X * X * Y]),
        ("(x + 1)2", [(X + 1) * 2, (X + 1) * (X + 1)]),
        ("1/sqrt(f) = -2*log10(1e-5/3.7 + 2.51/(2e6*sqrt(f)))", [0.010720556046]),
        ("w = y*exp(-w)", [1.04990889496404]),
        ("x if x > y else y", [Y]),
        ("2*(1 if x > 0 and y > 0 else 2 if not y < 0 else 3)", [4]),
        ("if x < 0 then -x else x", [-X]),
        ("if (x > 0) 1 else if (y = 3) 2 else 3", [2]),
        ("if (x < 0) return y; return d;", [Y]),
        ("1 + IF(x <> 0, 2, 3)", [3]),
        ("=IF(AND(x<0;y=3);POWER(y;0,5);0)*PI()", [Math.Sqrt(Y) * Math.PI]),
        ("a = 2*x; return a + 1", [(2 * X) + 1]),
        ("f(x, y) = x + y", [X + Y]),
        ("ln y + 1", [Math.Log(Y) + 1]),
        ("sin x cos y", [Math.Sin(X) * Math.Cos(Y)]),
        ("sin 2x", [Math.Sin(2 * X), Math.Sin(2) * X]),
        ("ln y/2", [Math.Log(Y / 2), Math.Log(Y) / 2]),
        ("sin²(x) + cos^2(y)", [Math.Pow(Math.Sin(X), 2) + Math.Pow(Math.Cos(Y), 2)]),
        ("sin⁻¹(d)", [Math.Asin(D), 1 / Math.Sin(D)]),
        ("√(y + 1) + |x|", [2 - X]),
        ("max(x;y)", [Y]),
        ("2*mod(x, y)", [2 * (X % Y), 2 * 1.75]),
        ("1 + 2*x % y", [1 + (2 * X % Y), 1.5]),
        ("np.mod(x, y)", [1.75]),
        ("x * 5% + y%", [(X * 0.05) + 0.03]),
        ("x.^2 + x.*y./d", [(X * X) + (X * Y / D)]),
        ("scipy.stats.norm.cdf(0*y) + norm.cdf(y, y, 1 + y) + NORM.S.DIST(0*y, TRUE)", [1.5]),
        ("np.sinc(y + 0.25)", [Math.Sin(Math.PI * (Y + 0.25)) / (Math.PI * (Y + 0.25))]),
        ("np.log(y) + math.log10(y) + math.log(8, 2)*np.pi", [Math.Log(Y) + Math.Log10(Y) + (3 * Math.PI)]),
        ("np.where(x < 0, np.arctan2(y, x), np.maximum(x, y))", [Math.Atan2(Y, X)]),
        ("ATAN2(x, y)", [Math.Atan2(X, Y), Math.Atan2(Y, X)]),
        ("log(y)", [Math.Log(Y), Math.Log10(Y)]),
        ("x .lt. 0 ? DSQRT(y) : 0", [Math.Sqrt(Y)]),
        ("sin(30°)", [0.5]),
        ("x + 30°", [X + (Math.PI / 6), X + 30]),
    ];

    [Fact]
    public void Every_reading_that_is_shown_has_the_number_that_was_meant()
    {
        var errors = Build
            .Of("", [.. _cases.Select((row, k) => $"class F; formula A{k}(x, y, d) {{ {row.Text}\n}}")])
            .Result.Diagnostics.ToDictionary(error => error.Location.GetLineSpan().Path, Build.Message);
        var readings = _cases.Select((_, k) => Readings(errors[$"/project/File{k}.formula"])).ToList();

        var advised = Build.Of(
            "",
            [
                .. readings.SelectMany(
                    (texts, k) =>
                        texts.Select((text, j) => $"class F; formula A{k}_{j}(x, y, d) {{ members none; {text} }}")
                ),
            ]
        );

        Assert.True(
            advised.Result.Diagnostics.IsEmpty,
            string.Join("\n", [.. advised.Result.Diagnostics, .. errors.Values.Cast<object>()])
        );
        var type = advised.Load();
        Assert.All(_cases.Index(), each =>
        {
            Assert.True(
                each.Item.Values.Length == readings[each.Index].Length,
                errors[$"/project/File{each.Index}.formula"]
            );
            Assert.All(each.Item.Values.Index(), value =>
                Close.To(value.Item, new Members(type, $"A{each.Index}_{value.Index}").Value(X, Y, D), 1e-8)
            );
        });
    }

    [Theory]
    [InlineData("=-x^2", "(-x)^2")]
    [InlineData("x.^2.^y", "(a^b)^c")]
    [InlineData("ROUND(x, 1)", "even")]
    [InlineData("f′ + 1", "diff(f, x)")]
    [InlineData("if x > 0 then 1", "condition ? a : b")]
    [InlineData("2 3", "Insert one")]
    [InlineData("(x//2) + 1", "floor(x/2)")]
    public void Where_a_rewrite_could_be_another_number_there_is_only_advice(string text, string advice)
    {
        var error = Assert.Single(Attribute($"\"{text}\"").Problems);

        Assert.Contains(advice, Build.Message(error), StringComparison.Ordinal);
        Assert.Empty(error.Properties);
    }

    [Theory]
    [InlineData("\"2x + np.log(y)\"", "\"2*x + ln(y)\"")]
    [InlineData("\"=x\"", "\"x\"")]
    [InlineData("@\"a = 1 000;\n 2a\"", "@\"a = 1000;\n 2*a\"")]
    [InlineData("\"\"\"\n    a = 2x;\n    a.^2\n    \"\"\"", "\"\"\"\n    a = 2*x;\n    a^2\n    \"\"\"")]
    [InlineData("\"x/2y\"", null)]
    public async Task A_certain_rewrite_is_a_fix_inside_the_string(string before, string? after)
    {
        var build = Attribute(before);

        var fixes = await Fixes.Apply(new RewriteCodeFix(), build, Assert.Single(build.Problems));

        Assert.Equal(after is null ? [] : [Attribute(after).Output.SyntaxTrees.First().ToString()], fixes);
    }

    [Fact]
    public void A_typesetters_letters_and_dashes_work() =>
        Assert.Equal(
            5,
            new Members(Build.OfFile("class F; formula A(Δp, x, ρ) { ∆p — 𝑥*𝜌 }").Load(), "A").Value(11, 2, 3)
        );

    [Theory]
    [InlineData("(n+1)//2 + 100", "floor((n+1)/2)")]
    [InlineData("a = 3*n // 2;\n + 1; a", "floor(3*n/2)")]
    [InlineData("2*n // n", "floor(2*n/n)")]
    [InlineData("2*n // twice n", null)]
    [InlineData("2*n // (12)", null)]
    [InlineData("2*n // 1913", null)]
    [InlineData("2*n // 2 pipes", null)]
    [InlineData("2*n; // 2", null)]
    [InlineData("2*n + // 2\n 1", null)]
    public void A_comment_that_reads_as_a_division_is_a_warning(string text, string? advice)
    {
        var warnings = Build
            .OfMembers(
                $"[Formula(@\"{text}\")] public static partial double A(double n);",
                $"class F; formula B(n) {{ {text}\n}}"
            )
            .Warnings();

        Assert.Equal(advice is null ? 0 : 2, warnings.Count);
        Assert.All(warnings, warning => Assert.EndsWith(advice, Build.Message(warning), StringComparison.Ordinal));
    }

    [Fact]
    public void A_cube_root_of_a_negative_number_is_pointed_to_cbrt() =>
        Assert.EndsWith(
            "cbrt(x)",
            Build.Message(
                Assert.Single(Build.OfFile("class F; formula A(x) { valid -1 <= x <= 1; x^(1/3) }").Warnings())
            ),
            StringComparison.Ordinal
        );

    private static Build Attribute(string literal) =>
        Build.OfMembers($"[Formula({literal})] public static partial double A(double x, double y);");

    private static string[] Readings(string message) =>
        System
            .Text.RegularExpressions.Regex.Match(message, @"^.*(?:[Ww]rite|insert \*:|'or':|'not':|base 10:) (.*)$")
            .Groups[1]
            .Value.Split(" or ");
}
