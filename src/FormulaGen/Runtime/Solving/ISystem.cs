namespace FormulaGen.Runtime;

/// <summary>As many equations as unknowns.</summary>
internal interface ISystem
{
    /// <param name="x">A point.</param>
    /// <param name="results">Receives the residuals, their noise in units of 2^-53, and the Jacobian by rows.</param>
    void At(ReadOnlySpan<double> x, Span<double> results);
}
