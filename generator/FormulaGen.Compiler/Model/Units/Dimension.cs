namespace FormulaGen.Compiler.Model.Units;

/// <summary>The powers of the SI base units in a quantity. They may be fractions.</summary>
public readonly struct Dimension
{
    private readonly double[]? _powers;

    private Dimension(double[] powers) => _powers = powers;

    public static IReadOnlyList<string> Bases { get; } = ["kg", "m", "s", "K", "A", "mol", "cd"];

    public bool IsNone => _powers is null || Array.TrueForAll(_powers, IsNegligible);

    public bool IsTemperature => Is(Of("K"));

    public double this[int index] => _powers?[index] ?? 0;

    public static Dimension Of(string unit) => new([.. Bases.Select(other => other == unit ? 1.0 : 0)]);

    /// <summary>Whether a power is zero, but for rounding.</summary>
    public static bool IsNegligible(double power) => Math.Abs(power) < 1e-9;

    public Dimension Times(Dimension other, double power)
    {
        var powers = new double[Bases.Count];
        for (var k = 0; k < powers.Length; k++)
        {
            powers[k] = this[k] + (power * other[k]);
        }

        return new(powers);
    }

    public bool Is(Dimension other) => Times(other, -1).IsNone;
}
