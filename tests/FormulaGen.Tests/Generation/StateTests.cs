namespace FormulaGen.Tests.Generation;

/// <summary>
/// Options, fields, helpers and loops. Expected values are the user's own body, or worked out by hand.
/// </summary>
public class StateTests
{
    private const string Duct = """
        public sealed class Fluid(double viscosity)
        {
            private double _scale = 1;
            public int Reads;
            public double Viscosity { get { Reads++; return viscosity; } set => viscosity = value; }
            public double Reynolds(double v, double d) => _scale * v * d / viscosity;
        }
        public sealed partial class Duct(double diameter, Fluid fluid)
        {
            [Formula]
            public double Loss(double v, bool rough)
            {
                if (v < 0) throw new ArgumentOutOfRangeException(nameof(v));
                return Factor(v * diameter / fluid.Viscosity, rough) * v * v / 2 + 0 * fluid.Viscosity;
            }

            [Formula] public double Re(double v) => v < 1 ? 0 : fluid.Reynolds(v, diameter);

            private double Factor(double re, bool rough) => rough ? 0.1 * Math.Pow(diameter, 0.3) :
                0.316 / Math.Pow(re, 0.25);
        }
        """;

    [Fact]
    public void An_instance_formula_follows_its_options_and_its_state() =>
        Script.Run(
            Duct,
            """
            var fluid = new Fluid(1e-6);
            var duct = new Duct(0.1, fluid);
            var (v, loss, slope) = (Ramp(700, 0.5, 4), new double[700], new double[700]);
            foreach (var (viscosity, rough) in new[] { (1e-6, false), (3e-5, false), (1e-6, true) })
            {
                (fluid.Viscosity, fluid.Reads) = (viscosity, 0);
                duct.LossGradient(v, rough, loss, slope);
                Same(2, fluid.Reads);
                for (var k = 0; k < v.Length; k++)
                {
                    Near(duct.Loss(v[k], rough), loss[k]);
                    Near((rough ? 2 : 1.75) * loss[k] / v[k], slope[k]);
                    Same((loss[k], slope[k]), duct.LossGradient(v[k], rough: rough));
                    Near(duct.Re(v[k]), duct.ReGradient(v[k]).Value);
                }
            }

            var before = GC.GetAllocatedBytesForCurrentThread();
            duct.Loss(v, false, loss);
            Same(0L, GC.GetAllocatedBytesForCurrentThread() - before);
            """
        );

    [Fact]
    public void A_guard_gives_NaN_and_nothing_is_read_that_the_body_would_not_reach() =>
        Script.Run(
            Duct,
            """
            var (empty, results) = (new Duct(0.1, null), new double[9]);
            Same((double.NaN, double.NaN), empty.LossGradient(-1, true));
            empty.Re(Ramp(9, 0, 1), results);
            Same(0.0, results.Sum());
            Throws<NullReferenceException>(() => empty.Re(Ramp(9, 0, 2), results));
            Throws<NullReferenceException>(() => empty.LossGradient(1, true));
            Same((false, true), (empty.LossIsValid(-1, true), empty.LossIsValid(0, true)));
            Same(2, empty.LossIndexOfInvalid([1, 0, -1, -2], true));
            Throws<ArgumentOutOfRangeException>(() => empty.LossChecked(-1, true));
            """
        );

    [Fact]
    public void A_guard_warns_callers_unless_it_depends_on_state_or_an_override_may_lift_it()
    {
        var build = Build.Of(
            Duct
                + """
                public partial class Other
                {
                    public double Most = 1;
                    static void Positive(double x) { if (x <= 0) throw new ArgumentException(); }
                    [Formula] public static double A(double x, int n, bool strict) { Positive(x);
                        ArgumentOutOfRangeException.ThrowIfGreaterThan(n, 9);
                        return strict && x > 5 ? throw new ArgumentException() : x * n; }
                    [Formula] public double B(double x) => x > Most ? throw new ArgumentException() : x;
                    [Formula] public virtual double C(double x) => x > 1 ? throw new ArgumentException() : x;
                    double M(Duct duct) => duct.LossGradient(-2, true).Value + duct.Loss(2, true) + A(0, 1,
                        false) + A(1, 10, false) + A(6, 1, true) + A(6, 1, false) + B(7) + C(7);
                }
                """
        );

        Assert.Equal(
            [
                "Loss is valid for v >= 0",
                "A is valid for x > 0",
                "A is valid for n <= 9",
                "A is valid for !strict || x <= 5",
            ],
            build.Warnings().Select(warning => Build.Message(warning).Split(", but")[0])
        );
    }

    [Theory]
    [InlineData("var s = 0.0; for (var i = c.Length - 1; i >= 0; i--) s = s * x + c[i]; return s * y;")]
    [InlineData(
        "double s = 0, n = 0; foreach (var a in list) { s += a * Math.Pow(x, n) * Math.Cos(y + a); n++; } return s;"
    )]
    [InlineData("var s = x; foreach (var a in c.Where(a => a > 0)) s += Math.Exp(-a * s) * y; return s;")]
    [InlineData(
        "for (var i = 1; i < c.Length; i++) if (x < i * 0.1) return c[i - 1] + (c[i] - c[i - 1]) * x * y; return y;"
    )]
    [InlineData(
        "var s = y; for (var i = 0; i < c.Length; i++) { if (c[i] < -0.8) break; if (x > c[i]) continue; for "
            + "(var j = 0; j < i % 3; j++) s += Math.Log(x + j) * c[j]; } return s;"
    )]
    [InlineData(
        "var (i, s) = (c.Length, y); while (--i >= 0) { if (x + c[i] > 2.8) throw new ArgumentException(); s = "
            + "Math.Tanh(s + x); } return s + i;"
    )]
    [InlineData("var (i, s) = (0, 1.0); do { s *= Math.Sqrt(x + y * i); } while (++i < list.Count); return s;")]
    [InlineData(
        "var best = 0; for (var i = 1; i < c.Length; i++) if (c[i] > c[best]) best = i; return c.Length == 0 ? y "
            + ": c[best] * x;"
    )]
    [InlineData("return Horner(x, c) / Horner(y, 1, 2, x) + Horner(Math.Log(x), Fixed);")]
    [InlineData(
        "var s = 0.0; foreach (var a in c) s += FormulaGen.PipeFlow.Friction.Colebrook(1e5 * x, 0.01 * y + 0.01 "
            + "* a * a); return s;"
    )]
    public void A_loop_may_be_as_long_as_its_state_says(string body) =>
        Script.Run(
            $$"""
            public partial class P
            {
                static readonly double[] Fixed = [1, 0.5, 0.25];
                public double[] c; public List<double> list;
                static double Horner(double x, params double[] c) { var s = 0.0;
                    for (var i = c.Length - 1; i >= 0; i--) s = s * x + c[i]; return s; }
                [Formula] public double F(double x, double y) { {{body}} }
                public double Safe(double x, double y) { try { return F(x, y); } catch (ArgumentException) {
                    return double.NaN; } }
            }
            """,
            """
            var (p, random) = (new P(), new Random(1));
            var (x, y) = (Ramp(301, 0.1234, 2), Ramp(301, 1.1, 0.2));
            var (values, dx, dy, alone) = (new double[301], new double[301], new double[301], new double[301]);
            foreach (var length in new[] { 0, 1, 4, 70 })
            {
                p.list = [.. p.c = [.. Enumerable.Range(0, length).Select(_ => 2 * random.NextDouble() - 1)]];
                p.FGradient(x, y, values, dx, dy);
                p.F(x, y, alone);
                for (var k = 0; k < x.Length; k++)
                {
                    Near(p.Safe(x[k], y[k]), values[k], 1e-10);
                    Same((values[k], dx[k], dy[k]), p.FGradient(x[k], y[k]));
                    Same(values[k], alone[k]);
                    var size = 1 + Math.Abs(values[k]) + Math.Abs(dx[k]) + Math.Abs(dy[k]);
                    Near(size + (p.Safe(x[k] + 1e-7, y[k]) - p.Safe(x[k] - 1e-7, y[k])) / 2e-7, size + dx[k], 1e-5);
                    Near(size + (p.Safe(x[k], y[k] + 1e-7) - p.Safe(x[k], y[k] - 1e-7)) / 2e-7, size + dy[k], 1e-5);
                }
            }
            """
        );

    [Fact]
    public void A_loop_keeps_the_edge_and_slope_promises() =>
        Script.Run(
            """
            public static partial class P
            {
                [Formula] public static double Edge(double x, int n) { var s = 0.0;
                    for (var i = 0; i < n;
                        i++) s += Math.Floor(Math.Log(x) / Math.Log(10)) + Math.Sqrt(Math.Log(x) - Math.Log(100));
                        return s; }
                [Formula] public static double Odd(double x, int n) { var s = 0.0;
                    for (var i = 1; i <= n; i++) s += Math.Sign(x) * Math.Pow(Math.Abs(x), i); return s; }
            }
            """,
            """
            var results = new double[9];
            P.Edge([100], 3, results);
            Same(54.0, results.Sum());
            Near(1, P.OddGradient(0, 3).d_x, 1e-9);
            """
        );

    [Fact]
    public void What_is_private_to_another_type_is_read_all_the_same() =>
        Script.Run(
            """
            namespace N
            {
                public static class Closed { static double k = 2; static double K() => k;
                    static double Same(double x) => x; public static double Of(double x) => k * Same(x) + K();
                    public static void Set(double to) => k = to; }
                public static partial class Open { static double k = 3; static double K { get => k;
                    } public static double Of(double x) => K * x; }
                public struct Gain(double by) { public readonly double Of(double x) => by * x; }
                public class Base { double _k = 5; protected double Of(double x) => _k * x; }
                public partial class Derived : Base { double _k = 7;
                    [Formula] public double F(double x, Gain gain) =>
                    Of(x) + _k * x + Closed.Of(x) + Open.Of(x) + gain.Of(x); }
                public readonly partial record struct Line(double Slope, double Offset) {
                    [Formula] public double At(double x) => Slope * x + Offset; }
            }
            """,
            """
            N.Closed.Set(100);
            Same((226.0, 126.0), new N.Derived().FGradient(1, new N.Gain(11)));
            Same((7.0, 2.0), new N.Line(2, 1).AtGradient(3));
            """
        );

    [Fact]
    public void Formula_text_has_options_and_state_too() =>
        Script.Run(
            """
            public enum Wall { Smooth, Rough }
            public class Medium { public double Density { get; set; } = 2; }
            public partial class Tank
            {
                public double Area = 3; public Medium Medium; public bool IsOpen = true;
                double Head(double v, int count) => count * v / Area;
                [Formula("IsOpen && v > 0 ? Medium.Density*Head(v, n) : (wall == Wall.Rough ? other.Density : 0)")]
                public partial double Load(double v, int n, Wall wall, Medium other);
            }
            """,
            """
            var tank = new Tank();
            Same(2.0, tank.Load(-1, 1, Wall.Rough, new Medium()));
            Same(0.0, tank.Load(-1, 1, Wall.Smooth, null));
            tank.Medium = new Medium { Density = 6 };
            Near(4, tank.LoadGradient(5, 2, Wall.Smooth, null).d_v);
            Same((9.81 * 8, 9.81 * 12, 8.0), F.NusseltGradient(2));
            Same(-16.0 + 9.81 * 8, F.Both(2));
            Same(-8.0, F.AllFormulas[0].Evaluate(2, 0, 1, 1));
            """,
            """
            class F;
            formula Nusselt(re, bool heating = true, int rows = 3, g = 9.81) { heating ? g*re^rows : -g*re^(rows + 2) }
            formula Both(re) { Nusselt(re) + Nusselt(re, re < 0, 1, 2) }
            """
        );

    [Fact]
    public void An_override_brings_its_own_members()
    {
        const string Shapes = """
            public interface ICurve { double F(double x); }
            public partial class Line : ICurve { [Formula] public virtual double F(double x) => 2 * x; }
            public partial class Square : Line {
                [Formula(Members = FormulaMembers.None)] public override double F(double t) => t * base.F(t) / 2; }
            """;
        Script.Run(
            Shapes,
            """
            Line curve = new Square();
            var results = new double[1];
            curve.F([5], results);
            Same((25.0, 10.0, 25.0), (curve.FGradient(5).Value, curve.FGradient(5).d_x, results[0]));
            """
        );

        var consumer = Build
            .Of(Shapes)
            .Consumer(
                "class A : Square { public override double F(double x) => 1; } class B : Line { public new "
                    + "double F(double y) => 1; public double F(int y) => 1; }"
            );
        Assert.Equal(["FG0026", "FG0026"], consumer.Warnings().Select(error => error.Id));
    }

    [Fact]
    public void A_claim_knows_only_what_is_read_only_with_a_constant_initialiser()
    {
        var build = Build.OfMembers(
            """
            static readonly double K = 2; static readonly double[] Table = [1, 3]; static double Mutable = 2;
            [Formula] [Example("A(1) = 6.0")] public static double A(double x) => K * Table[1] * x;
            [Formula] [Example("B(1) = 7.0")] public static double B(double x) => K * Table[1] * x;
            [Formula] [Example("C(1) = 2.0")] [Valid("x > 0")] public static double C(double x) =>
                Math.Log(x - Mutable);
            [Formula] [Valid("1 <= x <= 2 && 0 <= n <= 3")] public static double D(double x, int n) => x / (n - 1.5);
            """
        );

        Assert.Equal(
            ["B(1) is 6", "This claim of C could not be evaluated"],
            build.Warnings().Select(warning => Build.Message(warning).Split(',')[0])
        );
    }
}
