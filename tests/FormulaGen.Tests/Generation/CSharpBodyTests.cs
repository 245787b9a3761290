namespace FormulaGen.Tests.Generation;

public class CSharpBodyTests
{
    private static readonly string[] _bodies =
    [
        "=> x * y - K / x + Math.PI;",
        "{ var a = x; a += y; a *= a; x = a - 1; a /= 2; a++; return x + a; }",
        "{ if (x < 0) return -x; if (y > 1) { if (x > 2) return 7; y = y * y; } else y = 3; return x * y; }",
        "{ double a; if (x > y) a = x; else if (x > 0) a = 2 * y; else return Math.Exp(x); return a * a; }",
        "=> x switch { < -1 => 0, >= -1 and < 1 when y > 0 => x * y, 2 or 3 => 5, not (> 2) => x * x, var v => v "
            + "/ y };",
        "=> x is > 0 and <= 2 ^ y is double.NaN ? x : y;",
        "{ double sum = 0, term = 1; for (int n = 1; n <= 12; n++) { term *= x / n; sum += term; } return sum; }",
        "{ var s = 0.0; for (var i = 0; i < 4; i++) for (var j = i; j > 0; j -= 2) s += (i % 2 == 0 ? x : "
            + "y) * (i / j); return s; }",
        "{ var s = x; for (var i = 0; i < 6; i++) { if (s > 4) break; if (i == 1 || y > i) continue; s += y * y; "
            + "if (s < -1) return i; } return s; }",
        "{ var t = 0.0; var s = 1.0; while (t < 1) { s *= x + t; t += 0.25; } do { s += y; } while (false); "
            + "return s; }",
        "=> 1 / 3 * x + 7 / 2 * y + -7 / 2 + 7 % 4 + (double)1 / 4 + (int)2.9 + 0.1f * x + 1f / 3 + (1 << 3);",
        "=> (x > 0 ? 3 : 1) / 2 * y + Math.Sign(x) / 2 + Math.Max(1, 2) / 4 + x % 0.7;",
        "{ const double c = 2; bool up = x > 0, both = up && y > 0; up = !both; return up == (y > 1) ? c * x : y; }",
        "=> Math.Pow(Math.Abs(x), y) + Math.Log(x * x, newBase: 3) + Math.Clamp(x, -1, 1) + Math.Atan2(x: y, y: "
            + "x) + Math.Floor(x) + Math.Cbrt(y) + Math.Asinh(x);",
        "=> double.Hypot(x, y) + double.Exp10(x / 9) + double.SinPi(x) + double.Lerp(x, y, 0.3) + "
            + "double.RootN(x, 3) + double.LogP1(y * y) + (double.IsFinite(x) ? double.DegreesToRadians(x) : 0);",
        "=> Math.FusedMultiplyAdd(x, y, 1) + Math.CopySign(x, y) + Math.ScaleB(x, 3) + Math.MaxMagnitude(x, y) + "
            + "double.MinNumber(x, y);",
        "=> Math.Round(x / 7, 2) + Math.Round(2 * x, MidpointRounding.AwayFromZero) + Math.Round(y, 1, "
            + "MidpointRounding.ToZero) + Math.IEEERemainder(x, 0.7) + (int)x * y + x++ + x;",
        "{ var (sin, cos) = Math.SinCos(x); (x, y) = (y, x); var t = (a: x, b: sin); t.b *= 2; return t.a * cos "
            + "+ t.b * y; }",
        "{ switch (x) { case < 0: return -x * y; case > 2 when y > 1: y *= y; break; default: y = 3; break; case "
            + "> 1: y += x; break; } return x * y; }",
        "{ double[] c = { 1, x, y }; var d = new double[3]; var s = 0.0; for (var i = 0; i < c.Length; i++) d[i] "
            + "= c[^(i + 1)] * x; foreach (var e in d) s = s * y + e; return s + c[x > 0 ? 1 : 2]; }",
        "{ var n = 0; double Twice(double u) { n++; return 2 * u * y; } return Twice(Twice(x)) * n; }",
        "=> Scaled(x) + F.Scaled(by: y, x: 2) + FormulaGen.PipeFlow.Friction.Colebrook(1e5 + 1e3 * x, 1e-4);",
        "=> " + string.Join(" + ", Enumerable.Range(1, 500).Select(n => $"Math.Sin(x + {n}) / {n * n}")) + ";",
    ];

    private static readonly Type _type = Build
        .OfMembers(
            "const double K = 1.5; [Formula] static double Scaled(double x, double by = 3) => x * by * by;\n"
                + string.Concat(
                    _bodies.Select(
                        (body, index) => $"[Formula] public static double B{index}(double x, double y) {body}\n"
                    )
                )
        )
        .Load();

    public static TheoryData<int> Indexes => [.. Enumerable.Range(0, _bodies.Length)];

    [Theory]
    [MemberData(nameof(Indexes))]
    public void The_generated_members_compute_what_the_body_does(int index)
    {
        const double H = 1e-6;
        var (members, random) = (new Members(_type, $"B{index}"), new Random(index));
        double[][] rows =
        [
            .. Enumerable
                .Range(0, 60)
                .Select(_ => new[] { (7 * random.NextDouble()) - 3, (4 * random.NextDouble()) - 1 }),
        ];
        foreach (var (row, actual) in rows.Zip(members.Consistent(rows)))
        {
            var (x, y, scale) = (row[0], row[1], 1 + Math.Abs(actual[0]));
            Assert.Equal(members.Value(row), actual[0], 1e-13 * scale);
            Assert.Equal(
                (members.Value(x + H, y) - members.Value(x - H, y)) / (2 * H),
                actual[1],
                1e-6 * (scale + Math.Abs(actual[1]))
            );
            Assert.Equal(
                (members.Value(x, y + H) - members.Value(x, y - H)) / (2 * H),
                actual[2],
                1e-6 * (scale + Math.Abs(actual[2]))
            );
        }
    }

    [Theory]
    [InlineData("=> (double)(decimal)x;", "(decimal)x", "Keep it a double")]
    [InlineData("=> Math.BitIncrement(x);", "Math.BitIncrement(x)", "other functions")]
    [InlineData("{ while (x > 1) x *= Random.Shared.NextDouble(); return x; }", "x > 1", "give it a count")]
    [InlineData("{ Console.WriteLine(x); return x; }", "Console.WriteLine", "source is not in this project")]
    [InlineData("{ Field = x; return x; }", "Field", "cannot change state")]
    [InlineData("{ Table[0] = 1; return x; }", "Table[0]", "cannot change state")]
    [InlineData("=> Outer(x);", "Field", "Inside A -> Outer -> Counted: This writes to 'Field'")]
    [InlineData("{ Count(); return x; }", "Field", "Inside A -> Count: ")]
    [InlineData("=> Curve(x);", "Curve(x)", "is a delegate")]
    [InlineData("=> Shape.Area(x);", "Shape.Area(x)", "is virtual")]
    [InlineData("=> \"abc\"[(int)x];", "(int)x", "index depends on the inputs")]
    [InlineData("=> Array.FindIndex(Table, t => t > x);", "x", "lambda")]
    [InlineData("{ try { return x; } finally { } }", "try { return x; } finally { }", "not supported")]
    public void What_cannot_be_honoured_is_an_error_on_the_construct(string body, string at, string says)
    {
        var build = Build.OfMembers(
            """
            public class Figure { public virtual double Area(double x) => x; }
            static double Field = 1; static double[] Table = [1]; static Func<double, double> Curve = x => x;
            static Figure Shape = new();
            static double Counted(double x) { Field++; return x; }
            static double Outer(double x) => Counted(2 * x);
            static void Count() => Field += 1;
            """ + $"[Formula] public static double A(double x) {body}"
        );

        var error = Assert.Single(build.Problems);
        Assert.Equal(("FG0025", at), (error.Id, build.TextAt(error)));
        Assert.Contains(says, Build.Message(error), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("{ for (var i = 0; i < 1000000; i++) x += (double)(decimal)i; return x; }", "FG0040")]
    [InlineData("{ for (;;) { } }", "FG0040")]
    [InlineData("=> x > 0 ? A(x - 1) : 1;", "FG0009")]
    public void Unrolling_and_recursion_end_in_an_error(string body, string id) =>
        Assert.Equal(
            id,
            Assert.Single(Build.OfMembers($"[Formula] public static double A(double x) {body}").Problems).Id
        );

    [Theory]
    [InlineData("Math.Pow(x, 1 / 3)", "1 / 3")]
    [InlineData("x * (double)(3 / 2)", "3 / 2")]
    [InlineData("Math.Pow(x, 1.0 / 3) + 6 / 3 + x * 1 / 3", null)]
    public void Dividing_integers_draws_a_warning(string expression, string? at)
    {
        var build = Build.OfMembers($"[Formula] public static double A(double x) => {expression};");

        Assert.Equal(
            at is null ? [] : [("FG2004", at)],
            build.Warnings().Select(warning => (warning.Id, build.TextAt(warning)))
        );
    }

    [Fact]
    public void A_loop_that_state_ends_from_inside_is_run() =>
        Script.Run(
            """
            public partial class C
            {
                public int Count = 3;
                [Formula] public double F(double x) { var s = 1.0; for (var i = 0; ; i++) { if (i == Count) return s;
                    s *= x; } }
            }
            """,
            "Near(12, new C().FGradient(2).d_x); Near(5000, new C { Count = 5000 }.FGradient(1).d_x);"
        );
}
