using FormulaGen.Compiler.Model.Graphs;

namespace FormulaGen.Compiler.Passes.Optimization;

/// <summary>
/// Removes a choice that the branch around it has already made, as a called formula often repeats one.
/// </summary>
internal static class DeadBranches
{
    public static Node[] Remove(Graph graph, Node[] roots)
    {
        var branches = Branches.Of(roots, Walk.Order(roots));
        return graph.Rewrite(roots, (node, x) =>
            node.Op == Op.Select && Branch.Decides(branches[node], node[0]) is { } holds ? x[holds ? 1 : 2] : null
        );
    }
}
