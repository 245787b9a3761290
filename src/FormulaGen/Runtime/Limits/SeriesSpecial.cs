namespace FormulaGen.Runtime;

/// <summary>The series of the special functions: Taylor series, but for their poles, tails and branch point.</summary>
internal static class SeriesSpecial
{
    private const int Orders = Series.MostTerms;

    /// <summary>Erf or Erfc. Towards infinity each nears its limit faster than exp(-x²) vanishes.</summary>
    public static Series ErrorFunction(Operation operation, in Series a) =>
        a.Decay.Sign < 0 && a.HasTerms
            ? Series.Below((-(a * a)).Exp().Decay) + LiteralMath.Apply(operation, a.Limit, 0)
            : SeriesMath.Taylor(Functions.Of(operation), a);

    public static Series LambertW(in Series a)
    {
        var w = SpecialMath.LambertW(a.Limit);
        if (w > -1 || a.IsConstant || a.Decay.Sign < 0)
        {
            return SeriesMath.Taylor(Functions.Of(Operation.LambertW), a);
        }

        var branch = (a.Vanishing() * (2 * Math.E)).Sqrt();
        return double.IsNaN(w) || branch.IsSpecial
            ? double.NaN
            : branch - 1 - (branch * branch / 3) + Series.Below(branch.Decay * 3);
    }

    // At a pole each of these three steps up by its recurrence, until it is past the last pole.
    public static Series Gamma(in Series a) =>
        a.IsConstant ? SpecialMath.Gamma(a.Limit)
        : IsOutOfReach(a) ? Series.Unknown
        : IsPole(a.Limit) ? Gamma(a + 1) / a
        : Rise(a, -1).Exp() * SpecialMath.Gamma(a.Limit);

    public static Series LogGamma(in Series a) =>
        a.IsConstant ? SpecialMath.LogGamma(a.Limit)
        : IsOutOfReach(a) ? Series.Unknown
        : IsPole(a.Limit) ? LogGamma(a + 1) - SeriesMath.Abs(a).Log()
        : Rise(a, -1) + SpecialMath.LogGamma(a.Limit);

    public static Series Polygamma(in Series a, double order) =>
        a.IsConstant ? SpecialMath.Polygamma(a.Limit, order)
        : IsOutOfReach(a) ? Series.Unknown
        : IsPole(a.Limit) ? Polygamma(a + 1, order) + ((-a).Pow(-order - 1) * SpecialMath.Gamma(order + 1))
        : Rise(a, order) + SpecialMath.Polygamma(a.Limit, order);

    private static bool IsPole(double x) => x <= 0 && x % 1 == 0;

    private static bool IsOutOfReach(in Series a) => a.Decay.Sign < 0 || (IsPole(a.Limit) && a.Limit < -Orders);

    // What polygamma of some order gains beside the point. Order -1 is lngamma.
    private static Series Rise(in Series a, double order)
    {
        var move = a.Vanishing();
        var sum = Series.Below(move.Decay * (Orders + 1));
        Series power = 1;
        for (var k = 1; k <= Orders; k++)
        {
            power = power * move / k;
            sum += power * SpecialMath.Polygamma(a.Limit, order + k);
        }

        return sum;
    }
}
