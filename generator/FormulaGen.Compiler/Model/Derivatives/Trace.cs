using FormulaGen.Compiler.Model.Graphs;

namespace FormulaGen.Compiler.Model.Derivatives;

/// <summary>A node of a differentiated expression.</summary>
/// <param name="Value">The node, or for an equation its copy in the formula's graph.</param>
/// <param name="Tangents">Its derivative in each variable.</param>
internal sealed record Trace(Node Value, Tangent[] Tangents)
{
    /// <summary>For a solve: the kinks of its equation, whose last variables are the unknowns.</summary>
    public Kinks? Inside { get; init; }

    /// <summary>For a loop: the derivatives of each of its parts.</summary>
    public Tangent[][] Parts { get; init; } = [];

    /// <summary>For a loop that can meet a tie: for each variable, the condition that no pass does.</summary>
    public Node[]? PassesAreApart { get; init; }
}
