using FormulaGen.Compiler.Model.Graphs;

namespace FormulaGen.Compiler.Model.Derivatives;

/// <summary>A node of a differentiated expression.</summary>
/// <param name="Value">The node, or for an equation its copy in the formula's graph.</param>
/// <param name="Tangents">Its derivative in each variable.</param>
internal sealed record Trace(Node Value, Tangent[] Tangents)
{
    /// <summary>For a solve: the kinks of its equation, whose last variables are the unknowns.</summary>
    public Kinks? Inside { get; init; }
}
