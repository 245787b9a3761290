namespace FormulaGen.Compiler.Model.Units;

/// <summary>A unit that has a symbol of its own.</summary>
/// <param name="Symbol">How it is printed.</param>
/// <param name="Dimension">What it measures.</param>
/// <param name="Scale">Its size in SI units.</param>
public sealed record NamedUnit(string Symbol, Dimension Dimension, double Scale)
{
    /// <summary>How many of its own degrees its zero lies above absolute zero.</summary>
    public double Offset { get; init; }

    /// <summary>The power of plane angle in it, which SI counts as a pure number.</summary>
    public double Angle { get; init; }

    /// <summary>The same for whole cycles, as in Hz.</summary>
    public double Cycles { get; init; }

    /// <summary>Whether it stands for the unit of an unknown, while that is being worked out.</summary>
    public bool IsVariable { get; init; }
}
