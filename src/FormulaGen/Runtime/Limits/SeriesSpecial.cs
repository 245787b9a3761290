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
        : Rise(SpecialMath.Polygamma, a, -1).Exp() * SpecialMath.Gamma(a.Limit);

    public static Series LogGamma(in Series a) =>
        a.IsConstant ? SpecialMath.LogGamma(a.Limit)
        : IsOutOfReach(a) ? Series.Unknown
        : IsPole(a.Limit) ? LogGamma(a + 1) - SeriesMath.Abs(a).Log()
        : Rise(SpecialMath.Polygamma, a, -1) + SpecialMath.LogGamma(a.Limit);

    public static Series Polygamma(in Series a, double order) =>
        a.IsConstant ? SpecialMath.Polygamma(a.Limit, order)
        : IsOutOfReach(a) ? Series.Unknown
        : IsPole(a.Limit) ? Polygamma(a + 1, order) + ((-a).Pow(-order - 1) * SpecialMath.Gamma(order + 1))
        : Rise(SpecialMath.Polygamma, a, order) + SpecialMath.Polygamma(a.Limit, order);

    /// <summary>The function itself at order 0, or else a derivative of it.</summary>
    public static Series ExpRel(in Series a, double order) =>
        a.IsConstant ? Quotients.ExpRelDerivative(a.Limit, order)
        : a.Decay.Sign < 0 ? (a.Exp() - (order == 0 ? 1 : ExpRel(a, order - 1) * order)) / a
        : Rise(Quotients.ExpRelDerivative, a, order) + Quotients.ExpRelDerivative(a.Limit, order);

    /// <inheritdoc cref="ExpRel"/>
    public static Series Sinc(in Series a, double order) =>
        a.IsConstant ? Quotients.SincDerivative(a.Limit, order)
        : a.Decay.Sign < 0 ? (a.HasTerms ? Series.Below((1 / a).Decay) : Series.Unknown)
        : Rise(Quotients.SincDerivative, a, order) + Quotients.SincDerivative(a.Limit, order);

    public static Series LogMean(in Series a, in Series b) =>
        a.IsConstant && b.IsConstant ? Quotients.LogMean(a.Limit, b.Limit)
        : a.IsZero || b.IsZero ? 0
        : (a / b).Log() is var log && log.Decay.Sign < 0 ? (a - b) / log
        : b * ExpRel(log, 0);

    private static bool IsPole(double x) => x <= 0 && x % 1 == 0;

    private static bool IsOutOfReach(in Series a) => a.Decay.Sign < 0 || (IsPole(a.Limit) && a.Limit < -Orders);

    // What a derivative of some order gains beside the point. For polygamma, order -1 is lngamma.
    private static Series Rise(Func<double, double, double> derivative, in Series a, double order)
    {
        var move = a.Vanishing();
        var sum = Series.Below(move.Decay * (Orders + 1));
        Series power = 1;
        for (var k = 1; k <= Orders; k++)
        {
            power = power * move / k;
            sum += power * derivative(a.Limit, order + k);
        }

        return sum;
    }
}
