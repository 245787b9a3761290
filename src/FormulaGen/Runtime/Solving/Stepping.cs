namespace FormulaGen.Runtime;

/// <summary>What generated code and the safeguarded solver have in common in their steps on a system.</summary>
internal static class Stepping
{
    /// <summary>What is left of the distance to a bound that a step would cross.</summary>
    public const double BoundShare = 0.1;

    /// <summary>How far each unknown counts as moving, beside its size, even where the step leaves it be.</summary>
    public const double Slack = 0.125;

    /// <summary>How much rounding alone can add to a sum of weighed residuals.</summary>
    public const double Noise = 1e-12;

    /// <summary>About one over a change, with the bits that generated code gets.</summary>
    public static double Weight(double change) =>
        change == 0
            ? 0
            : BitConverter.Int64BitsToDouble(0x7FE0_0000_0000_0000 - BitConverter.DoubleToInt64Bits(change));
}
