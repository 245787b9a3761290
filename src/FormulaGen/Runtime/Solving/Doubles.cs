namespace FormulaGen.Runtime;

/// <summary>Treats the doubles as the ordered, finite set that they are.</summary>
internal static class Doubles
{
    /// <summary>
    /// 2^128. Ordinary sizes run from its inverse up to it, which takes in Planck's constant and the mass of a star. A
    /// product of seven such numbers is still a double.
    /// </summary>
    public const double LargestOrdinary = 340282366920938463463374607431768211456.0;

    /// <summary>Whether a number is zero, NaN, or of ordinary size.</summary>
    public static bool IsOrdinary(double x) =>
        !(Math.Abs(x) >= LargestOrdinary) && (!(Math.Abs(x) < 1 / LargestOrdinary) || x == 0);

    public static bool IsFinite(double x) => Math.Abs(x) <= double.MaxValue;

    /// <summary>The next double from x in the direction of the target.</summary>
    public static double Toward(double x, double target) =>
        x < target ? FromRank(Rank(x) + 1)
        : x > target ? FromRank(Rank(x) - 1)
        : x;

    /// <summary>Halves the number of doubles between a and b, so that 64 halvings exhaust any interval.</summary>
    public static double Middle(double a, double b) =>
        (a < 0 && b > 0) || (a > 0 && b < 0) ? 0 : FromRank(Rank(a) + ((Rank(b) - Rank(a)) / 2));

    public static bool AreAdjacent(double a, double b) => Toward(a, b) == b;

    private static long Rank(double x) =>
        x < 0 ? -BitConverter.DoubleToInt64Bits(-x) : BitConverter.DoubleToInt64Bits(Math.Abs(x));

    private static double FromRank(long rank) =>
        rank < 0 ? -BitConverter.Int64BitsToDouble(-rank) : BitConverter.Int64BitsToDouble(rank);
}
