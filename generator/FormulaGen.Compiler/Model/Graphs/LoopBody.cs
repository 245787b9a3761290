namespace FormulaGen.Compiler.Model.Graphs;

/// <summary>
/// The body of a loop that runs once for each row that a call has read, as a closed function. Its parameters are the
/// carried values, then the captures, then the numbers of the row.
/// </summary>
public sealed class LoopBody
{
    private LoopBody(IReadOnlyList<Node> next) => Next = next;

    /// <summary>The carried values after a pass.</summary>
    public IReadOnlyList<Node> Next { get; }

    /// <summary>The values after the last pass.</summary>
    /// <param name="graph">The graph.</param>
    /// <param name="firstRow">Where the first row is.</param>
    /// <param name="carried">For each carried value: an unknown of the graph, its start and its next value.</param>
    /// <param name="row">An unknown for each number of a row.</param>
    public static Node[] Run(
        Graph graph,
        Node firstRow,
        IReadOnlyList<(Node Variable, Node Start, Node Next)> carried,
        IReadOnlyList<Node> row
    )
    {
        Node[] next = [.. carried.Select(entry => entry.Next)];
        var moving = new HashSet<Node>(carried.Select(entry => entry.Variable).Concat(row));
        Walk.Order(next).ForEach(node => moving.UnionWith(node.Operands.Any(moving.Contains) ? [node] : []));

        var order = Walk.Order(next, IsCapture);
        var captures = order.Where(IsCapture).ToList();
        var inner = new Graph();
        var copies = carried
            .Select(entry => entry.Variable)
            .Concat(captures)
            .Concat(row)
            .Select((node, index) => (node, index))
            .ToDictionary(entry => entry.node, entry => inner.Parameter(entry.index));
        foreach (var node in order.Where(node => !copies.ContainsKey(node)))
        {
            copies[node] = inner.Like(node, [.. node.Operands.Select(operand => copies[operand])]);
        }

        var loop = graph.Make(
            Op.Loop,
            [firstRow, .. carried.Select(entry => entry.Start), .. captures],
            new LoopBody([.. next.Select(node => copies[node])])
        );
        return [.. carried.Select((_, index) => graph.Make(Op.Part, [loop], index))];

        bool IsCapture(Node node) =>
            !moving.Contains(node) && !node.IsConstant && !node.IsCondition && node.Op != Op.Loop;
    }
}
