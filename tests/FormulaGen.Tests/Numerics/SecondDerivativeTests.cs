using System.Runtime.CompilerServices;
using FormulaGen.Compiler.Model.Functions;

namespace FormulaGen.Tests.Numerics;

public class SecondDerivativeTests
{
    private static readonly string[] _texts =
    [
        .. Builtins.All.Select(function =>
            $"y*{function.Name}({string.Join(", ", new[] { function.Name == "acosh" ? "1 + x*y" : "x*y", "x + y", "3" }.Take(function.Arity))})"
        ),
        "solve r: r^3 + x*r = y",
        "solve a, b: a*exp(b) = x, a + b^3 = 1 + y; a*b",
        "solve r: Friction.Colebrook(1e5*r, 1e-3*y) = 0.03*x",
        "pchip(x*y, [(0, 1), (0.2, 2), (1, 2.5), (2, 7)])",
        "diff(sin(x*y)*x, x)",
    ];

    private static readonly Type _type = Build
        .OfFile(
            "using FormulaGen.PipeFlow; class F;"
                + string.Concat(
                    _texts.Select(
                        (text, k) =>
                            $"formula F{k}(x, y) {{ members gradient, hessian; {text} }} formula D{k}(x, y) "
                            + $"{{ members none; diff(diff(F{k}(x, y), x), y) }}"
                    )
                )
        )
        .Load();

    public static TheoryData<string> Texts => [.. _texts];

    [Theory]
    [MemberData(nameof(Texts))]
    public void The_Hessian_is_the_slope_of_the_gradient(string text)
    {
        const double X = 0.71,
            Y = 0.53,
            H = 1e-6;
        var index = Array.IndexOf(_texts, text);
        var members = new Members(_type, $"F{index}");

        var hessian = (ITuple)_type.GetMethod($"F{index}Hessian").Invoke(null, [X, Y]);

        double[] expected = [.. members.Gradient(X, Y), Slope(1, H, 0), Slope(1, 0, H), Slope(2, 0, H)];
        Assert.All(expected.Index(), each =>
            Assert.Equal(each.Item, (double)hessian[each.Index], each.Index < 3 ? 0 : 1e-7 * (1 + Math.Abs(each.Item)))
        );
        Assert.Equal(
            (double)hessian[4],
            new Members(_type, $"D{index}").Value(X, Y),
            1e-12 * (1 + Math.Abs(expected[4]))
        );

        double Slope(int of, double dx, double dy) =>
            (members.Gradient(X + dx, Y + dy)[of] - members.Gradient(X - dx, Y - dy)[of]) / (2 * H);
    }

    [Fact]
    public void Second_derivatives_keep_the_slope_promise_in_every_member() =>
        Script.Run(
            """
            public partial class C
            {
                public double[] Terms = [1, 2, 3];
                [Formula(Members = FormulaMembers.Default | FormulaMembers.Hessian)]
                public double Series(double x, double y) { var s = 0.0; foreach (var c in Terms) s = s * x + c * y;
                    return s; }
                [Formula(Members = FormulaMembers.Hessian)] public static double Own(double x) => x * x;
                public static string OwnHessian(double x) => "mine";
            }
            """,
            """
            var mean = F.LogMeanHessian(2, 2);
            Near(0.5, mean.d_a, 1e-9); Near(-1 / 12.0, mean.d_a_a, 1e-7); Near(1 / 12.0, mean.d_a_b, 1e-7);
                Near(-1 / 12.0, mean.d_b_b, 1e-7);
            var odd = F.OddHessian(0, 3);
            Near(9, odd.d_q, 1e-9); Near(0, odd.d_q_q); Near(6, odd.d_q_k, 1e-7); Near(0, odd.d_k_k);
            Same(double.NaN, F.LogMeanHessian(-1, 2).d_b_b);
            Same(double.PositiveInfinity, F.SteepHessian(0).d_x_x);

            double[] q = [.. Ramp(20, -1, 1)], value = new double[20], mixed = new double[20];
            F.OddHessian(q, [3], value, [], [], [], mixed, []);
            Same(true, q.Select((x, k) => F.OddHessian(x, 3) is var one && one.Value == value[k]
                && one.d_q_k == mixed[k]).All(same => same));

            var series = new C().SeriesHessian(2, 5);
            Near(55, series.Value); Near(10, series.d_x_x, 1e-9); Near(6, series.d_x_y, 1e-9); Near(0, series.d_y_y);
            new C().SeriesHessian(q, [5], value, [], [], [], mixed, []);
            Near(2 * q[3] + 2, mixed[3], 1e-9);
            Same("mine", C.OwnHessian(1));
            """,
            """
            class F;
            formula LogMean(a, b) { members default, hessian; a == b ? a : (a - b)/ln(a/b) }
            formula Odd(q, k) { members default, hessian; sign(q)*(k^2*abs(q) + abs(q)^3) }
            formula Steep(x) { members hessian; x^1.5 }
            """
        );

    [Fact]
    public void A_written_derivative_keeps_its_meaning_wherever_it_is_called() =>
        Script.Run(
            "",
            """
            Same(3.0 * 2 * 2 * 5, F.Partial(2, 5)); Same(24.0, F.Twice(2)); Same(32.0, F.TwiceInside(2));
                Same(60.0 + 1, F.Fixed(1));
            Near(Math.Exp(2) * 32, F.Fifth(1));
            Near(2, F.Least(2)); Near(1, F.LeastGradient(2).d_p);
            Near(9, F.Odd(0, 3), 1e-9); Near(6, F.OddGradient(0, 3).d_k, 1e-7); Near(9, F.OddAtZero(), 1e-9);
            Same(0.0, F.Root(0)); Same(double.NaN, F.Log(-1)); Same(0.0, F.Other(1, 2));
            var slopes = new double[20];
            F.Odd(Ramp(20, -1, 1), [3], slopes);
            Same(F.Odd(0, 3), slopes[10]); Near(12, slopes[0]);
            """,
            """
            class F;
            formula Partial(x, y) { diff(x^3*y, x) }
            formula Twice(x) { Partial(x, x) }
            formula TwiceInside(x) { y = x; diff(x^3*y, x) }
            formula Fixed(x) { Partial(2, 5) + x }
            formula Fifth(x) { diff(diff(diff(diff(diff(exp(2*x), x), x), x), x), x) }
            formula Least(p) { solve x from 1: diff(cosh(x - p), x) = 0 }
            formula Odd(q, k) { diff(sign(q)*(k^2*abs(q) + abs(q)^3), q) }
            formula OddAtZero() { Odd(0, 3) }
            formula Root(x) { diff(x*sqrt(x), x) }
            formula Log(x) { diff(ln(x), x) }
            formula Other(x, y) { diff(y^2, x) }
            """
        );
}
