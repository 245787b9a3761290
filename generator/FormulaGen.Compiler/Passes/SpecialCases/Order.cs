namespace FormulaGen.Compiler.Passes.SpecialCases;

/// <summary>
/// How quickly a term vanishes as a positive h goes to zero: as h^(Power + Multiple*m) / |ln h|^Logarithmic. Here m is
/// a positive exponent that only a call can tell, so two orders may not be comparable.
/// </summary>
internal readonly record struct Order(double Power, double Multiple = 0, double Logarithmic = 0)
{
    /// <summary>That of a constant.</summary>
    public static Order None => default;

    public static Order Linear => new(1);

    public bool Vanishes => None.Dominates(this);

    public static Order operator +(Order a, Order b) =>
        Rounded(a.Power + b.Power, a.Multiple + b.Multiple, a.Logarithmic + b.Logarithmic);

    public static Order operator *(Order a, double times) =>
        Rounded(a.Power * times, a.Multiple * times, a.Logarithmic * times);

    /// <summary>Whether a term of this order is far larger than one of the other, whatever m is.</summary>
    public bool Dominates(Order other) =>
        Power <= other.Power
        && Multiple <= other.Multiple
        && (Power < other.Power || Multiple < other.Multiple || Logarithmic < other.Logarithmic);

    // Exponents are rounded too: 0.8 * 1.25 must be 1.
    private static Order Rounded(double power, double multiple, double logarithmic) =>
        new(Snapped(power), Snapped(multiple), Snapped(logarithmic));

    private static double Snapped(double exponent)
    {
        const double Grid = 720720;
        var nearest = Math.Round(exponent * Grid) / Grid;
        return (Math.Abs(exponent - nearest) < 1e-11 ? nearest : Math.Round(exponent, 11)) + 0.0;
    }
}
