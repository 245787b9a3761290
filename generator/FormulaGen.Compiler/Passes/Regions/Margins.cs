using FormulaGen.Compiler.Model.Intervals;

namespace FormulaGen.Compiler.Passes.Regions;

/// <summary>Widens a valid range, because people call a formula a little outside it.</summary>
internal static class Margins
{
    /// <summary>The factors by which an end may move, from the widest to the least that every region allows.</summary>
    public static IReadOnlyList<double> Factors { get; } = [double.PositiveInfinity, 16, 2, 1.1];

    /// <summary>The lower end of a range, moved down. An infinite factor keeps only its sign.</summary>
    public static double Lowered(Interval range, double factor)
    {
        if (range.Low >= Domain.Smallest)
        {
            return range.Low / factor;
        }

        // A margin below zero needs a scale, and only the other end of the range can give one.
        if (range.Low >= 0)
        {
            return range.High <= Domain.Largest ? -range.High * (factor - 1) : 0;
        }

        return range.Low * factor is >= -Domain.Largest and var low ? low : double.NegativeInfinity;
    }

    /// <summary>The upper end of a range, moved up.</summary>
    public static double Raised(Interval range, double factor) => 0 - Lowered(-range, factor);
}
