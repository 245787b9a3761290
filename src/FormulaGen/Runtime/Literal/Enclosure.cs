namespace FormulaGen.Runtime;

/// <summary>
/// Bounds on the numbers that an operation gives over an interval of the unknown. NaN is not counted.
/// </summary>
internal readonly struct Enclosure(double low, double high)
{
    /// <summary>
    /// Far more than the solver allows a residual for rounding, so that nothing it would accept is excluded.
    /// </summary>
    private const double Slack = 1e-11;

    public static Enclosure All => new(double.NegativeInfinity, double.PositiveInfinity);

    /// <summary>That of something which is NaN throughout.</summary>
    public static Enclosure None => new(double.PositiveInfinity, double.NegativeInfinity);

    public double Low { get; } = low;

    public double High { get; } = high;

    public bool IsEmpty => Low > High;

    public bool HasZero => Low <= 0 && High >= 0;

    public Enclosure Size => new(HasZero ? 0 : Math.Min(Math.Abs(Low), Math.Abs(High)), Math.Max(-Low, High));

    public static Enclosure operator -(Enclosure a) => new(-a.High, -a.Low);

    // The two terms have been widened already, which covers the rounding of a sum that cancels.
    public static Enclosure operator +(Enclosure a, Enclosure b)
    {
        var low = a.Low + b.Low;
        var high = a.High + b.High;
        return Around(
            double.IsNaN(low) ? double.NegativeInfinity : low,
            double.IsNaN(high) ? double.PositiveInfinity : high
        );
    }

    public static Enclosure operator *(Enclosure a, Enclosure b)
    {
        if (a.Low >= 0 && b.Low >= 0)
        {
            return Around(
                Lowest(a.Low, b.Low),
                Times(a.High, b.High) is var high && high < Lowest(a.Low, b.Low) ? double.PositiveInfinity : high
            );
        }

        return a.High <= 0 && a.Low < 0 ? -(-a * b)
            : b.High <= 0 && b.Low < 0 ? -(a * -b)
            : Around(
                Math.Min(Times(a.Low, b.High), Times(a.High, b.Low)),
                Math.Max(Times(a.Low, b.Low), Times(a.High, b.High))
            );

        // A factor that is infinite throughout makes the product infinite or NaN.
        static double Lowest(double x, double y) => double.IsInfinity(x + y) ? double.PositiveInfinity : x * y;

        static double Times(double x, double y) => x == 0 || y == 0 ? 0 : x * y;
    }

    public static Enclosure Of(double number) => double.IsNaN(number) ? None : new(number, number);

    /// <summary>The numbers between two, in either order, and a little beyond. A zero may have either sign.</summary>
    public static Enclosure Around(double a, double b)
    {
        var (low, high) = a < b ? (a, b) : (b, a);
        return double.IsNaN(a) || double.IsNaN(b)
            ? All
            : new(
                low == 0 ? -0.0 : low * (low > 0 ? 1 - Slack : 1 + Slack),
                high == 0 ? 0 : high * (high > 0 ? 1 + Slack : 1 - Slack)
            );
    }

    public Enclosure Union(Enclosure other) => new(Math.Min(Low, other.Low), Math.Max(High, other.High));
}
