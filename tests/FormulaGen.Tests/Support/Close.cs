namespace FormulaGen.Tests.Support;

internal static class Close
{
    /// <summary>Within a relative tolerance. Zero, infinity and NaN must match exactly.</summary>
    public static void To(double expected, double actual, double tolerance, string what = "") =>
        Assert.True(
            expected.Equals(actual)
                || (
                    double.IsFinite(expected)
                    && expected != 0
                    && Math.Abs(actual - expected) <= (tolerance * Math.Abs(expected)) + (2 * double.Epsilon)
                ),
            $"{what}: expected {expected:R}, but got {actual:R}"
        );

    /// <summary>The same bits, or both NaN.</summary>
    public static void Identical(double expected, double actual, string what = "") =>
        Assert.True(
            BitConverter.DoubleToInt64Bits(expected) == BitConverter.DoubleToInt64Bits(actual)
                || (double.IsNaN(expected) && double.IsNaN(actual)),
            $"{what}: expected {expected:R}, but got {actual:R}"
        );
}
