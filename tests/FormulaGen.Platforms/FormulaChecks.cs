using Version1;
using static System.Math;

namespace FormulaGen.Platforms;

/// <summary>Holds formulas that were generated for this platform, or by the first release, to System.Math.</summary>
internal static class FormulaChecks
{
    private delegate void SpanGradient(
        ReadOnlySpan<double> x,
        ReadOnlySpan<double> y,
        Span<double> value,
        Span<double> dx,
        Span<double> dy
    );

    public static void Run(Tally tally)
    {
        Check(nameof(Mine.Kepler), Mine.KeplerGradient, Mine.KeplerGradient, Kepler);
        Check(nameof(Mine.Several), Mine.SeveralGradient, Mine.SeveralGradient, (x, y) =>
            ((3 + x + Math.Sqrt(((3 + x) * (3 + x)) - (4 * y))) / 2) + (2 * x) + 1
        );
        Check(nameof(Mine.Special), Mine.SpecialGradient, Mine.SpecialGradient, (x, y) => 2 + y + x);
        Check("released Kepler", Released.KeplerGradient, Released.KeplerGradient, Kepler);
        Check("released Mixed", Released.MixedGradient, Released.MixedGradient, (x, y) =>
            x < 0.5 ? Pow(x, y) + (Log(x) * Sin(y)) : (Exp(-y) * Atan(x)) + (Pow(y, 1.0 / 3) / Tanh(x))
        );
        Check(nameof(Mine.Circular), Mine.CircularGradient, Mine.CircularGradient, (x, y) =>
            (Sin(9 * x) * Cos(7 * y)) + Tan(x) + (Asin(x) * Acos(y)) + Atan(5 * x) + Atan2(x, y) + 2
        );
        Check(nameof(Mine.Hyperbolic), Mine.HyperbolicGradient, Mine.HyperbolicGradient, (x, y) =>
            (Sinh(x) * Cosh(y))
            + Tanh(3 * x)
            + Log(x + Sqrt((x * x) + 1))
            + Log(1 + y + Sqrt(y * (y + 2)))
            + (Log((2 + x) / (2 - x)) / 2)
        );
        Check(nameof(Mine.Powers), Mine.PowersGradient, Mine.PowersGradient, (x, y) =>
            Pow(x, y) + Pow(x, 1.0 / 3) + Sqrt((x * x) + (y * y)) + Exp(x) - 1 + Log(1 + y) - Log(x, 2) + Pow(x, 1.852)
        );
        Check(nameof(Mine.Steps), Mine.StepsGradient, Mine.StepsGradient, (x, y) =>
            Floor(10 * x) + Ceiling(10 * y) + Round(8 * x) + (x % 0.3) + Max(x, y) + (y < 0.5 ? -x : x) + 1
        );
        var curve = new Curve([2, 3, 5], 1.7);
        Check(nameof(curve.Scaled), curve.ScaledGradient, curve.ScaledGradient, curve.Scaled);
        Check(nameof(curve.Series), curve.SeriesGradient, curve.SeriesGradient, curve.Series);

        tally.Near(100, Mine.Edge(49, 2), 0, "an edge");
        tally.Near(3, Mine.OddGradient(0, 0).d_x, 1e-9, "the slope of an odd function");
        tally.Near(0.5, Mine.OddGradient(0, 0).d_y, 1e-9, "the slope at a removable singularity");

        void Check(
            string name,
            Func<double, double, (double, double, double)> scalar,
            SpanGradient span,
            Func<double, double, double> typed
        )
        {
            const int Count = 301;
            const double H = 1e-7;
            var x = Enumerable.Range(1, Count).Select(k => 0.05 + (k * 0.61803398875 % 0.85)).ToArray();
            var y = Enumerable.Range(1, Count).Select(k => 0.05 + (k * 0.41421356237 % 0.85)).ToArray();
            var (values, dx, dy) = (new double[Count], new double[Count], new double[Count]);
            span(x, y, values, dx, dy);
            for (var k = 0; k < Count; k++)
            {
                var (value, slopeInX, slopeInY) = scalar(x[k], y[k]);
                tally.Near(typed(x[k], y[k]), value, 1e-12, name);

                // The offset makes the tolerance absolute for a small slope.
                tally.Near(
                    100 + ((typed(x[k] + H, y[k]) - typed(x[k] - H, y[k])) / (2 * H)),
                    100 + slopeInX,
                    1e-8,
                    name + " in x"
                );
                tally.Near(
                    100 + ((typed(x[k], y[k] + H) - typed(x[k], y[k] - H)) / (2 * H)),
                    100 + slopeInY,
                    1e-8,
                    name + " in y"
                );
                tally.Near(value, values[k], 0, "span " + name);
                tally.Near(slopeInX, dx[k], 0, $"span {name} in x");
                tally.Near(slopeInY, dy[k], 0, $"span {name} in y");
            }
        }
    }

    // The fixed-point iteration contracts by e at each step.
    private static double Kepler(double m, double e) =>
        Enumerable.Range(0, 400).Aggregate(m, (a, _) => m + (e * Sin(a)));
}
