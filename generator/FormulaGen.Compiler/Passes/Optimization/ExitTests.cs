using FormulaGen.Compiler.Model.Functions;
using FormulaGen.Compiler.Model.Graphs;

namespace FormulaGen.Compiler.Passes.Optimization;

/// <summary>
/// Computes whatever decides when a loop ends with the functions of the literal reading. A loop that runs until it has
/// converged tests numbers that are mostly rounding error, so no bound could show that fast functions end it alike.
/// </summary>
internal static class ExitTests
{
    /// <param name="graph">The graph.</param>
    /// <param name="roots">The results, with their loops open.</param>
    public static Node[] KeepAsWritten(Graph graph, Node[] roots)
    {
        var loops = Walk.Order(roots).FindAll(node => node.Op == Op.OpenLoop);
        var carried = loops.SelectMany(OpenLoop.CarriedBy).ToLookup(each => each.Variable);
        var pending = new Stack<Node>(loops.Select(loop => ((OpenLoop)loop.Payload!).Exit).OfType<Node>());
        var deciding = new HashSet<Node>();
        while (pending.Count > 0)
        {
            var node = pending.Pop();
            foreach (var source in deciding.Add(node) ? SourcesOf(node) : [])
            {
                pending.Push(source);
            }
        }

        return deciding.Count == 0
            ? roots
            : graph.Rewrite(roots, (node, x) =>
                deciding.Contains(node) && node.Function is { IsElementary: true } function
                    ? graph.Call(Intrinsics.AsWritten(function), x)
                    : null
            );

        IEnumerable<Node> SourcesOf(Node node) =>
            node.Op == Op.Part ? [OpenLoop.CarriedTo(node).Variable]
            : node.IsInput ? carried[node].SelectMany(each => new[] { each.Start, each.Next })
            : node.Operands;
    }
}
