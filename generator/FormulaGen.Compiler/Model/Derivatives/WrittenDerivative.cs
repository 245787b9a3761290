using FormulaGen.Compiler.Basics.Diagnostics;
using FormulaGen.Compiler.Model.Functions;
using FormulaGen.Compiler.Model.Graphs;

namespace FormulaGen.Compiler.Model.Derivatives;

/// <summary>A derivative that a formula asks for in its text.</summary>
internal static class WrittenDerivative
{
    public static Node Of(Graph graph, Node value, Node variable, CancellationToken cancellation)
    {
        if (!Walk.Dependents(value, variable).Contains(value))
        {
            return graph.Select(graph.IsNumber(value), graph.Constant(0), graph.Constant(double.NaN));
        }

        var (function, captures) = Routine.Close([value], [variable]);
        if (function.Slopes >= Limits.DiffDepth)
        {
            throw Limits.Exceeded(
                "The depth of derivatives within derivatives",
                Limits.DiffDepth,
                "Write the inner ones out."
            );
        }

        // Intermediate nodes go into a graph of their own, so that only the result counts towards the formula's size
        // limit.
        var work = new Graph(cancellation: cancellation);
        var parameters = work.Parameters(captures.Count + 1);
        var (slope, smooth) = new Differentiator(work, largestScale: 1e50).Slopes(
            work.Import(function.Results[0], parameters),
            [parameters[0]]
        )[0];
        var parts = graph.Import(Plain(work, [smooth, slope]), [variable, .. captures]);
        return graph.Make(
            Op.Slope,
            [graph.And(IsDefined(graph, value), parts[0]), parts[1], variable, .. captures],
            function
        );
    }

    /// <summary>Derivatives come with the operations of fast code, which the literal reading does not have.</summary>
    public static Node[] Plain(Graph graph, IReadOnlyList<Node> roots) =>
        OpenLoop.During(graph, roots, open => graph.Rewrite(open, (node, x) => node.Op switch
                {
                    Op.Fma => graph.Add(graph.Multiply(x[0], x[1]), x[2]),
                    Op.Implies => graph.Or(graph.Not(x[0]), x[1]),
                    _ => null,
                }));

    // Where the value is NaN, so are its derivatives. Testing only the operations that can make a NaN spares computing
    // the value.
    private static Node IsDefined(Graph graph, Node value)
    {
        var order = Walk.Order([value]);
        var branches = Branches.Of([value], order);
        var sources = order.Where(node =>
            node.IsInput
            || node.IsSolved
            || node.Op == Op.Part
            || (node.Op == Op.Constant && double.IsNaN(node.Value))
            || (node.Op == Op.Divide && !node[0].IsConstant && (!node[1].IsConstant || node[1].Is(0)))
            || (
                node.Function is { Fault: not null, Column: null }
                && !(node.Function == Builtins.Pow && node[1].IsConstant && node[1].Value % 1 == 0)
            )
        );
        return Plain(
            graph,
            [
                Branches.AllTaken(graph, sources.Select(node => (branches[node], graph.IsNumber(node))), condition =>
                    condition
                ),
            ]
        )[0];
    }
}
