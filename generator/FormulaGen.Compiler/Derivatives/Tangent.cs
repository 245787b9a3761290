namespace FormulaGen.Compiler.Derivatives;

/// <summary>The derivative of a node in one variable. The default is a zero that is known at compile time.</summary>
/// <param name="Node">The derivative, or null for zero.</param>
/// <param name="MayVanish">A branch or a flat piece can make it exactly zero.</param>
/// <param name="MayBeInfinite">It can be infinite at a vertical tangent, or by overflow.</param>
public readonly record struct Tangent(Node? Node, bool MayVanish = false, bool MayBeInfinite = false)
{
    public Node OrZero(Graph graph) => Node ?? graph.Constant(0);
}
