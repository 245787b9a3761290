namespace FormulaGen.Analyzers.Claims;

/// <summary>Lays the range of one parameter along 0 to 1, on a logarithmic scale where it spans decades.</summary>
/// <param name="low">The lower bound, or -infinity.</param>
/// <param name="high">The upper bound, or infinity.</param>
/// <param name="excludesZero">Whether an end at zero is not itself in the range.</param>
internal sealed class Axis(double low, double high, bool excludesZero)
{
    /// <summary>How far an open side is searched, and how close an end at zero is approached: nine decades.</summary>
    public const double Reach = 1e9;

    // A range that starts at zero may be meant as linear or as logarithmic. So this share of the samples is spread
    // evenly over its top decade.
    private const double TopShare = 0.3;

    public bool IsFixed => low == high;

    public double At(double position) =>
        (low, high, position) switch
        {
            _ when IsFixed => low,
            (>= 0, _, _) => Positive(low, high, position),
            (_, <= 0, _) => 0 - Positive(0 - high, -low, 1 - position),
            (_, _, >= 0.5) => Positive(0, high, (2 * position) - 1),
            _ => -Positive(0, -low, 1 - (2 * position)),
        };

    /// <summary>
    /// Whether a value lies where the author has stated nothing: along an open side, or far towards an excluded zero.
    /// </summary>
    public bool IsOpenAt(double value) =>
        (double.IsInfinity(high) && (low == 0 ? value > 0 : double.IsInfinity(low) || value > Math.Max(0, low * 10)))
        || (double.IsInfinity(low) && (high == 0 ? value < 0 : value < Math.Min(0, high * 10)))
        || (excludesZero && Math.Abs(value) < 1e-6 * Math.Max(high, -low));

    private double Positive(double from, double to, double position)
    {
        if (from == 0 && position == 0 && !excludesZero)
        {
            return 0;
        }

        if (double.IsInfinity(to))
        {
            return Between(
                from == 0 ? 1 / Reach : from,
                Math.Min(double.MaxValue, Math.Max(from, 1) * Reach),
                position
            );
        }

        return from > 0 ? Between(from, to, position)
            : position < 1 - TopShare ? Between(to / Reach, to / 10, position / (1 - TopShare))
            : Between(to / 10, to, position == 1 ? 1 : (position - 1 + TopShare) / TopShare);
    }

    private static double Between(double from, double to, double position) =>
        position <= 0 ? from
        : position >= 1 ? to
        : Math.Max(
            from,
            Math.Min(
                to,
                to > 20 * from
                    ? Math.Exp(Math.Log(from) + (position * (Math.Log(to) - Math.Log(from))))
                    : from + (position * (to - from))
            )
        );
}
