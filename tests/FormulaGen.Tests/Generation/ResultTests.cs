using System.Reflection;

namespace FormulaGen.Tests.Generation;

/// <summary>Several results, and choosing members.</summary>
public class ResultTests
{
    private const string Polar = """
        class F;
        formula Polar(x, y) -> (radius, angle) { example Polar(3, 4).radius = 5.000; (hypot(x, y), atan2(y, x)) }
        formula Height(x, y) { (r, a) = Polar(x, y); r*sin(a) }
        formula Sorted(a, b) -> (low, high) { valid a > 0; pair = a < b ? (a, b) : (b, a); (pair.Item1, pair.Item2) }
        formula Lean(x) { members gradient; valid x > 0; x^3 }
        """;

    [Fact]
    public void Several_results_have_a_Jacobian_and_any_output_may_be_skipped() =>
        Script.Run(
            "",
            """
            var (radius, angle) = F.PolarGradient(3, 4);
            Near(5, radius.Value); Near(0.8, radius.d_y); Near(-4 / 25.0, angle.d_x);
                Near(Math.Atan2(4, 3), F.Polar(3, 4).angle);
            Near(4, F.Height(3, 4));
            Same((1.0, 2.0), F.SortedChecked(2, 1));
            var (x, y) = (Ramp(300, -3, 3), Ramp(300, -1, 1));
            for (var skipped = 0; skipped < 64; skipped++)
            {
                var o = Enumerable.Range(0, 6).Select(k => new double[(skipped >> k & 1) == 0 ? 300 : 0]).ToArray();
                F.PolarGradient(x, y, o[0], o[1], radius_d_y: o[2], angle: o[3], angle_d_x: o[4], angle_d_y: o[5]);
                for (var i = 0; i < 300; i++)
                {
                    (radius, angle) = F.PolarGradient(x[i], y[i]);
                    double[] all = [radius.Value, radius.d_x, radius.d_y, angle.Value, angle.d_x, angle.d_y];
                    for (var k = 0; k < 6; k++) if (o[k].Length > 0) Same(all[k], o[k][i]);
                }
            }

            F.Polar(x, y, [], y);
            Near(Math.Atan2(-1, -3), y[0]);
            """,
            Polar
        );

    [Fact]
    public void A_CSharp_body_gives_them_as_a_tuple_or_through_out_parameters() =>
        Script.Run(
            """
            public static partial class G
            {
                [Formula] public static (double sum, double) Both(double a, double b) => (a + b, a * b);
                [Formula] public static double Split(double x, out double rest, int n) { rest = 0;
                    for (var i = 0; i < n; i++) rest += x * x; return 2 * x; }
                [Formula] public static void Turn(double x, out double sin, out double cos) => (sin,
                    cos) = Math.SinCos(x);
                [Formula] public static double Uses(double x) { var (r, _) = F.Polar(x, 4); Turn(x, out var s, out _);
                    return Split(r, out var rest, 2) + rest + s + F.Polar(x, 4).radius + Both(x, x).sum; }
                [Formula("(2*x, Both(x, 3).Item2)")] public static partial (double a, double b) Text(double x);
            }
            """,
            """
            Same(((5.0, 1.0, 1.0), (6.0, 3.0, 2.0)), G.BothGradient(2, 3));
            Same((27.0, 18.0), G.SplitGradient(3, 3).rest);
            var (value, rest) = (new double[9], new double[9]);
            G.Split([3], 2, value, rest);
            Same((6.0, 18.0), (value[8], rest[8]));
            Same(6.0, G.SplitChecked(3, out _, 1));
            Near(-Math.Sin(1), G.TurnGradient(1).cos.d_x);
            Near(G.Uses(3), G.UsesGradient(3).Value);
            Same((4.0, 6.0), G.Text(2));
            """,
            Polar
        );

    [Fact]
    public void A_formula_has_only_the_members_that_it_chooses()
    {
        var type = Build
            .OfMembers(
                """
                [Formula("x", Members = FormulaMembers.None)] public static partial double A(double x);
                [Formula("x", Members = FormulaMembers.Spans | FormulaMembers.Checks)]
                    public static partial double B(double x);
                [Formula("x")] public static partial double C(double x);
                public static int CIndexOfInvalid => 7;
                """,
                "class F; formula D(x) { members gradient, checks; members = x; members }"
            )
            .Load();

        Assert.Equal(
            "A B B BChecked BIndexOfInvalid BIsValid C C CChecked CGradient CGradient CIsValid D DChecked "
                + "DGradient DIsValid",
            string.Join(
                " ",
                type.GetMethods(BindingFlags.Public | BindingFlags.Static)
                    .Where(method => !method.IsSpecialName)
                    .Select(method => method.Name)
                    .Order(StringComparer.Ordinal)
            )
        );
    }

    [Fact]
    public void Options_results_and_lean_formulas_reach_other_assemblies()
    {
        var library = Build.Of(
            """
            public static partial class G
            {
                public static double Scale = 2;
                [Formula(Members = FormulaMembers.None)] public static double Power(double x, int n,
                    bool negate = false) => negate ? -Math.Pow(x, n) : Math.Pow(x, n);
                [Formula] public static double Power(double x, double y) => 0;
                [Formula] public static double Scaled(double x) => Scale * x;
            }
            """,
            Polar
        );
        var consumer = library.Consumer(
            "public static partial class H { [Formula] public static double B(double x) => G.Power(x, 3, true); "
                + "static double M() => F.Lean(-1) + F.Sorted(0, 1).low; }",
            "class H; formula A(x) { F.Polar(x, 4).radius + F.Lean(abs(x) + 1) + G.Power(x, 2, x > 0) }"
        );

        Assert.Equal(["F.Lean(-1)", "F.Sorted(0, 1)"], consumer.Warnings().Select(consumer.TextAt));
        var type = consumer.Load("H");
        Close.To(5 + 64 - 9, new Members(type, "A").Value(3), 1e-15);
        Assert.Equal([-8, -12], new Members(type, "B").Gradient(2));
        Assert.Contains(
            "another assembly",
            Build.Message(Assert.Single(library.Consumer("", "class H; formula A(x) { G.Scaled(x) }").Problems)),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void The_first_invalid_element_is_found() =>
        Script.Run(
            "",
            """
            Same(2, F.SortedIndexOfInvalid([1, 2, 0, -1], [5]));
            Same(1, F.SortedIndexOfInvalid([1], [5, double.NaN]));
            Same(-1, F.SortedIndexOfInvalid([], [5]));
            Throws<ArgumentException>(() => F.SortedIndexOfInvalid([1, 2], [1, 2, 3]));
            Same(false, F.AllFormulas.Single(formula => formula.Name == "Lean").IsValid(-1));
            """,
            Polar
        );

    [Theory]
    [InlineData("formula A(x) { Polar(x, x) }", "Polar(x, x)", "Choose one, as in '.radius'")]
    [InlineData("formula A(x) { Polar(x, x).radios }", "radios", "Write radius or angle")]
    [InlineData("formula A(x) -> (a, b) { (x, x, x) }", "(x, x, x)", "has 3 results, but 2")]
    [InlineData("formula A(x) -> (a, a) { (x, x) }", "a", "already a result")]
    [InlineData("formula A(x) { members slopes; x }", "slopes", "none, gradient, spans, checks, default or hessian")]
    [InlineData("formula A(x, int n = 1.5) { x }", "1.5", "whole number")]
    [InlineData("formula A(x = 1, y) { x }", "y", "needs one too")]
    [InlineData("formula A(x, int n) { x^n } formula B(x) { A(x, x/2) }", "x/2", "whole number")]
    public void A_mistake_is_an_error_at_its_place(string formula, string at, string says)
    {
        var build = Build.OfFile(Polar + formula);

        var error = Assert.Single(build.Problems);
        Assert.Equal(at, build.TextAt(error));
        Assert.Contains(says, Build.Message(error), StringComparison.Ordinal);
    }
}
