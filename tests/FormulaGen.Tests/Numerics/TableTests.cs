using static System.FormattableString;

namespace FormulaGen.Tests.Numerics;

public class TableTests
{
    [Fact]
    public void Sums_and_products_run_over_tables_and_ranges() =>
        Script.Run(
            """
            public static partial class C
            {
                static readonly (int, double)[] Tuples = [(0, 1.5), (-2, 2 * 4)];
                static readonly double[,] Square = { { 0, 0 }, { 2, 6 } };
                static readonly double[][] Jagged = [[0, 0], new[] { 2.0, 8 }];
                static readonly float[] Plain = { 0.1f, -1 };
                [Formula("sum(n*x^i for (i, n) in Tuples) + interpolate(x, Square) + pchip(x, Jagged) + sum(c for c in Plain)")]
                public static partial double All(double x);
            }
            """,
            """
            Near(9.5 + 3 + 4 + ((double)0.1f - 1), C.All(1));
            Near(-Math.Log(0.9), F.Log(0.1), 1e-15); Near(1 / 0.9, F.LogGradient(0.1).d_x, 1e-15);
            Same(24.0, F.Falling(4)); Same(0.0, F.Falling(2));
            Same(0.0, F.InOrder(1));
            Same(1.0 + 4 + 9 + 16, F.Nested(1));
            Near(2 * 9 + 3 / 4.0, F.Terms(3, 2));
            """,
            """
            class F;
            const terms = [(2, 0, 2), (1, -2, half*2),];
            const half = 0.5;
            formula Log(x) { sum(x^k / k for k in 1..20) }
            formula Falling(x) { product(x - k for k in 0..3) * product(x for k in 1..0) }
            formula InOrder(x) { sum(c for c in [1e17, x, -1e17]) }
            formula Nested(x) { sum(sum((2*j - 1)*x for j in 1..i) for i in 1..4) }
            formula Terms(a, b) { sum(n * a^i * b^j for (i, j, n) in terms) }
            """
        );

    // The slopes at the knots are worked by hand, from the rules that SciPy documents.
    [Fact]
    public void Interpolation_is_exact_at_the_knots_and_straight_past_the_ends() =>
        Script.Run(
            "",
            """
            Same((2.0, 0.5), F.LineGradient(1)); Same((2.5, 0.5), F.LineGradient(2));
                Same((-2.0, 2.0), F.LineGradient(-1)); Same((0.0, -1.0), F.LineGradient(6));
            foreach (var (x, y, slope) in new[] { (0, 0, 2.5), (1, 2, 6 / 7.0), (3, 3, 0), (4, 2, -1.5) })
            {
                Same((double)y, F.Cubic(x)); Near(1 + slope, 1 + F.CubicGradient(x).d_x, 1e-9);
            }

            Near(2.5 + (6 / 7.0 / 4), F.Cubic(2)); Near(-2.5, F.Cubic(-1)); Near(-1, F.Cubic(6));
            Same(double.NaN, F.Cubic(double.NaN));
            Near(F.Cubic(2), F.Moving(2, 3)); Near(0.5, F.MovingLineGradient(2, 3).d_top);
            """,
            """
            class F;
            const curve = [(0, 0), (1, 2), (3, 3), (4, 2)];
            formula Line(x) { interpolate(x, curve) }
            formula Cubic(x) { pchip(x, curve) }
            formula Moving(x, top) { t = [(0, 0), (1, 2), (3, top), (4, 2)]; pchip(x, t) }
            formula MovingLine(x, top) { interpolate(x, [(1, 2), (3, top)]) }
            """
        );

    [Theory]
    [InlineData(7)]
    [InlineData(2000)]
    public void A_table_of_any_length_follows_its_function_in_every_member(int count)
    {
        var rows = Enumerable
            .Range(0, count)
            .Select(k => Math.Pow(k / (count - 1.0), 1.1) * 3)
            .Select(x => Invariant($"({x:R}, {Math.Exp(x):R})"));
        var type = Build
            .OfFile(
                $"class F; const t = [{string.Join(", ", rows)}]; formula Line(x) {{ interpolate(ln(x), t) }} "
                    + $"formula Cubic(x) {{ pchip(ln(x), t) }} formula Back(y) {{ solve x from 5: Cubic(x) = y }}"
            )
            .Load();
        var random = new Random(1);
        double[][] points =
        [
            [1],
            [Math.Exp(3)],
            .. Enumerable.Range(0, 300).Select(_ => new[] { Math.Exp(3 * random.NextDouble()) }),
        ];

        foreach (var name in new[] { "Line", "Cubic", "Back" })
        {
            foreach (var (point, actual) in points.Zip(new Members(type, name).Consistent(points)))
            {
                Close.To(point[0], actual[0], 2.0 / count / count, name);
                Close.To(1, actual[1], 3.0 / count, name);
            }
        }
    }
}
