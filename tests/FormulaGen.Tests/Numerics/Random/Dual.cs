namespace FormulaGen.Tests.Numerics;

/// <summary>A value as System.Math gives it, with its derivatives by the plain chain rule.</summary>
/// <param name="Value">The value.</param>
/// <param name="Dx">The derivative in x.</param>
/// <param name="Dy">The derivative in y.</param>
/// <param name="Noise">A first-order bound on how far rounding can move the value, in units of one rounding.</param>
/// <param name="SlopeSize">The sum of the sizes of the derivatives' terms.</param>
/// <param name="Trouble">What makes the derivatives, or even the value, no reference.</param>
internal readonly record struct Dual(
    double Value,
    double Dx,
    double Dy,
    double Noise,
    double SlopeSize,
    Trouble Trouble = Trouble.None
)
{
    public static Dual Of(double value, params (double Slope, Dual Argument)[] parts)
    {
        var noise = Math.Abs(value) + parts.Sum(part => Times(Math.Abs(part.Slope), part.Argument.Noise));
        var trouble = parts.Aggregate(Trouble.None, (all, part) => all | part.Argument.Trouble);
        trouble |= noise <= 1e3 * Math.Abs(value) && Math.Abs(value) is > 1e-30 and < 1e30 ? 0 : Trouble.Cancels;
        trouble |= Math.Abs(value) is > 0 and < 1e-290 or > 1e290 and <= double.MaxValue ? Trouble.Extreme : 0;
        trouble |=
            (value == 0 || double.IsInfinity(value))
            && parts.Any(part => Math.Abs(part.Argument.Value) is > 1e-30 and < 1e-25 or > 300 and <= double.MaxValue)
                ? Trouble.Overflows
                : 0;
        return new(
            value,
            parts.Sum(part => Times(part.Slope, part.Argument.Dx)),
            parts.Sum(part => Times(part.Slope, part.Argument.Dy)),
            noise,
            parts.Sum(part => Times(Math.Abs(part.Slope), part.Argument.SlopeSize)),
            trouble
        );

        static double Times(double slope, double change) => change == 0 ? 0 : slope * change;
    }

    public double Slope(int variable) => variable == 0 ? Dx : Dy;

    /// <summary>The same, once it has been chosen by comparing two others.</summary>
    public Dual After(Dual left, Dual right)
    {
        // Beside a NaN there may be numbers, which choose otherwise.
        var gap = Math.Abs(left.Value - right.Value);
        var mayMove = left.SlopeSize + right.SlopeSize != 0 || (left.Trouble | right.Trouble).HasFlag(Trouble.Solved);
        var ties = mayMove && (double.IsNaN(gap) || gap == 0 || gap <= 1e-13 * (left.Noise + right.Noise));
        return this with
        {
            Trouble = Trouble | ((left.Trouble | right.Trouble) & ~Trouble.Cancels) | (ties ? Trouble.Ties : 0),
        };
    }
}

[Flags]
internal enum Trouble
{
    None = 0,
    Cancels = 1,
    Ties = 2,
    Overflows = 4,

    /// <summary>Something is within rounding of overflow, or has lost digits to underflow.</summary>
    Extreme = 8,

    /// <summary>Something is a root, whose last bits System.Math does not define.</summary>
    Solved = 16,
}
