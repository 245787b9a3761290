namespace FormulaGen.Runtime;

/// <summary>A point at which an equation was evaluated.</summary>
internal readonly struct Probe(double x, Residual residual)
{
    public double X { get; } = x;

    public double Value { get; } = residual.Value;

    public double Slope { get; } = residual.Slope;

    /// <summary>How far from zero rounding alone could have put the value.</summary>
    public double Tolerance { get; } = Doubles.IsFinite(residual.Noise) ? residual.Noise * 2.3e-16 : 0;

    public double Noise { get; } = residual.Noise;

    public bool IsDefined => !double.IsNaN(Value);

    public double Size => Math.Abs(Value);

    public double NewtonStep => -Value / Slope;

    /// <summary>How much the value changes from one double to the next, or 0 at a vertical tangent.</summary>
    public double Granularity =>
        Doubles.IsFinite(Slope) ? Math.Abs(Slope) * ((Math.Abs(X) * 2.3e-16) + double.Epsilon) : 0;

    public bool Opposes(in Probe other) => (Value < 0 && other.Value > 0) || (Value > 0 && other.Value < 0);
}
