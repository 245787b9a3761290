using FormulaGen.Compiler.Model.Graphs;

namespace FormulaGen.Compiler.Model.Derivatives;

/// <summary>The derivative of a node in one variable. The default is a zero that is known at compile time.</summary>
/// <param name="Node">The derivative, or null for zero.</param>
/// <param name="Flat">The condition under which the node is constant all around the point, or null for never.</param>
/// <param name="Shrinks">Whether it has come through a divisor, and so can underflow where the value does not.</param>
public readonly record struct Tangent(Node? Node, Node? Flat = null, bool Shrinks = false)
{
    /// <summary>
    /// Whether it is flat only where some factor is zero by coincidence. In a sum, that would matter only together with
    /// a second coincidence, and is not worth its test.
    /// </summary>
    public bool IsFlatByChance { get; init; }

    public Node OrZero(Graph graph) => Node ?? graph.Constant(0);

    public Node FlatIn(Graph graph) => Flat ?? graph.Truth(Node is null);
}
