namespace FormulaGen.Runtime;

/// <summary>
/// The safeguarded solver. Generated code calls it for the elements that its fast iteration does not settle.
/// </summary>
static partial class RootFinder
{
    /// <summary>Finds a root to rounding error, in a bounded number of steps.</summary>
    /// <param name="equation">The equation.</param>
    /// <param name="start">Where to start.</param>
    /// <param name="low">The lower bound, which may be infinite.</param>
    /// <param name="high">The upper bound, which may be infinite.</param>
    /// <returns>A root within the bounds, or NaN if none was found.</returns>
    public static double Find<TEquation>(TEquation equation, double start, double low, double high)
        where TEquation : struct, IEquation
    {
        var unbounded = double.IsInfinity(low) && double.IsInfinity(high);
        if (!(low <= high) || (unbounded && (double.IsNaN(start) || low == high)))
        {
            return double.NaN;
        }

        low = Math.Max(low, double.MinValue);
        high = Math.Min(high, double.MaxValue);
        start = Math.Max(low, Math.Min(high, Doubles.IsFinite(start) ? start : 1));
        NestedWork.Enter();
        try
        {
            return new RootSearch<TEquation>(equation, low, high).From(start);
        }
        finally
        {
            NestedWork.Leave();
        }
    }
}
