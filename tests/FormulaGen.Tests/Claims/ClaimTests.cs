using System.Globalization;
using System.Text.RegularExpressions;
using FormulaGen.Analyzers.Claims;
using FormulaGen.Analyzers.Ranges;
using FormulaGen.Compiler.FrontEnd.Files;
using FormulaGen.Compiler.FrontEnd.Linking;
using FormulaGen.PipeFlow;
using FormulaGen.Roslyn.Reading;

namespace FormulaGen.Tests.Claims;

public partial class ClaimTests
{
    private const string Haaland = "valid 4000 <= x <= 1e8 && 0 <= y <= 0.05; # 1/(1.8*log10((y/3.7)^1.11 + 6.9/x))^2";

    [Theory]
    [InlineData("example A(1, 3) = #; x/y", "0.335", "0.334")]
    [InlineData("example A(1, 3) = #; x/y", "0.3300", "0.33")]
    [InlineData("example A(-1, 3e4) = #; x/y", "-3.35e-5", "−3.33×10⁻⁵")]
    [InlineData("example A(1000, 3) = #; x/y", "335", "3e2")]
    [InlineData("example A(#, 0) = 2.0; sqrt(x)", "-4", "4")]
    public void An_example_is_held_to_its_last_printed_digit(string body, string wrong, string right) =>
        Twins("FG2001", body, wrong, right);

    [Theory]
    [InlineData(
        Haaland,
        "approximates Friction.Colebrook(x, y) within 1.423%;",
        "approximates Friction.Colebrook(x, y) within 1.424%;"
    )]
    [InlineData(
        Haaland,
        "approximates Friction.Colebrook(x, y) within 0.3%;",
        "approximates Friction.Colebrook(x, y) within 0.3% where x > 1e7 && y > 0.01;"
    )]
    [InlineData(
        "valid 1 <= x <= 1e12 && 1e-6 <= y <= 1; approximates 1 within #%; "
            + "1 + 0.02*exp(-(log10(x/3e7)/0.1)^2 - (log10(y/2e-3)/0.1)^2)",
        "1.99",
        "2.01"
    )]
    [InlineData(
        "valid 0 <= x <= 1 && y == 1; approximates 1 within #%; 1 + 0.02*exp(-((x - 0.637)/0.005)^2)",
        "1.99",
        "2.01"
    )]
    [InlineData(
        "valid x >= 0 && y >= 0 && x + y <= 1 && x <= 1 && y <= 1; approximates 1 within #%; 1 + x*y",
        "24.9",
        "25.1"
    )]
    [InlineData("valid -1 <= x <= # && y == 0; approximates sin(x) within 19%; x", "1.01", "1")]
    [InlineData("valid x >= 1 && y == 0; approximates x within #%; x + ln(x)", "36", "37")]
    [InlineData("valid 1 <= x <= 2 && y == 0; approximates sqrt(x - #) within 1000%; 1e-9", "1.5", "0.5")]
    [InlineData("valid 1 <= x <= 2; approximates x within 0% where x > #; x", "3", "1")]
    [InlineData("valid x > 0; approximates exp(x)^2 within #%; exp(2*x) * 1.001", "0.09", "0.11")]
    public void An_accuracy_claim_is_searched(string body, string wrong, string right) =>
        Twins("FG2002", body, wrong, right);

    [Theory]
    [InlineData("valid # x <= 1; ln(x)", "0 <=", "0 <", "ln(x)")]
    [InlineData("valid -1 <= x <= 1; # ? ln(x) : 0", "x >= 0", "x > 0", "ln(x)")]
    [InlineData("valid -1 <= x <= 1; a = sqrt(x); # ? a : 0", "x > -0.001", "x >= 0", "sqrt(x)")]
    [InlineData("valid -1 <= x <= 1; x > 0 # ln(x) < 0 ? 1 : 0", "||", "&&", "ln(x)")]
    [InlineData("valid 0 <= x <= 10; 2 + 1/(x - #)", "3.7", "11", "1/(x - 3.7)")]
    [InlineData("valid 0 <= x <= 10; 1/(x^2 # 2)", "-", "+", "1/(x^2 - 2)")]
    [InlineData("valid 0 <= x <= 10; 1/((x - 3.3)^2 + #)", "0", "1e-3", "1/((x - 3.3)^2 + 0)")]
    [InlineData(
        "valid 1 <= x <= 1e6 && 1 <= y <= 1e6; sqrt(ln(x/777)^2 + ln(y/31)^2 # 1e-4)",
        "-",
        "+",
        "sqrt(ln(x/777)^2 + ln(y/31)^2 - 1e-4)"
    )]
    [InlineData("valid 0 < x <= 1 && 0 < y <= 1 && x # y; x/ln(x/y)", ">=", ">", "x/ln(x/y)")]
    [InlineData("valid 0 <= x <= #; asin(x/3)", "3.001", "3", "asin(x/3)")]
    [InlineData("valid 0 <= x <= 2; (1 - x)^#", "1.5", "3", "(1 - x)^1.5")]
    [InlineData("valid x >= 1; sqrt(# - log10(x))", "7", "70", "sqrt(7 - log10(x))")]
    [InlineData("valid # <= x <= 4; solve r: r^2 = x", "-1", "0", "solve r")]
    [InlineData("valid 1 <= x #; solve r in [0, 100]: r^2 = x", "<= 1e5", "", "solve r")]
    [InlineData("valid 1 <= x #; 1/exp(-x)", "<= 1e3", "", "1/exp(-x)")]
    [InlineData("valid -1 <= x <= 1; solve r: r = (# ? r*ln(x)/9 + 1 : 0)", "x < 0", "x > 0", "ln(x)")]
    [InlineData("valid 1 <= x <= 2; x*ln(#)", "-2", "2", "ln(-2)")]
    [InlineData("valid # <= x <= 1; 1 + extrapolate(Friction.Laminar(x))", "0", "0.1", "Friction.Laminar(x)")]
    [InlineData("# ln(x)", "valid y > 0;", "", "ln(x)")]
    public void A_fault_in_the_formulas_own_range_is_found(string body, string wrong, string right, string at) =>
        Assert.Equal(at, Twins("FG2003", body, wrong, right));

    [Fact]
    public void The_point_in_a_finding_can_be_pasted_into_a_call()
    {
        var message = Build.Message(
            Assert.Single(Formula(Haaland, "approximates Friction.Colebrook(x, y) within 1.41%;").Warnings())
        );
        var (re, eD) = Point().Match(message).Groups is var groups
            ? (
                double.Parse(groups[1].Value, CultureInfo.InvariantCulture),
                double.Parse(groups[2].Value, CultureInfo.InvariantCulture)
            )
            : default;

        Assert.Contains("an error of 1.424%", message, StringComparison.Ordinal);
        Assert.Equal(0.01424, Math.Abs((Friction.Haaland(re, eD) / Friction.Colebrook(re, eD)) - 1), 1e-5);
    }

    [Fact]
    public void Attributes_and_CSharp_bodies_are_checked_alike()
    {
        var build = Build.OfMembers(
            """
            [Formula] [Valid("0 <= x <= 1")] [Example("A(1) = 0.5")] [Approximates("B(x) within 1%")]
            public static double A(double x) => x - Math.Log(x);
            [Formula("1 + x")] [Approximates("A(x) within 1% where 0.995 <= x <= 1 && x < 0")]
            public static partial double B(double x);
            [Example("C(1) = 1")] public static double C(double x) => x;
            """
        );

        Assert.Equal(
            [
                ("FG2001", "A(1) = 0.5"),
                ("FG2002", "B(x) within 1%"),
                ("FG2003", "Math.Log(x)"),
                ("FG2002", "A(x) within 1% where 0.995 <= x <= 1 && x < 0"),
                ("FG2001", "Example(\"C(1) = 1\")"),
            ],
            build.Warnings().Select(warning => (warning.Id, build.TextAt(warning)))
        );
    }

    [Theory]
    [InlineData("Colebrook", "-2*log10(", "-0.86*ln(")]
    [InlineData("Barr", "4.518", "5.158")]
    [InlineData("Buzzelli", "0.774", "0.744")]
    [InlineData("Churchill1977", "2.457*ln(", "2*log10(")]
    [InlineData("GoudarSonnad", "ln(q/g)", "q/g")]
    [InlineData("Round", "0.135", "0.27")]
    [InlineData("SwameeJain", "eD/3.7", "eD")]
    [InlineData("Papaevangelou", "log10(re)", "ln(re)")]
    [InlineData("Wood", "eD^0.44", "eD^0.4")]
    [InlineData("AchourAmara", "within 0.335%", "within 0.25%")]
    public void A_misprint_in_circulation_is_caught_by_the_formulas_own_claims(string name, string right, string wrong)
    {
        var text = Repository
            .Catalogue("Friction")
            .Split("\n\n")
            .Single(part => part.Contains($"formula {name}(", StringComparison.Ordinal));
        var header = "using FormulaGen.PipeFlow; using static FormulaGen.PipeFlow.Friction; class F;\n";

        Assert.Empty(Build.OfFile(header + text).Warnings());
        Assert.Contains(
            Build.OfFile(header + text.Replace(right, wrong, StringComparison.Ordinal)).Warnings(),
            warning => warning.Id is "FG2001" or "FG2002"
        );
    }

    [Fact]
    public void Every_claim_in_the_catalogue_is_tight()
    {
        var tightened = Tolerance()
            .Replace(Repository.Catalogue("Friction"), match =>
                FormattableString.Invariant(
                    $"within {0.93 * double.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture)}%"
                )
            );

        Assert.Equal(
            Tolerance().Count(tightened),
            Build.OfFile(tightened).Warnings().Count(warning => warning.Id == "FG2002")
        );
    }

    [Fact]
    public void Answers_are_remembered_until_the_formula_changes_and_the_work_can_be_cancelled()
    {
        const string File =
            "class F; formula A(x) { valid 1 <= x <= 2; approximates B(x) within 1%; "
            + "x } formula B(x) { 2*x } formula C(x) { 7 }";
        var checker = new ClaimChecker();

        var first = Check(File, default);

        Assert.Single(first);
        Assert.Same(first, Check("// moved\n" + File.Replace("7", "8", StringComparison.Ordinal), default));
        Assert.Empty(Check(File.Replace("2*x", "1*x", StringComparison.Ordinal), default));
        Assert.Throws<OperationCanceledException>(() =>
            Check(File.Replace("2*x", "3*x", StringComparison.Ordinal), new CancellationToken(canceled: true))
        );

        IReadOnlyList<ClaimFinding> Check(string text, CancellationToken cancellation)
        {
            var file = FormulaFileParser.Parse("F.formula", text, default);
            var linker = new Linker(new SymbolTable(Projects.Create([]), _ => null), [file]);
            return checker.Check(
                linker.Link(file.Declarations[0], default),
                linker.LinkClaims(file.Declarations[0], default),
                cancellation
            );
        }
    }

    [Fact]
    public void A_claim_that_needs_too_much_work_says_so()
    {
        var build = Build.OfFile(
            """
            class F;
            formula A(x) { solve r: r^2 + sin(r) = -2 - x^2 }
            formula B(x) { solve r: r + A(r) = x }
            formula C(x) { approximates B(x) within 1%; x }
            """
        );

        Assert.Contains(
            "needs too much work",
            Build.Message(Assert.Single(build.Warnings())),
            StringComparison.Ordinal
        );
    }

    private static Build Formula(string body, string hole) =>
        Build.OfFile(
            "using FormulaGen.PipeFlow; class F; "
                + $"formula A(x, y) {{ {body.Replace("#", hole, StringComparison.Ordinal)} }}"
        );

    // Returns what the warning points at.
    private static string Twins(string id, string body, string wrong, string right)
    {
        var build = Formula(body, wrong);
        var warning = Assert.Single(build.Warnings());
        Assert.Equal(id, warning.Id);
        Assert.Empty(Formula(body, right).Warnings());
        return build.TextAt(warning);
    }

    [GeneratedRegex(@"A\(([^,]+), ([^)]+)\) is")]
    private static partial Regex Point();

    [GeneratedRegex("within ([^%]+)%")]
    private static partial Regex Tolerance();
}
