namespace FormulaGen.Runtime;

// The few functions that have an expansion of their own. SeriesMath writes the others in terms of these.
internal partial struct Series
{
    // Puts exp(-1/h^2) beyond exp(-c/h) for any plausible c.
    private const double SteeperTail = 1e30;

    private enum Expansion
    {
        Exp,
        Log1P,
        Binomial,
        Sin,
        Cos,
        Sinh,
        Cosh,
        Atan,
    }

    public readonly Series Pow(double exponent)
    {
        if (!HasTerms)
        {
            if (IsZero)
            {
                return Math.Pow(Coefficient.Value, exponent);
            }

            return exponent > 0 ? Below(_rest * exponent) : Unknown;
        }

        if (Sign < 0 && exponent % 1 != 0)
        {
            return double.NaN;
        }

        var power = Relative().Expand(Expansion.Binomial, exponent).Times(Coefficient.Pow(exponent), Decay * exponent);
        power._isLimit |= exponent < 0 && Decay.Sign != 0;
        return power;
    }

    public readonly Series Sqrt() => Pow(0.5);

    public readonly Series Exp()
    {
        if (Decay.Sign >= 0)
        {
            return HasTerms || _rest.Sign > 0
                ? Vanishing().Expand(Expansion.Exp).Times(Wide.Exp(Limit), Decay.None)
                : Unknown;
        }

        if (!HasTerms)
        {
            return Unknown;
        }

        var first = Coefficient.Value;
        var rest = WithoutFirst();
        if (Decay is { Exponential: 0, Power: 0, Logarithmic: -1 })
        {
            return rest.Exp().Times(1, new Decay(0, -first, 0));
        }

        if (Decay is not { Exponential: 0, Power: < 0 })
        {
            return Sign < 0 && Decay.Exponential < 0 ? Below(new Decay(double.MaxValue, 0, 0)) : Unknown;
        }

        var tail = new Decay(-first * Math.Pow(SteeperTail, -Decay.Power - 1), 0, 0);
        if (Decay.Logarithmic != 0 || rest.Decay.Sign < 0 || (!rest.HasTerms && rest.Decay.Sign == 0))
        {
            return Sign < 0 ? Below(tail * 0.5) : Unknown;
        }

        return rest.Exp().Times(1, tail);
    }

    public readonly Series Log()
    {
        if (Sign < 0 || IsZero)
        {
            return Math.Log(Sign);
        }

        return HasTerms && Decay is { Exponential: 0, Logarithmic: 0 }
            ? Relative().Expand(Expansion.Log1P) + Of(Coefficient.Log()) + Of(-Decay.Power, new Decay(0, 0, -1))
            : Unknown;
    }

    /// <summary>The sine, or with a phase of a quarter turn the cosine.</summary>
    public readonly Series Wave(bool cosine)
    {
        if (Decay.Sign < 0 || _rest.Sign <= 0)
        {
            return Below(Decay.None);
        }

        var sin = Constant.FitsDouble ? Math.Sin(Limit) : Constant;
        var cos = Math.Cos(Limit);

        // The cosine of asin(1) is zero but for rounding, and an infinite slope must not blow that rounding up.
        var noise = Vanishing().Decay < Decay.Linear ? Noise * Math.Abs(Limit) : 0;
        sin = sin.IsWithin(1, noise) ? 0 : sin;
        cos = Math.Abs(cos) <= noise ? 0 : cos;
        var odd = Vanishing().Expand(Expansion.Sin);
        var even = Vanishing().Expand(Expansion.Cos);
        return cosine ? (Of(cos) * even) - (Of(sin) * odd) : (Of(sin) * even) + (Of(cos) * odd);
    }

    /// <summary>The hyperbolic sine, or the hyperbolic cosine.</summary>
    public readonly Series Hyperbolic(bool cosine)
    {
        if (!(Math.Abs(Limit) < Constants.ExpLimit))
        {
            return (cosine ? Exp() + (-this).Exp() : Exp() - (-this).Exp()) * 0.5;
        }

        var sinh = Constant.FitsDouble ? Math.Sinh(Limit) : Constant;
        var cosh = Math.Cosh(Limit);
        var odd = Vanishing().Expand(Expansion.Sinh);
        var even = Vanishing().Expand(Expansion.Cosh);
        return cosine ? (Of(cosh) * even) + (Of(sinh) * odd) : (Of(sinh) * even) + (Of(cosh) * odd);
    }

    public readonly Series Atan()
    {
        if (Decay.Sign < 0)
        {
            return (Sign * Math.PI / 2) - Pow(-1).Expand(Expansion.Atan);
        }

        var turn = Vanishing() / (1 + (this * Of(Constant)));
        return Of(Math.Abs(Limit) < 1e-100 ? Constant : Math.Atan(Limit)) + turn.Expand(Expansion.Atan);
    }

    /// <summary>The integral from 0 to h of a series in whole powers of h.</summary>
    public readonly Series Integral()
    {
        if (Decay.Sign < 0)
        {
            return Unknown;
        }

        var integral = Beside(this, this, _rest + Decay.Linear);
        integral._capacity = MostTerms;
        for (var i = 0; i < _count; i++)
        {
            var decay = _terms[i].Decay + Decay.Linear;
            integral.Add(new Term(_terms[i].Coefficient / decay.Power, decay));
        }

        return integral;
    }

    /// <summary>A series in whole powers of h, with another that vanishes in place of h.</summary>
    public readonly Series Compose(in Series inner)
    {
        if (IsUnknown)
        {
            return Unknown;
        }

        var sum = Below(_rest.IsTotal ? _rest : inner.Decay * _rest.Power);
        for (var i = 0; i < _count; i++)
        {
            sum += inner.Pow(_terms[i].Decay.Power).Times(_terms[i].Coefficient, Decay.None);
        }

        return sum;
    }

    private static double Taylor(Expansion function, int k, double exponent)
    {
        double factorial = 1;
        double falling = 1;
        for (var i = 0; i < k; i++)
        {
            factorial = factorial * (i + 1);
            falling = falling * (exponent - i);
        }

        var odd = k % 2;
        var alternating = k % 4 < 2 ? 1 : -1;
        return function switch
        {
            Expansion.Exp => 1 / factorial,
            Expansion.Log1P => k == 0 ? 0 : ((2.0 * odd) - 1) / k,
            Expansion.Binomial => falling / factorial,
            Expansion.Sin => odd * alternating / factorial,
            Expansion.Cos => (1 - odd) * alternating / factorial,
            Expansion.Sinh => odd / factorial,
            Expansion.Cosh => (1 - odd) / factorial,
            Expansion.Atan => odd == 0 ? 0 : (double)alternating / k,
            _ => throw new ArgumentOutOfRangeException(nameof(function)),
        };
    }

    // The u for which this is its first term times 1 + u.
    private readonly Series Relative() => WithoutFirst().Times(1 / Coefficient, Decay * -1);

    // A function's Taylor series about zero, at this, which must vanish.
    private readonly Series Expand(Expansion function, double exponent = 0)
    {
        if (Decay.Sign <= 0)
        {
            return Unknown;
        }

        var sum = Beside(this, this, Decay.Total) + Taylor(function, 0, exponent);
        var power = this;
        for (var k = 1; power.Decay < sum._rest; k++)
        {
            var coefficient = Taylor(function, k, exponent);
            if (coefficient == 0 && function == Expansion.Binomial)
            {
                break;
            }

            if (k > 2 * MostTerms)
            {
                return sum + Below(power.Decay);
            }

            sum = coefficient == 0 ? sum : sum + power.Times(coefficient, Decay.None);
            power *= this;
        }

        return sum;
    }
}
