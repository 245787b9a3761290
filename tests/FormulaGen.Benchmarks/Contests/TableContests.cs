using FormulaGen.Tables;
using MathNet.Numerics.Interpolation;

namespace FormulaGen.Benchmarks.Contests;

/// <summary>A span over a curve of the running program, against a loop over Math.NET's interpolation.</summary>
internal static class TableContests
{
    public static IEnumerable<Contest> All()
    {
        foreach (var (rows, target) in new (int, double?)[] { (20, 3), (500, null), (10_000, 1) })
        {
            var random = new Random(1);
            double[] x = [.. Enumerable.Range(0, rows).Select(k => k + (0.9 * random.NextDouble()))];
            double[] y = [.. x.Select(each => 2 + Math.Sin(each))];

            // A processor learns the branches of a search among a few thousand points that keep coming back.
            var inputs = Inputs.Spread((0, rows - 2), (0, 1), count: 1 << 16);
            foreach (ref var point in inputs.X.Span)
            {
                point++;
            }

            var line = LinearSpline.InterpolateSorted(x, y);
            var cubic = CubicSpline.InterpolatePchipSorted(x, y);
            yield return Against("Linear", Curve.Linear(x, y), (points, _, results) =>
            {
                for (var k = 0; k < results.Length; k++)
                {
                    results[k] = line.Interpolate(points[k]);
                }
            });
            yield return Against("Pchip", Curve.Pchip(x, y), (points, _, results) =>
            {
                for (var k = 0; k < results.Length; k++)
                {
                    results[k] = cubic.Interpolate(points[k]);
                }
            });

            Contest Against(string shape, Curve curve, SpanMember peer) =>
                new(
                    inputs.For($"{shape}, {rows} rows", (points, _, results) => Loaded.At(points, curve, results)),
                    inputs.For($"Math.NET {shape}, {rows} rows", peer),
                    target
                );
        }
    }
}
