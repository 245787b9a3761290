using FormulaGen.Compiler.Basics.Diagnostics;

namespace FormulaGen.Compiler.Model.Graphs;

/// <summary>
/// A loop whose body lies in the graph around it, so that a pass over the graph treats the body as it does all other
/// code. Its carried values and the numbers of its row are unknowns of that graph. Several nodes can have the same open
/// loop as their payload, each with carried values of its own. They close into one loop.
/// </summary>
public sealed class OpenLoop
{
    private OpenLoop(IReadOnlyList<Node> row, Node? exit)
    {
        Row = row;
        Exit = exit;
    }

    public IReadOnlyList<Node> Row { get; }

    /// <summary>The variable of <see cref="LoopBody.Exit"/>.</summary>
    public Node? Exit { get; }

    /// <summary>Runs a pass with the loops open. Afterwards each loop carries only what is used.</summary>
    public static Node[] During(Graph graph, IReadOnlyList<Node> roots, Func<Node[], Node[]> pass) =>
        Walk.Order(roots).Exists(node => node.Op == Op.Loop)
            ? CloseAll(graph, pass(OpenAll(graph, roots)))
            : pass([.. roots]);

    public static Node[] OpenAll(Graph graph, IReadOnlyList<Node> roots) =>
        graph.Rewrite(roots, (node, x) => node.Payload is LoopBody body ? Open(graph, body, x) : null);

    public static Node[] CloseAll(Graph graph, Node[] roots)
    {
        // A loop is closed only after the loops that it depends on or contains.
        while (Walk.Order(roots) is var order && order.FindAll(node => node.Op == Op.OpenLoop) is { Count: > 0 } open)
        {
            var nodes = open.GroupBy(node => node.Payload)
                .First(same =>
                    !Walk.Order(same.SelectMany(node => node.Operands)).Exists(node => node.Op == Op.OpenLoop)
                )
                .ToList();
            var parts = order.FindAll(node => node.Op == Op.Part && nodes.Contains(node[0]));
            var closed = ((OpenLoop)nodes[0].Payload!).Close(graph, nodes, parts);
            roots = graph.Rewrite(roots, (node, _) => closed.TryGetValue(node, out var part) ? part : null);
        }

        return roots;
    }

    /// <summary>The carried values of a node that has an open loop.</summary>
    public static List<Carried> CarriedBy(Node loop) =>
        [.. Enumerable.Range(0, loop.Operands.Count / 3).Select(k => CarriedBy(loop, k))];

    /// <summary>The carried value whose last value a part is.</summary>
    public static Carried CarriedTo(Node part) => CarriedBy(part[0], (int)part.Payload!);

    /// <summary>Some carried values, with those that they are computed from in this or an earlier pass.</summary>
    public static List<Carried> Behind(IEnumerable<Node> variables, IReadOnlyList<Carried> carried)
    {
        var needed = new HashSet<Node>(variables);
        var found = new List<Carried>();
        while (carried.Where(each => needed.Contains(each.Variable)).ToList() is var more && more.Count > found.Count)
        {
            found = more;
            needed.UnionWith(Walk.Inputs(found.Select(each => each.Next)));
        }

        return found;
    }

    public Node With(Graph graph, Node firstRow, IEnumerable<Carried> carried) =>
        graph.Make(
            Op.OpenLoop,
            [firstRow, .. carried.SelectMany(each => new[] { each.Variable, each.Start, each.Next })],
            this
        );

    private static Carried CarriedBy(Node loop, int k) => new(loop[(3 * k) + 1], loop[(3 * k) + 2], loop[(3 * k) + 3]);

    private static Node Open(Graph graph, LoopBody body, Node[] operands)
    {
        StackGuard.Check();
        Node[] variables = [.. body.Names.Take(body.Next.Count).Select(graph.Unknown)];
        Node[] row = [.. body.Row.Select(graph.Unknown)];
        var next = OpenAll(graph, body.In(graph, [.. variables, .. operands.Skip(1 + variables.Length), .. row]));
        return new OpenLoop(row, body.Exit is { } exit ? variables[exit] : null).With(
            graph,
            operands[0],
            variables.Select((variable, k) => new Carried(variable, operands[1 + k], next[k]))
        );
    }

    // Gives each part of the open loop its part of the closed one.
    private Dictionary<Node, Node> Close(Graph graph, List<Node> nodes, List<Node> parts)
    {
        var all = nodes.SelectMany(CarriedBy).GroupBy(each => each.Variable).Select(same => same.First()).ToList();
        var used = parts.Select(part => CarriedTo(part).Variable);
        var carried = Behind(Exit is null ? used : used.Append(Exit), all);
        var variables = carried.ConvertAll(each => each.Variable);
        var loop = LoopBody.Close(graph, nodes[0][0], carried, Row, Exit is null ? null : variables.IndexOf(Exit));
        return parts.ToDictionary(
            part => part,
            part =>
                graph.Name(
                    graph.Part(loop, variables.IndexOf(CarriedTo(part).Variable)),
                    graph.NameOf(CarriedTo(part).Variable)
                )
        );
    }
}
