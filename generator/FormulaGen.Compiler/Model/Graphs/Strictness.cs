namespace FormulaGen.Compiler.Model.Graphs;

/// <summary>What a result shows of the nodes under it.</summary>
public static class Strictness
{
    /// <summary>The nodes that are finite wherever a root is.</summary>
    public static HashSet<Node> FiniteWith(Node root) => Under(root, node => node.Op == Op.Divide ? 1
            : IsArithmetic(node) ? node.Operands.Count
            : 0);

    /// <summary>The nodes that are not NaN wherever a root is not.</summary>
    public static HashSet<Node> NumbersWith(Node root) =>
        Under(root, node =>
            IsArithmetic(node) || node.Function is { Arity: 1, Column: null, Slope: not null } ? node.Operands.Count : 0
        );

    private static bool IsArithmetic(Node node) =>
        node.Op is Op.Add or Op.Subtract or Op.Multiply or Op.Divide or Op.Negate or Op.Fma;

    private static HashSet<Node> Under(Node root, Func<Node, int> strictOperands)
    {
        var found = new HashSet<Node> { root };
        foreach (var node in Enumerable.Reverse(Walk.Order([root])).Where(found.Contains))
        {
            found.UnionWith(node.Operands.Take(strictOperands(node)));
        }

        return found;
    }
}
