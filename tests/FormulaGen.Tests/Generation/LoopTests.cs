namespace FormulaGen.Tests.Generation;

/// <summary>Loops that stay loops. Expected values are the user's own body, and its difference quotients.</summary>
public class LoopTests
{
    private const string Wrap = "var a = 900 * x; while (a > 180) a -= 360; return a * y;";

    private const string Series =
        "double term = 1, sum = 1; for (var k = 1; Math.Abs(term) > 1e-17; k++) { term *= x * y / "
        + "k; sum += term; } return sum;";

    private const string Newton =
        "var g = 1.0; for (var i = 0; i < 100; i++) { var step = (g * g * g + g - x * y) / (3 * g * g + 1); g -= step; "
        + "if (Math.Abs(step) < 1e-14) break; } return g;";

    private const string Kepler =
        "double e = x, old; do { old = e; e = x + 0.3 * y * Math.Sin(e); } while (Math.Abs(e - old) "
        + "> 1e-15); return e;";

    private const string Bisection =
        "double lo = 0, hi = 10; for (var i = 0; i < 60; i++) { var mid = (lo + hi) / 2; "
        + "if (mid * mid * mid < x) lo = mid; else hi = mid; } return lo;";

    private static readonly string[] _bodies =
    [
        Wrap,
        Series,
        Newton,
        Kepler,
        "var s = x; while (true) { s = s * 1.5 + Math.Exp(-s * y); if (s > 40) return Math.Log(s); "
            + "if (s < 0) throw new ArgumentException(); }",
        "var s = 0.0; for (var k = 1; k <= 5000; k++) s += Math.Exp(-k * x) * y / k; return s;",
        "double s = 0, t = 1; for (var k = 0; k < n; k++) { t *= x / 3; s += t * c[k % c.Length] * "
            + "y; if (t < 1e-9) break; } return s;",
        "double s = 0, t = 1; for (var k = 0; k < n; k++) { t *= x / 3; if (k % 2 == 0) continue; s "
            + "+= t * y; if (t < 1e-9) break; } return s;",
        "var s = y; foreach (var w in c) { var a = 500 * x * w; while (a > 90) a -= 70 * y; s += "
            + "Math.Sin(a / 50); } return s;",
        "var s = x; while (s < 50) { foreach (var w in c) s += w * Math.Sqrt(s + y); } return s;",
        "if (x > 1) return y; var a = x < 1 ? x : double.PositiveInfinity; while (a > 0.01) a /= 1 + y; return a;",
        "var best = double.NegativeInfinity; foreach (var w in c) best = Math.Max(best, Math.Sin(7 "
            + "* w * x) * y); return best;",
        "var count = 0; for (var i = 0; i < 40; i++) { if (i % 2 == 0) count++; if (x > i) y += x; "
            + "} return y * new[] { 1.0, 2 }[count / 20];",
        "var (s, f) = (0.0, 1); for (var k = 1; k < 12; k++) { f *= k; s += Math.Pow(x, k) / f; if "
            + "(s > 90) break; } return s * y;",
    ];

    public static IEnumerable<object[]> Bodies => _bodies.Select(body => new object[] { body });

    [Theory]
    [MemberData(nameof(Bodies))]
    public void A_loop_may_end_on_what_it_computes(string body) =>
        Script.Run(
            $$"""
            public static partial class P
            {
                static double[] c = [0.3, 1.1, 0.7]; public static int n = 1000;
                [Formula(Members = FormulaMembers.Default | FormulaMembers.Hessian)]
                public static double F(double x, double y) { {{body}} }
            }
            """,
            """
            var (x, y) = (Ramp(301, 0.12345, 2.0123), Ramp(301, 1.1, 0.2));
            var (values, dx, dy, alone) = (new double[301], new double[301], new double[301], new double[301]);
            P.FGradient(x, y, values, dx, dy);
            P.F(x, y, alone);
            for (var k = 0; k < x.Length; k++)
            {
                Near(P.F(x[k], y[k]), values[k], 1e-11);
                Same((values[k], dx[k], dy[k]), P.FGradient(x[k], y[k]));
                Same(values[k], alone[k]);
                var size = 1 + Math.Abs(values[k]) + Math.Abs(dx[k]) + Math.Abs(dy[k]);
                Near(size + (P.F(x[k] + 1e-8, y[k]) - P.F(x[k] - 1e-8, y[k])) / 2e-8, size + dx[k], 1e-5);
                Near(size + (P.F(x[k], y[k] + 1e-8) - P.F(x[k], y[k] - 1e-8)) / 2e-8, size + dy[k], 1e-5);
                var second = P.FHessian(x[k], y[k]).d_x_y;
                size += Math.Abs(second);
                Near(size + (P.FGradient(x[k], y[k] + 1e-8).d_x - P.FGradient(x[k], y[k] - 1e-8).d_x) / 2e-8,
                    size + second, 1e-5);
            }
            """
        );

    [Fact]
    public void Every_function_gives_in_a_loop_of_one_pass_what_it_gives_outside()
    {
        string[] calls =
        [
            .. (
                "Abs Sqrt Cbrt Exp Log Log10 Log2 Sin Cos Tan Asin Acos Atan Sinh Cosh Tanh Asinh "
                + "Acosh Atanh Floor Ceiling Round Truncate Sign"
            )
                .Split(' ')
                .Select(name => $"Math.{name}(x)"),
            .. "Pow Atan2 Min Max CopySign".Split(' ').Select(name => $"Math.{name}(x, y)"),
            "double.Hypot(x, y)",
            "x % y",
            .. "erf erfc gamma lngamma lambertw expm1 log1p".Split(' ').Select(name => $"Of_{name}(x)"),
        ];
        var inText = calls
            .Where(call => call.StartsWith("Of_", StringComparison.Ordinal))
            .Select(call =>
                $"[Formula(\"{call[3..^3]}(u)\", Members = FormulaMembers.None)] "
                + $"private static partial double {call[..^3]}(double u);"
            );
        var methods = calls.Select(
            (call, k) =>
                $$"""
                    [Formula(Members = FormulaMembers.Gradient)]
                    public static double Out{{k}}(double x, double y) => {{call}};
                    [Formula(Members = FormulaMembers.Gradient | FormulaMembers.Spans)]
                    public static double In{{k}}(double x, double y)
                        { for (var i = 0; i < passes; i++) x = {{call}}; return x; }
                    """
        );
        var type = Build.OfMembers("static int passes = 1;" + string.Join("\n", inText.Concat(methods))).Load();
        double[] numbers = [0, 3e-162, 0.3, -0.7, 1, 2.5, 100, -8, double.NaN];
        double[][] rows = [.. numbers.SelectMany(x => numbers.Select(y => new[] { x, y }))];
        foreach (var (k, call) in calls.Index())
        {
            var (outside, inside) = (
                rows.Select(new Members(type, $"Out{k}").Gradient),
                new Members(type, $"In{k}").Gradients(rows)
            );
            foreach (var (row, expected, actual) in rows.Zip(outside, inside))
            {
                var at = $"{call} at {row[0]}, {row[1]}";
                Assert.All(
                    expected
                        .Zip(actual)
                        .Where((pair, output) => output == 0 || double.IsFinite(expected[0] + pair.First)),
                    pair => Close.To(pair.First, pair.Second, 1e-13, at)
                );
            }
        }
    }

    [Fact]
    public void A_loop_can_be_called_solved_and_differentiated_from_another_assembly()
    {
        var library = Build.OfMembers($"[Formula] public static double Exp(double x, double y) {{ {Series} }}");
        var consumer = library.Consumer(
            "",
            "class G; formula Log(u) { example Log(2) = 0.693147; solve r from 0: F.Exp(r, 1) = u }"
                + "formula Slope(u) { diff(F.Exp(u, 2), u) }"
        );
        Assert.Empty(consumer.Warnings());

        var type = consumer.Load("G");
        double[][] rows = [.. Enumerable.Range(1, 40).Select(k => new[] { 0.55 + (k / 10.0) })];
        foreach (
            var (row, log, slope) in rows.Zip(
                new Members(type, "Log").Consistent(rows),
                new Members(type, "Slope").Consistent(rows)
            )
        )
        {
            Close.To(Math.Log(row[0]), log[0], 1e-13);
            Close.To(1 / row[0], log[1], 1e-13);
            Close.To(2 * Math.Exp(2 * row[0]), slope[0], 1e-13);
            Close.To(4 * Math.Exp(2 * row[0]), slope[1], 1e-13);
        }
    }

    [Fact]
    public void A_loop_that_does_not_end_gives_NaN()
    {
        var members = new Members(
            Build.OfMembers($"[Formula] public static double G(double x, double y) {{ {Wrap} }}").Load(),
            "G"
        );
        Assert.Equal(double.NaN, members.Gradient(double.PositiveInfinity, 1)[0]);
    }

    [Fact]
    public void A_long_loop_makes_little_code() =>
        Assert.InRange(
            Build
                .OfMembers($"[Formula] public static double G(double x, double y) {{ {Newton} }}")
                .Generated("F.G")
                .Length,
            1,
            60_000
        );

    [Theory]
    [InlineData(Bisection, "by bisection")]
    [InlineData(
        "double r = 0, d = 8; while (d > 1e-12) { d *= 0.5; if (Math.Exp(r + d) <= x) r += d; } return r;",
        "by bisection"
    )]
    [InlineData(Newton, "at a tolerance")]
    [InlineData(Kepler, "at a tolerance")]
    [InlineData(
        "double g = x, err = 1; while (err > y) { var next = (g + x / g) / 2; err = Math.Abs(next - "
            + "g); g = next; } return g;",
        "at a tolerance"
    )]
    [InlineData(Wrap, "")]
    [InlineData(Series, "")]
    [InlineData("double t = 1, s = 0; while (Math.Abs(t) > 1e-15) { s += t; t *= x; } return s;", "")]
    [InlineData("double h = x, t = 0; while (h > 1e-3) { h -= 0.01 * y * Math.Sqrt(h); t += 0.01; } return t;", "")]
    [InlineData("while (x > y) x /= 2; return x;", "")]
    public void A_search_for_a_root_draws_a_warning(string body, string method)
    {
        var warnings = Build
            .OfMembers(
                $"[Formula] public static double G(double x, double y) {{ {body} }}"
                    + $"[Formula(Members = FormulaMembers.Spans)] public static double H(double x, "
                    + $"double y) {{ {body} }}"
            )
            .Warnings();
        Assert.Equal(method.Length == 0 ? [] : ["FG2008"], warnings.Select(warning => warning.Id));
        Assert.All(warnings, warning => Assert.Contains(method, Build.Message(warning), StringComparison.Ordinal));
    }
}
