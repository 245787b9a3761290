using FormulaGen.Tables;
using MathNet.Numerics.Interpolation;
using static System.FormattableString;

namespace FormulaGen.Tests.Numerics;

/// <summary>Curves and grids of the running program, and the same tables written in a formula.</summary>
public class CurveTests
{
    private const string Pump = """
        double[] flows = [0, 40, 90, 130], heads = [52, 50.5, 45, 37.5];
        var head = Curve.Pchip(flows, heads);
        var map = Grid.Linear([0, 1], [10, 20, 30], new double[,] { { 1, 2, 3 }, { 4, 6, 9 } });
        """;

    private static readonly Lazy<Type> _loaded = new(() =>
        Build.OfFile("class F; formula At(x, Curve curve) { members gradient, spans, hessian; curve(x) }").Load()
    );

    private delegate void Gradients(ReadOnlySpan<double> x, Curve curve, Span<double> value, Span<double> slope);

    [Theory]
    [InlineData(5, 1)]
    [InlineData(20, -1)]
    [InlineData(3000, 1)]
    public void Every_form_of_a_table_agrees_with_MathNet(int count, int direction)
    {
        var random = new Random(count);
        double[] x = [.. Enumerable.Range(1, count).Select(k => k + (0.9 * random.NextDouble()))];
        double[] y = [.. x.Select(_ => 1 + random.NextDouble())];
        double[] points =
        [
            .. x.SkipLast(1),
            .. Enumerable.Range(0, 200).Select(_ => 2 + ((count - 2) * random.NextDouble())),
        ];
        var line = LinearSpline.InterpolateSorted(x, y);
        var cubic = CubicSpline.InterpolatePchipSorted(x, y);
        var logs = LinearSpline.Interpolate(x.Select(each => Math.Log(each)), y.Select(each => Math.Log(each)));
        double[] xs = [.. x.OrderBy(each => direction * each)];
        double[] ys = [.. direction > 0 ? y : Enumerable.Reverse(y)];
        var written = Build
            .OfFile(
                $"class F; const t = [{string.Join(", ", xs.Zip(ys, (a, b) => Invariant($"({a:R}, {b:R})")))}];"
                    + "formula Linear(x) { interpolate(x, t) } formula Pchip(x) { pchip(x, t) }"
                    + "formula LogLog(x) { loglog(x, [a for (a, _) in t], [b for (_, b) in t]) }"
            )
            .Load();

        Check("Linear", Curve.Linear(xs, ys), line.Interpolate, line.Differentiate);
        Check("Pchip", Curve.Pchip(xs, ys), cubic.Interpolate, cubic.Differentiate);
        Check("LogLog", Curve.LogLog(xs, ys), PowerLaw, at => PowerLaw(at) * logs.Differentiate(Math.Log(at)) / at);

        double PowerLaw(double at) => Math.Exp(logs.Interpolate(Math.Log(at)));

        void Check(string name, Curve curve, Func<double, double> value, Func<double, double> slope)
        {
            var (values, slopes) = (new double[points.Length], new double[points.Length]);
            _loaded
                .Value.GetMethods()
                .Single(method => method.Name == "AtGradient" && method.ReturnType == typeof(void))
                .CreateDelegate<Gradients>()(points, curve, values, slopes);
            var constant = new Members(written, name).Consistent([.. points.Select(point => new[] { point })]);
            foreach (var (k, point) in points.Index())
            {
                Close.To(value(point), curve.At(point), 1e-10, name);
                Close.To(curve.At(point), values[k], 1e-15, name);
                Close.To(constant[k][0], values[k], 1e-15, name);
                Close.To(100 + slope(point), 100 + slopes[k], 1e-9, name);
                Close.To(100 + constant[k][1], 100 + slopes[k], 1e-14, name);
            }
        }
    }

    [Fact]
    public void Tables_in_the_source_take_every_shape() =>
        Script.Run(
            "",
            """
            Same(0.74, F.Efficiency(90)); Same(37.5 * 2, F.Doubled(130 / 2.0));
            Near(240 * Math.Pow(5, Math.Log10(26.5 / 240)), F.Drag(0.5)); Same(4.1, F.Drag(10));
            Near(1.07 * 1.07 / 4.1, F.Drag(1000)); Same(double.NaN, F.Drag(-1));
            Same((7.5, 1.0), F.ListsGradient(1.5)); Same((7.5, 1.0), F.FallingGradient(1.5)); Same(3.0, F.Falling(-1));
            Same((5.0, 5.0, 0.2), F.MapGradient(0.5, 25)); Same(9.0, F.Map(1, 30)); Near(17.5, F.Map(2, 35));
            Near(F.Map(0.3, 12), F.Mirrored(0.3, 12)); Near(F.Map(0.3, 27), F.Moving(0.3, 27, 9));
            Near(0.3 * 0.7, F.MovingGradient(0.3, 27, 9).d_top); Near(0.1, F.MapHessian(0.3, 12).d_x_y);
            Near(2 * 2.5, F.Scaled(1.5, 2)); Near(Math.Sqrt(5000), F.Roots(5000));
            Same(2.0, F.Holed(0, 20)); Same(1.5, F.Holed(0, 15)); Same(double.NaN, F.Holed(0.5, 25));
            """,
            """
            class F;
            const pump = [(0, 52, 0), (40, 50.5, 0.48), (90, 45, 0.74), (130, 37.5, 0.78)];
            const drag = [(0.1, 240), (1, 26.5), (10, 4.1), (100, 1.07)];
            const doubled = [(flow/2, 2*head) for (flow, head, _) in pump];
            formula Efficiency(q) { pchip(q, [(flow, eta) for (flow, head, eta) in pump]) }
            formula Doubled(q) { interpolate(q, doubled) }
            formula Drag(re) { loglog(re, drag) }
            formula Lists(x) { interpolate(x, [0, 1, 2], [5, 7, 8]) }
            formula Falling(x) { interpolate(x, [2, 1, 0], [8, 7, 5]) }
            formula Map(x, y) { members gradient, hessian; interpolate(x, y, [0, 1], [10, 20, 30], [(1, 2, 3), (4, 6, 9)]) }
            formula Mirrored(x, y) { interpolate(x, y, [1, 0], [30, 20, 10], [(9, 6, 4), (3, 2, 1)]) }
            formula Moving(x, y, top) { interpolate(x, y, [0, 1], [10, 20, 30], [(1, 2, 3), (4, 6, top)]) }
            formula Holed(x, y) { interpolate(x, y, [0, 1], [10, 20, 30], [(1, 2, 3), (4, 6, nan)]) }
            formula Scaled(x, a) { interpolate(x, [(k, a*k^2) for k in 0..3]) }
            formula Roots(x) { interpolate(x, [(k, sqrt(k)) for k in 1..10000]) }
            """
        );

    [Fact]
    public void A_curve_or_a_grid_may_be_an_option_a_field_or_a_property_in_text_and_in_a_body() =>
        Script.Run(
            """
            using FormulaGen.Tables;
            public sealed record Unit(Curve Head);
            public sealed partial class Station(Curve given)
            {
                public Curve Main;
                public Grid Map { get; init; }
                public Unit Spare { get; init; }
                public Curve[] All { get; init; }
                [Formula("solve q in [0, 180]: head(q) = lift + 0.001*q^2")]
                public static partial double Duty(double lift, Curve head);
                [Formula("Duty(lift, Main) + Map(0.5, lift) + Spare.Head.At(lift) + given(0)")]
                public partial double Text(double lift);
                [Formula]
                public double Body(double lift) => Duty(lift, Main) + Map.At(0.5, lift) + Spare.Head.At(lift) + given.At(0);
                [Formula("diff(head(q), q)", Members = FormulaMembers.Gradient | FormulaMembers.Hessian)]
                public static partial double Slope(double q, Curve head);
                [Formula("head(q)"), Valid("head.First <= q <= head.Last")]
                public static partial double Within(double q, Curve head);
                [Formula("q > 0 ? Within(q, Main) : 0")]
                public partial double Own(double q);
                [Formula]
                public double Chosen(double q) => (q > 50 ? Main : Spare.Head).At(q) + F.Twice(q, Main);
                [Formula]
                public double Total(double q) { var sum = 0.0; foreach (var each in All) sum += each.At(q); return sum; }
            }
            """,
            Pump
                + """
                var line = Curve.Linear([0, 100], [0, 300]);
                var station = new Station(head) { Main = head, Map = map, Spare = new(line), All = [head, line, line] };
                var (duty, slope) = Station.DutyGradient(20, head);
                Near(20 + 0.001 * duty * duty, head.At(duty));
                Near((Station.Duty(20.0001, head) - Station.Duty(19.9999, head)) / 0.0002, slope, 1e-8);
                Same(double.NaN, Station.Duty(60, head)); Near(1, 1 + Station.Duty(52, head), 1e-11);
                Near(duty + 4 + 60 + 52, station.Text(20));
                Near(station.Text(23), station.BodyGradient(23).Value); Near(slope + 0.2 + 3, station.BodyGradient(20).d_lift);
                Near((head.At(60.001) - head.At(59.999)) / 0.002, Station.Slope(60, head), 1e-8);
                Near((head.At(61) - 2 * head.At(60) + head.At(59)), Station.SlopeGradient(60, head).d_q, 1e-9);
                Same(true, Station.WithinIsValid(130, head)); Same(false, Station.WithinIsValid(131, head));
                Throws<ArgumentOutOfRangeException>(() => Station.WithinChecked(-1, head));
                Throws<ArgumentNullException>(() => F.Twice(1, null));
                Same(45.0, station.Own(90)); Near(2 * 4, F.OnMap(0.5, 20, map));
                double[] q = Ramp(333, 0, 50), a = new double[333], b = new double[333], c = new double[333];
                Station.Duty(q, head, a); station.Chosen(Ramp(333, 0, 100), b); station.Total(q, c);
                for (var k = 0; k < q.Length; k++)
                {
                    Near(q[k] + 0.001 * a[k] * a[k], head.At(a[k]));
                    Near(station.Chosen(2 * q[k]), b[k]);
                    Near(station.Total(q[k]), c[k]);
                }

                var before = GC.GetAllocatedBytesForCurrentThread();
                Station.Duty(q, head, a); station.Total(q, c); station.BodyGradient(20); Station.Duty(60, head);
                Same(0L, GC.GetAllocatedBytesForCurrentThread() - before);
                """,
            """
            using FormulaGen.Tables;
            class F;
            formula Twice(q, Curve curve) { 2*curve(q) }
            formula OnMap(x, y, Grid map) { 2*map(x, y) }
            """
        );

    [Fact]
    public void A_formula_on_a_curve_serves_another_assembly_and_draws_no_warning()
    {
        var library = Build.OfFile(
            """
            class F;
            formula Root(q [m³/s], Curve head) -> [m] { valid q >= 0 && head(q) > 0; sqrt(head(q))*1 [m] }
            """
        );
        var user = library.Consumer(
            "class C { double M(FormulaGen.Tables.Curve curve) => F.Root(1, curve) + F.Root(-1, curve); }",
            "class G; formula Back(h, Curve head) { solve q in [0, 9]: F.Root(q, head) = h }"
        );

        Assert.Empty(library.Warnings());
        Assert.Equal("F.Root(-1, curve)", user.TextAt(Assert.Single(user.Warnings())));
    }

    [Fact]
    public void A_row_keeps_its_value_beside_a_missing_one_and_no_segment_overshoots() =>
        Script.Run(
            "using FormulaGen.Tables;",
            """
            var holed = Curve.Pchip([0, 1, 2, 3], [1, 2, double.NaN, 4]);
            var dry = Curve.Linear([0, 0.3, 1], [0.7, 0, 0]);
            var grid = Grid.Linear([0, 1], [10, 20, 30], new[,] { { 1, 2, 3 }, { 4, 6, double.NaN } });
            double[] x = [0, 1, 1.5, 3, double.NaN, 1, 1, 1], y = new double[8];
            F.At(x, holed, y);
            for (var k = 0; k < x.Length; k++) { Same(holed.At(x[k]), y[k]); Same(y[k], F.At(x[k], holed)); }
            Same((1.0, 2.0, double.NaN, 4.0, double.NaN), (y[0], y[1], y[2], y[3], y[4]));
            for (var at = 0.3 - 1e-15; at < 0.3; at = Math.BitIncrement(at)) Same(true, F.At(at, dry) >= 0 && dry.At(at) >= 0);
            Same((2.0, 2.5, double.NaN), (F.On(0, 20, grid), F.On(0, 25, grid), F.On(0.5, 25, grid)));
            Same((2.0, 2.5, double.NaN), (grid.At(0, 20), grid.At(0, 25), grid.At(0.5, 25)));
            """,
            "class F; formula At(x, Curve curve) { curve(x) } formula On(x, y, Grid grid) { grid(x, y) }"
        );

    [Fact]
    public void A_curve_copies_its_data()
    {
        double[] x = [2, 1],
            y = [5, 7];
        var curve = Curve.Linear(x, y);
        (x[0], y[0]) = (9, 9);

        Assert.Equal((2, 1, 6), (curve.First, curve.Last, curve.At(1.5)));
    }
}
