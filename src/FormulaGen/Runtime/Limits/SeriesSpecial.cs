namespace FormulaGen.Runtime;

/// <summary>The special functions, on series that are finite beside the point.</summary>
internal static class SeriesSpecial
{
    private const int Orders = Series.MostTerms;

    public static Series Apply(Operation operation, in Series a, in Series b)
    {
        var x = a.Limit;
        if (a.IsConstant)
        {
            return LiteralMath.Apply(operation, x, b.Limit);
        }

        if (a.Decay.Sign < 0)
        {
            var isFlat = operation is Operation.Erf or Operation.Erfc && a.HasTerms;
            return isFlat ? Series.Below((-(a * a)).Exp().Decay) + LiteralMath.Apply(operation, x, x) : Series.Unknown;
        }

        var isPole = x <= 0 && x % 1 == 0;
        return operation switch
        {
            Operation.Erf => Erf(a) + SpecialMath.Erf(x),
            Operation.Erfc => SpecialMath.Erfc(x) - Erf(a),
            Operation.LambertW => LambertW(a),
            _ when isPole && x < -Orders => Series.Unknown,
            Operation.Gamma when isPole => Apply(operation, a + 1, b) / a,
            Operation.LogGamma when isPole => Apply(operation, a + 1, b) - SeriesMath.Abs(a).Log(),
            Operation.Gamma => Rise(a, -1).Exp() * SpecialMath.Gamma(x),
            Operation.LogGamma => Rise(a, -1) + SpecialMath.LogGamma(x),
            _ when isPole => Apply(operation, a + 1, b) + ((-a).Pow(-b.Limit - 1) * SpecialMath.Gamma(b.Limit + 1)),
            _ => Rise(a, b.Limit) + SpecialMath.Polygamma(x, b.Limit),
        };
    }

    // The derivatives are Hermite's polynomials times the first.
    private static Series Erf(in Series a)
    {
        Span<double> derivatives = stackalloc double[Orders];
        derivatives[0] = 2 / Math.Sqrt(Math.PI) * Math.Exp(-a.Limit * a.Limit);
        for (var k = 1; k < Orders; k++)
        {
            derivatives[k] = -2 * ((a.Limit * derivatives[k - 1]) + (k > 1 ? (k - 1) * derivatives[k - 2] : 0));
        }

        return Taylor(a, derivatives);
    }

    // What a derivative of lngamma gains beside the point.
    private static Series Rise(in Series a, double order)
    {
        Span<double> derivatives = stackalloc double[Orders];
        for (var k = 0; k < Orders; k++)
        {
            derivatives[k] = SpecialMath.Polygamma(a.Limit, order + 1 + k);
        }

        return Taylor(a, derivatives);
    }

    private static Series LambertW(in Series a)
    {
        var (w, move) = (SpecialMath.LambertW(a.Limit), a.Vanishing());
        if (!(w > -1))
        {
            var branch = (move * (2 * Math.E)).Pow(0.5);
            return double.IsNaN(w) || branch.IsSpecial
                ? double.NaN
                : branch - 1 - (branch * branch / 3) + Series.Below(branch.Decay * 3);
        }

        // Each step of Newton's method, with the slope at the point, yields a term.
        var shift = Series.Below(move.Decay);
        for (var (step, scaled) = (0, move * Math.Exp(-w)); step < Orders; step++)
        {
            var beyond = shift.HasTerms ? (shift.Exp() * (shift + w)).Vanishing() - (shift * (1 + w)) : 0;
            shift = (scaled - beyond) / (1 + w);
        }

        return shift + w + Series.Below(move.Decay * (Orders + 1));
    }

    private static Series Taylor(in Series a, ReadOnlySpan<double> derivatives)
    {
        var (move, power, sum) = (
            a.Vanishing(),
            (Series)1,
            Series.Below(a.Vanishing().Decay * (derivatives.Length + 1))
        );
        for (var k = 0; k < derivatives.Length; k++)
        {
            power = power * move / (k + 1);
            sum += power * derivatives[k];
        }

        return sum;
    }
}
