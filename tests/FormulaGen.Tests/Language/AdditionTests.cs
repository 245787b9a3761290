namespace FormulaGen.Tests.Language;

/// <summary>What the build says of systems, tables and derivatives.</summary>
public class AdditionTests
{
    internal static readonly string[] Bodies =
    [
        "solve a in [0, 9] from re, b from 2: a + b = re, a*b = eD; a - b",
        "t = [(0, 1), (1, 2.5), (4, 3)]; pchip(re, t) + interpolate(eD, t)",
        "sum(n * re^i for (i, n) in [(1, 2), (-2, 0.5)]) * product(eD + k for k in 1..3)",
        "diff(diff(erf(re)*gamma(eD) + abs(re), re), eD) + round(re, 2) + max(re, eD, inf)",
    ];

    [Theory]
    [InlineData("formula A(x) { interpolate(x, [(0, 1), (2, 3), (2, 4)]) }", "FG0013", "(2, 4)", "repeated")]
    [InlineData(
        "const t = [(0, 1),\n (3, 1), (2, 4)]; formula A(x) { pchip(x, t) }",
        "FG0013",
        "(2, 4)",
        "2 follows 3"
    )]
    [InlineData(
        "const t = [(0, 1, 5), (1, 2), (2, 4)]; formula A(x) { pchip(x, t) }",
        "FG0013",
        "(0, 1, 5)",
        "others have 2"
    )]
    [InlineData("const t = []; formula A(x) { sum(c for c in t) }", "FG0013", "[]", "empty")]
    [InlineData("formula A(x) { interpolate(x, [(0, 1)]) }", "FG0013", "[(0, 1)]", "2 rows")]
    [InlineData("formula A(x) { interpolate(x, x) }", "FG0013", "x", "A table is needed")]
    [InlineData("const t = [1, 2]; formula A(x) { x*t }", "FG0013", "t", "This is a table")]
    [InlineData("formula A(x) { sum(a for (a, b) in [1, 2]) }", "FG0013", "a, b", "1 number")]
    [InlineData("formula A(x) { sum(k for k in 1..x) }", "FG0013", "x", "constant whole")]
    [InlineData("formula A(x) { sum(x for x in 1..2) }", "FG0008", "x", "already names")]
    [InlineData("formula A(x) { sum(x^k for k in 1..1e12) }", "FG0040", "1..1e12", "5000")]
    [InlineData(
        "formula A(x) { pchip(x, [(k, sum(j for j in 1..5000)) for k in 1..9999]) }",
        "FG0040",
        "[(k, sum(j for j in 1..5000)) for k in 1..9999]",
        "making one table"
    )]
    [InlineData("formula A(x) { sum(x, 2) }", "FG0006", "sum", "for k in")]
    [InlineData("formula A(x) { y = 2*x; diff(y^2, y) }", "FG0012", "y", "parameter")]
    [InlineData("formula A(x) { solve r: r = x; diff(r^2, r) }", "FG0012", "r", "inside its own solve")]
    [InlineData("formula A(x) { solve a, b: a + b = x; a }", "FG0001", "b", "2 unknowns and 1 equation")]
    [InlineData("formula A(x) { solve a: a = x, a = 2; a }", "FG0001", "a = 2", "1 unknown and 2 equations")]
    [InlineData("formula A(x) { solve a, b: a = x, a^2 = 2; a }", "FG0010", "b", "No equation")]
    [InlineData("formula A(x) { solve a, b: a = b, x = 2; a }", "FG0010", "x = 2", "none of the unknowns")]
    [InlineData("formula A(x) { solve a, b, c, d, e, f, g, h, i: a = x }", "FG0040", "i", "limited to 8")]
    public void A_mistake_is_one_error_at_its_place(string text, string id, string at, string says)
    {
        var build = Build.OfFile("class F;\n" + text);

        var error = Assert.Single(build.Problems);
        Assert.Equal((id, at), (error.Id, build.TextAt(error)));
        Assert.Contains(says, Build.Message(error), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("[[0, 1], [3, 1], [2, 4]]", "[2, 4]")]
    [InlineData("[[0, 1], [3], [4, 4]]", "[3]")]
    [InlineData("[[0, 1], [3, Math.Sqrt(2)]]", "[3, Math.Sqrt(2)]")]
    public void A_mistake_in_an_array_is_an_error_at_its_row(string rows, string at)
    {
        var build = Build.OfMembers(
            $$"""static readonly double[][] T = {{rows}}; [Formula("pchip(x, T)")] public static partial double A(double x);"""
        );

        var error = Assert.Single(build.Problems);
        Assert.Equal(("FG0013", at), (error.Id, build.TextAt(error)));
    }

    [Theory]
    [InlineData("valid 0.5 <= x <= 2; loglog(x, [1, 2], [3, 4])", "FG2003")]
    [InlineData("valid 0 <= x <= 3; interpolate(1, x, [0, 1], [0, 2], [(1, 2), (3, 4)])", "FG2003")]
    [InlineData("valid 0 <= x <= 2; interpolate(1, x, [0, 1], [0, 2], [(1, 2), (3, 4)])", null)]
    [InlineData("valid 1 <= x <= 1000; interpolate(log10(x), t)", null)]
    [InlineData("valid 1 <= x <= 2000; interpolate(log10(x), t)", "FG2003")]
    [InlineData("valid 1 <= x <= 2000; extrapolate(pchip(log10(x), t))", null)]
    [InlineData("valid 0 <= x <= 9; x <= 3 ? pchip(x, t) : 1", null)]
    [InlineData("valid 0 <= x <= 9; extrapolate(Curve(x))", null)]
    [InlineData("valid 0 <= x <= 9; diff(x*sqrt(x), x)", null)]
    [InlineData("valid -1 <= x <= 9; diff(ln(x), x)", "FG2003")]
    [InlineData("valid -0.5 <= x <= 9; gamma(x)", "FG2003")]
    [InlineData("valid -1 <= x <= 9; lambertw(x)", "FG2003")]
    [InlineData("valid 0 <= x <= 1; solve a from 2, b from 0: a + b = 2, a*b = x; a", null)]
    [InlineData("valid 0 <= x <= 2; solve a from 2, b from 0: a + b = 2, a*b = x; a", "FG2003")]
    [InlineData("example A(0.75) = 1.500; solve a from 2, b from 0: a + b = 2, a*b = x; a", null)]
    [InlineData("example A(0.75) = 1.400; solve a from 2, b from 0: a + b = 2, a*b = x; a", "FG2001")]
    [InlineData("example A(0) = 3.000; diff(sign(x)*3*abs(x), x)", null)]
    [InlineData("valid 0 <= x <= 1; approximates exp(x) within 0.1%; sum(x^k/gamma(k + 1) for k in 0..6)", null)]
    [InlineData("valid 0 <= x <= 1; approximates exp(x) within 0.1%; sum(x^k/gamma(k + 1) for k in 0..3)", "FG2002")]
    [InlineData("sum(Curve(k) for k in 2..4) * x", "FG1001")]
    public void The_checks_see_into_them(string text, string? id)
    {
        var build = Build.OfFile(
            $"class F; const t = [(0, 1), (1, 2), (3, 7)]; formula Curve(x) {{ valid 0 <= x <= 3; pchip(x, t) }} "
                + $"formula A(x) {{ {text} }}"
        );

        Assert.Empty(build.Problems);
        Assert.Equal(id is null ? [] : [id], build.Warnings().Select(warning => warning.Id));
    }
}
