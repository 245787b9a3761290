using System.Globalization;
using System.Text.RegularExpressions;

namespace FormulaGen.Tests.Claims;

public partial class CancellationTests
{
    // A formula in a and b, what its message must hold, and the same function written well.
    private static readonly (string Body, string[] Says, Func<double, double, double> Exact)[] _spoilt =
    [
        ("a == b ? a : (a - b)/ln(a/b)", ["logmean", " ln("], (a, b) => (a + b) / 2),
        ("a == b ? a : (a - b)/(ln(a) - ln(b))", ["logmean", "subtraction"], (a, b) => (a + b) / 2),
        ("valid a > 0 && b > 0 && a != b; (a - b)/ln(a/b)", ["logmean"], (a, b) => (a + b) / 2),
        ("valid 0 < a <= 1; (1 - cos(a))/a^2", ["sinc", "subtraction 1 - "], (a, _) =>
            2 * Math.Pow(Math.Sin(a / 2) / a, 2)
        ),
        ("valid 10 <= b <= 1e8; (-b + sqrt(b^2 - 4))/2", ["sum of the two terms"], (_, b) =>
            -2 / (b + Math.Sqrt((b * b) - 4))
        ),
        ("a == 0 ? 1 : (exp(a) - 1)/a", ["exprel"], (a, _) => 1 + (a / 2)),
        ("valid 0 < a <= 1; ln(1 + a)/a", ["log1p"], (a, _) => 1 - (a / 2)),
        ("a == -40 ? 1 : 0.1*(a + 40)/(1 - exp(-(a + 40)/10))", ["exprel"], (_, _) => 1),
        ("a == 25 ? 10 : (25 - a)/(exp(2.5 - 0.1*a) - 1)", ["exprel"], (_, _) => 10),
        ("valid 0 <= a <= 0.3 && 1 <= b <= 40; a == 0 ? b : ((1 + a)^b - 1)/a", ["expm1"], (_, b) => b),
        ("valid 1 <= a <= 1e15; (1 + 1/a)^a", ["log1p"], (_, _) => Math.E),
        ("valid 0 < a <= 1; (a - sin(a))/a^3", ["series"], (_, _) => 1.0 / 6),
        ("valid 0 < a <= 1; (tan(a) - asin(a))/a^3", ["series"], (_, _) => 1.0 / 6),
        ("valid 0 < a <= 1; (sinh(a) - atan(a))/a^3", ["series"], (_, _) => 0.5),
        ("valid 0 <= a <= 7; (1 - erf(a))*exp(a^2)", ["erfc"], (a, _) => ScaledErfc(a)),
        ("valid 1e-180 <= a <= 1e-170 && 1e-180 <= b <= 1e-170; sqrt(a^2 + b^2)", ["hypot"], double.Hypot),
        (
            "valid 0 < a <= 5 && 0 <= b <= 1; e = exp(-a*(1 - b)); b == 1 ? a/(1 + a) : (1 - e)/(1 - b*e)",
            ["expm1"],
            (a, _) => a / (1 + a)
        ),
    ];

    public static TheoryData<int> Spoilt => [.. Enumerable.Range(0, _spoilt.Length)];

    [Theory]
    [MemberData(nameof(Spoilt))]
    public void The_message_has_a_real_point_both_numbers_and_the_cure(int index)
    {
        var (body, says, exact) = _spoilt[index];
        var build = Of(body);

        var message = Build.Message(Assert.Single(build.Warnings(), warning => warning.Id == "FG2007"));

        Assert.All(says, words => Assert.True(message.Contains(words, StringComparison.Ordinal), message));
        double[] n =
        [
            .. Evidence()
                .Match(message)
                .Groups.Values.Skip(1)
                .Select(group => double.Parse(group.Value, CultureInfo.InvariantCulture)),
        ];
        var formula = new Members(build.Load(), "A");
        Assert.True(formula.IsValid(n[0], n[1]), message);
        Close.To(formula.Value(n[0], n[1]), n[2], 1e-6, message);
        Close.To(exact(n[0], n[1]), n[3], 1e-6, message);
        Assert.True(Math.Abs(n[2] - n[3]) > 1e-4 * Math.Abs(n[3]), message);
    }

    [Theory]
    [InlineData("valid -9 <= a <= 9 && -9 <= b <= 9; a - b")]
    [InlineData("valid 0 < a <= 1; 1 - cos(a)")]
    [InlineData("valid a > 0 && b > 0; 2*b*(1 - cos(a))")]
    [InlineData("valid 0 < a < 9 && 0 < b < 9; a*a - b*b")]
    [InlineData("valid 1 < a <= 9; 1/(a*a*a - 1)")]
    [InlineData("valid 0 <= a < 3e8 && a < 299792458; 1/sqrt(1 - a^2/299792458^2)")]
    [InlineData("valid 0 <= a <= 9; floor(a*10 + 0.7) - rem(a*3, 0.1)")]
    [InlineData("valid 0 <= a <= 1e9; sin(a*a + b)")]
    [InlineData("valid 0 <= a <= 9; (a + 1) - 1 - a")]
    [InlineData("(1 - cos(a))/a^2")]
    [InlineData("a == 0 ? 1 : sin(a)/a")]
    [InlineData("a == 1 ? 1 : (a - 1)/ln(a)")]
    [InlineData("u = 1 + a; u == 1 ? a : ln(u)*a/(u - 1)")]
    [InlineData("a == 0 ? 1 : expm1(a)/a")]
    [InlineData("valid a >= 0 && b >= 0; logmean(a, b)")]
    [InlineData("valid -9 <= a <= 9; exprel(a) + sinc(a/2)^2/2 + normcdf(a)")]
    [InlineData("valid 10 <= b <= 1e8; -2/(b + sqrt(b^2 - 4))")]
    [InlineData("valid 0.1 <= a <= 3; cot(a) + 1/(1 + tan(a)^2)")]
    public void A_formula_that_is_written_well_or_is_badly_conditioned_draws_no_warning(string body) =>
        Assert.Empty(Of(body).Warnings());

    [Theory]
    [InlineData("valid 1 <= a <= 9 && 1 <= b <= 9; (a - b)/ln(a/b)", "logmean")]
    [InlineData("valid -1 <= a <= 1; (exp(a) - 1)/a", "exprel")]
    [InlineData("valid -1 <= a <= 1; sin(a)/a", "sinc")]
    [InlineData("valid 0 <= a <= 1; (a - sin(a))/a^3", "series")]
    [InlineData("valid 0 <= a <= 1; (1 - cos(a))*a^-2", "Narrow")]
    public void Zero_over_zero_is_not_answered_with_a_guard(string body, string advice)
    {
        var message = Build.Message(Assert.Single(Of(body).Warnings(), warning => warning.Id == "FG2003"));

        Assert.Contains(advice, message, StringComparison.Ordinal);
        Assert.DoesNotContain("guard", message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("valid 0 <= a <= 2; tan(a)", "FG2003")]
    [InlineData("valid 100 <= a <= 300; 3 + tan(radians(a))", "FG2003")]
    [InlineData("valid -1 <= a <= 1 && 1 <= b <= 2; logmean(a, b)", "FG2003")]
    public void A_pole_of_tan_and_the_domain_of_logmean_are_found(string body, string id) =>
        Assert.Equal(id, Assert.Single(Of(body).Warnings()).Id);

    [Fact]
    public void In_a_CSharp_body_the_warning_stands_on_the_operation()
    {
        var build = Build.OfMembers(
            "[Formula] public static double A(double a, double b) => a == b ? a : (a - b) / Math.Log(a / b);"
        );

        var warning = Assert.Single(build.Warnings());

        Assert.Equal(("FG2007", "Math.Log(a / b)"), (warning.Id, build.TextAt(warning)));
    }

    // Laplace's continued fraction.
    private static double ScaledErfc(double x) =>
        1 / Math.Sqrt(Math.PI) / Enumerable.Range(1, 200).Reverse().Aggregate(x, (tail, k) => x + (k / 2.0 / tail));

    private static Build Of(string body) => Build.OfFile($"class F; formula A(a, b) {{ {body} }}");

    [GeneratedRegex(@"^A\((\S+), (\S+)\) gives (\S+), but the exact value is (\S+)\. ")]
    private static partial Regex Evidence();
}
