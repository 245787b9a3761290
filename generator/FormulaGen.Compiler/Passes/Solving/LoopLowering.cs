using FormulaGen.Compiler.Model.Graphs;

namespace FormulaGen.Compiler.Passes.Solving;

/// <summary>
/// Turns each loop into an iterate node, which is what a solve has become too. That is done for each member by itself,
/// so that the loops of a value carry no derivatives.
/// </summary>
internal static class LoopLowering
{
    public static Node[] Lower(Graph graph, IReadOnlyList<Node> roots) =>
        Walk.Order(roots).Exists(node => node.Op == Op.Loop)
            ? Convert(graph, OpenLoop.During(graph, roots, open => open))
            : [.. roots];

    private static Node[] Convert(Graph graph, Node[] roots) =>
        graph.Rewrite(roots, (node, x) => node.Payload is LoopBody body ? Iterate(graph, body, x) : null);

    private static Node Iterate(Graph graph, LoopBody body, Node[] operands)
    {
        var own = operands.Length - 1;
        Node[] firstRow = body.HasRows ? [operands[0]] : [];
        string[] names = ["pending", .. body.Names.Take(own), .. firstRow.Select(_ => "firstRow"), .. body.Row];
        var inner = new Graph();
        var parameters = inner.Parameters(names);
        var next = body.In(inner, [.. parameters.Skip(1).Take(own), .. parameters.Skip(1 + own + firstRow.Length)]);
        return graph.Make(
            Op.Iterate,
            [graph.Truth(true), .. operands.Skip(1), .. firstRow],
            new LoopPass(inner, names, Convert(inner, next), body)
        );
    }
}
