namespace FormulaGen.Runtime;

/// <summary>
/// How quickly a term vanishes as a positive h goes to zero: as exp(-exponential/h) * h^power / |ln h|^logarithmic.
/// The decays of factors add, and a negative decay is growth.
/// </summary>
internal readonly struct Decay(double exponential, double power, double logarithmic)
{
    // Exponents are rounded too: 0.8 * 1.25 must be 1.
    private const double Tolerance = 1e-9;

    /// <summary>That of a constant.</summary>
    public static Decay None => default;

    /// <summary>That of h itself.</summary>
    public static Decay Linear => new(0, 1, 0);

    /// <summary>That of zero, which is below every term.</summary>
    public static Decay Total => new(double.PositiveInfinity, 0, 0);

    public double Exponential { get; } = exponential;

    public double Power { get; } = power;

    public double Logarithmic { get; } = logarithmic;

    public bool IsTotal => double.IsPositiveInfinity(Exponential);

    /// <summary>1 if the term vanishes, -1 if it grows without bound, and 0 if it is constant.</summary>
    public bool IsLinear => Exponential == 0 && Power == 1 && Logarithmic == 0;

    public int Sign
    {
        get
        {
            if (Exponential != 0)
            {
                return Exponential > 0 ? 1 : -1;
            }

            var first = Math.Abs(Power) > Tolerance ? Power : Logarithmic;
            return Math.Abs(first) > Tolerance ? Math.Sign(first) : 0;
        }
    }

    public static Decay operator +(Decay a, Decay b) =>
        a.IsTotal || b.IsTotal
            ? Total
            : new(a.Exponential + b.Exponential, a.Power + b.Power, a.Logarithmic + b.Logarithmic);

    public static Decay operator *(Decay a, double times) =>
        new(a.Exponential * times, a.Power * times, a.Logarithmic * times);

    public static bool operator <(Decay a, Decay b) => !a.IsTotal && (b + (a * -1)).Sign > 0;

    public static bool operator >(Decay a, Decay b) => b < a;

    public static Decay Min(Decay a, Decay b) => b < a ? b : a;
}
