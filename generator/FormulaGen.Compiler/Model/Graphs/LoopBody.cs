namespace FormulaGen.Compiler.Model.Graphs;

/// <summary>A value that a loop carries from one pass to the next.</summary>
/// <param name="Variable">An unknown of the graph, which stands for it at the start of a pass.</param>
/// <param name="Start">What it is before the first pass.</param>
/// <param name="Next">What it is after a pass.</param>
public sealed record Carried(Node Variable, Node Start, Node Next);

/// <summary>
/// One pass of a loop, as a closed function. Its parameters are the carried values, then the captures, which are the
/// same in every pass, and then the numbers of a row. A row is what the call has read from its state for one pass.
/// </summary>
public sealed class LoopBody
{
    /// <summary>What stands in place of the first row in a loop that has no rows.</summary>
    public const double NoRows = -1;

    private readonly Graph _graph;

    internal LoopBody(Graph graph, IReadOnlyList<Node> next, IReadOnlyList<string> names, int captures, int? exit)
    {
        _graph = graph;
        Next = next;
        Names = names;
        Captures = captures;
        Exit = exit;
    }

    /// <summary>The carried values after a pass.</summary>
    public IReadOnlyList<Node> Next { get; }

    /// <summary>The names of its parameters.</summary>
    public IReadOnlyList<string> Names { get; }

    public int Captures { get; }

    /// <summary>The carried value that ends the loop once it is not zero, or null if only the rows end it.</summary>
    public int? Exit { get; }

    /// <summary>
    /// The names of a row's numbers. The first number says where the next row is, so only a loop with no rows has none.
    /// </summary>
    public IEnumerable<string> Row => Names.Skip(Next.Count + Captures);

    public bool HasRows => Row.Any();

    /// <summary>Whether it or a loop within it has rows.</summary>
    public bool ReadsRows => HasRows || Walk.Deep(Next).Exists(node => node.Payload is LoopBody { HasRows: true });

    /// <summary>Makes the node of a loop. Its part k is the last value of the k-th carried value.</summary>
    /// <param name="graph">The graph.</param>
    /// <param name="firstRow">Where the first row is, or <see cref="NoRows"/>.</param>
    /// <param name="carried">The carried values.</param>
    /// <param name="row">An unknown for each number of a row.</param>
    /// <param name="exit">Which carried value ends the loop, if any does.</param>
    public static Node Close(
        Graph graph,
        Node firstRow,
        IReadOnlyList<Carried> carried,
        IReadOnlyList<Node> row,
        int? exit
    )
    {
        Node[] next = [.. carried.Select(each => each.Next)];
        var moving = Walk.Dependents(next, [.. carried.Select(each => each.Variable), .. row]);
        var order = Walk.Order(next, IsCapture);
        var captures = order.FindAll(IsCapture);
        Node[] parameters = [.. carried.Select(each => each.Variable), .. captures, .. row];
        var names = Array.ConvertAll(parameters, node => ValueNames.Suggest(node, graph));

        var inner = new Graph();
        var copies = inner.Parameters(names).ToDictionary(copy => parameters[copy.Index]);
        foreach (var node in order.Where(node => !copies.ContainsKey(node)))
        {
            copies[node] = inner.Name(
                inner.Like(node, [.. node.Operands.Select(operand => copies[operand])]),
                graph.NameOf(node)
            );
        }

        return graph.Make(
            Op.Loop,
            [firstRow, .. carried.Select(each => each.Start), .. captures],
            new LoopBody(inner, [.. next.Select(node => copies[node])], names, captures.Count, exit)
        );

        bool IsCapture(Node node) => !moving.Contains(node) && !node.IsConstant && !node.IsCondition;
    }

    /// <summary>The carried values after a pass, as nodes of another graph.</summary>
    public Node[] In(Graph graph, IReadOnlyList<Node> arguments) => graph.Import(Next, arguments, _graph);

    /// <summary>Some carried values, with those that they are computed from in this or an earlier pass.</summary>
    /// <param name="used">Their positions.</param>
    /// <param name="isLeaf">The nodes under which not to look.</param>
    public SortedSet<int> Behind(IEnumerable<int> used, Func<Node, bool>? isLeaf = null)
    {
        var found = new SortedSet<int>(used);
        for (var known = 0; known < found.Count; )
        {
            known = found.Count;
            found.UnionWith(
                Walk.Order(found.Select(k => Next[k]), isLeaf)
                    .Where(node => node.IsInput && node.Index < Next.Count)
                    .Select(node => node.Index)
            );
        }

        return found;
    }
}
