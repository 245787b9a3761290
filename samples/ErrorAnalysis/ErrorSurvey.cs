using FormulaGen;
using FormulaGen.PipeFlow;

namespace ErrorAnalysis;

/// <summary>
/// The size of an approximation's relative error against Colebrook, as fractions, and where it is largest.
/// </summary>
public sealed record Errors(double Largest, double Mean, double Re, double Roughness);

/// <summary>Measures approximations on a grid over the turbulent part of the Moody chart.</summary>
public static class ErrorSurvey
{
    private static readonly double[] _reynolds = Spread(4000, 1e8, 481);
    private static readonly double[] _roughness = Spread(1e-6, 0.05, 241);

    /// <summary>The formulas of re and eD that claim to approximate Colebrook.</summary>
    public static IEnumerable<FormulaInfo> Approximations =>
        Friction.AllFormulas.Where(formula =>
            formula.Parameters.Count == 2
            && formula.Approximations.Any(claim => claim.StartsWith("Colebrook(", StringComparison.Ordinal))
        );

    /// <summary>Values evenly spaced on a logarithmic scale, ends included.</summary>
    public static double[] Spread(double first, double last, int count) =>
        [
            .. Enumerable
                .Range(0, count)
                .Select(i => i == count - 1 ? last : first * Math.Pow(last / first, (double)i / (count - 1))),
        ];

    /// <summary>The signed relative error at each Reynolds number.</summary>
    public static double[] Curve(FormulaInfo formula, double[] re, double eD)
    {
        var (values, exact) = (new double[re.Length], new double[re.Length]);
        formula.Evaluate([re, [eD]], values);
        Friction.Colebrook(re, [eD], exact);
        return [.. values.Zip(exact, (value, reference) => (value / reference) - 1)];
    }

    /// <param name="formula">The approximation.</param>
    /// <param name="inOwnRange">Whether to leave out the points where it is not valid.</param>
    public static Errors Measure(FormulaInfo formula, bool inOwnRange)
    {
        var points = _roughness
            .SelectMany(eD =>
                Curve(formula, _reynolds, eD)
                    .Select((error, i) => (Size: Math.Abs(error), Re: _reynolds[i], Roughness: eD))
            )
            .Where(point => !inOwnRange || formula.IsValid(point.Re, point.Roughness))
            .ToList();
        var worst = points.MaxBy(point => point.Size);
        return new Errors(worst.Size, points.Average(point => point.Size), worst.Re, worst.Roughness);
    }
}
