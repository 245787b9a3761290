using FormulaGen.Compiler.Model.Functions;
using FormulaGen.Compiler.Model.Graphs;

namespace FormulaGen.Compiler.Passes.Lowering;

/// <param name="Value">A result.</param>
/// <param name="Sure">Where it stands.</param>
/// <param name="Derivatives">
/// Its derivative in each input, and then any second derivatives. Each stands where the value does and it is finite.
/// </param>
internal sealed record LoweredResult(Node Value, Node Sure, IReadOnlyList<Node> Derivatives)
{
    /// <summary>The derivatives up to an order.</summary>
    public IReadOnlyList<Node> UpTo(int order, int inputs) =>
        order switch
        {
            0 => [],
            1 => [.. Derivatives.Take(inputs)],
            _ => Derivatives,
        };

    /// <summary>Those of some derivatives that can fail to be finite where the value is.</summary>
    public IEnumerable<Node> AtRisk(IEnumerable<Node> derivatives)
    {
        var finite = Strictness.FiniteWith(Value);

        return derivatives.Where(derivative =>
            !finite.Contains(derivative) && !(derivative.IsConstant && Math.Abs(derivative.Value) <= double.MaxValue)
        );
    }

    /// <summary>Where the value and some of its derivatives all stand.</summary>
    public Node SureOf(Graph g, IEnumerable<Node> derivatives) =>
        g.Name(g.And(Sure, g.AllFinite([Value, .. AtRisk(derivatives)])), "allStand");
}
