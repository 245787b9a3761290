using FormulaGen.Benchmarks.Peers;

namespace FormulaGen.Benchmarks.Contests;

internal delegate void SpanMember(ReadOnlySpan<double> x, ReadOnlySpan<double> y, Span<double> results);

/// <summary>
/// Seeded arguments for a formula of two parameters, in random order, so that branches cannot be learnt from a trend.
/// </summary>
internal sealed record Inputs(Memory<double> X, Memory<double> Y)
{
    public const int Count = 4096;

    /// <summary>Where every contender writes, so that all meet the same addresses.</summary>
    public Memory<double> Results { get; } = Columns.Of(X.Length);

    public static Inputs Turbulent(int count = Count) => Spread((4000, 1e8), (1e-6, 0.05), count);

    public static Inputs Spread((double, double) x, (double, double) y, int count = Count)
    {
        var random = new Random(1);
        return new(Column(random, x, count), Column(random, y, count));
    }

    public static Memory<double> Column(Random random, (double, double) range, int count = Count) =>
        Columns.Of([.. Enumerable.Range(0, count).Select(_ => Draw(random, range))]);

    /// <summary>Even on a logarithmic scale, or on a linear one if it reaches zero.</summary>
    public static double Draw(Random random, (double Low, double High) range) =>
        range.Low > 0
            ? range.Low * Math.Pow(range.High / range.Low, random.NextDouble())
            : range.Low + ((range.High - range.Low) * random.NextDouble());

    public Contender For(string name, SpanMember run) =>
        new(name, () => run(X.Span, Y.Span, Results.Span), X.Length, Results);

    /// <summary>Null where there is no gcc.</summary>
    public Contender? InC(string name, string function) =>
        CLoops.Bind(function, [X, Y, Results], X.Length) is { } run ? new(name, run, X.Length, Results) : null;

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
