namespace FormulaGen.Benchmarks.Contests;

/// <summary>
/// Seeded arguments for a formula of two parameters, in random order, so that branches cannot be learnt from a trend.
/// </summary>
internal sealed class Inputs(double[] x, double[] y)
{
    public const int Count = 4096;

    public static Inputs Turbulent(int count = Count) => Spread((4000, 1e8), (1e-6, 0.05), count);

    public static Inputs Spread((double, double) x, (double, double) y, int count = Count)
    {
        var random = new Random(1);
        return new(
            [.. Enumerable.Range(0, count).Select(_ => Draw(random, x))],
            [.. Enumerable.Range(0, count).Select(_ => Draw(random, y))]
        );
    }

    /// <summary>Even on a logarithmic scale, or on a linear one from zero.</summary>
    public static double Draw(Random random, (double Low, double High) range) =>
        range.Low > 0
            ? range.Low * Math.Pow(range.High / range.Low, random.NextDouble())
            : range.High * random.NextDouble();

    public Contender For(string name, Action<double[], double[], double[]> run)
    {
        var results = new double[x.Length];
        return new Contender(name, () => run(x, y, results), x.Length, results);
    }

    /// <summary>A loop with the formula compiled into it, as a user's would be.</summary>
    public Contender Loop<TFormula>(string name)
        where TFormula : struct, IScalar => For(name, static (a, b, results) =>
        {
            for (var i = 0; i < results.Length; i++)
            {
                results[i] = TFormula.At(a[i], b[i]);
            }
        });
}

internal interface IScalar
{
    static abstract double At(double x, double y);
}
