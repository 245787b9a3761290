namespace FormulaGen.Runtime;

/// <summary>An equation's left side minus its right side, at one point.</summary>
/// <param name="value">The difference.</param>
/// <param name="slope">Its derivative in the unknown.</param>
/// <param name="noise">A first-order bound on its rounding error, in units of 2^-53.</param>
readonly partial struct Residual(double value, double slope, double noise)
{
    internal double Value { get; } = value;

    internal double Slope { get; } = slope;

    internal double Noise { get; } = noise;
}
