using FormulaGen.Compiler.Model.Graphs;

namespace FormulaGen.Compiler.Passes.Optimization;

/// <summary>
/// Spares the slopes their divisions, which take as long as ten multiplications. The value's own stay as they are,
/// because a quotient that is whole must come out whole.
/// </summary>
internal static class Reciprocals
{
    /// <summary>
    /// The slopes, with each reciprocal made from a quotient that the value has already, where it can be.
    /// </summary>
    public static Node[] Share(Graph g, IReadOnlyList<Node> value, IReadOnlyList<Node> slopes)
    {
        var own = new HashSet<Node>(Walk.Order(value));
        var known = own.Where(node =>
                node.Op == Op.Divide && node[0].IsConstant && Math.Abs(node[0].Value) is > 1e-12 and < 1e12
            )
            .ToLookup(node => node[1]);
        return known.Count == 0 ? [.. slopes] : g.Rewrite(slopes, (node, _) => own.Contains(node) ? node
                : node.Op == Op.Divide && node[0].Is(1) && known[node[1]].FirstOrDefault() is { } quotient
                    ? g.Multiply(1 / quotient[0].Value, quotient)
                : null);
    }
}
