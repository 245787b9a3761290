using FormulaGen.Compiler.Model.Derivatives;
using FormulaGen.Compiler.Model.Functions;
using FormulaGen.Compiler.Model.Graphs;

namespace FormulaGen.Compiler.Passes.Solving;

/// <summary>
/// Proves a third-order step final without evaluating the equation again. If no nonlinear operation sees its
/// argument move by more than 2^-18 of the distance over which it bends, the terms that the step leaves out are
/// below 2^-54 of each operation's value, which is less than the rounding error of the residual itself. Branches
/// and kinks count as bends, so a step never passes across one.
/// </summary>
internal sealed class StepCheck(Graph graph, Node unknown, Node step)
{
    private const double Reach = 1.0 / (1 << 18);

    // The curvature of the operations inside a loop is not tracked. There the step must be so small a share of the root
    // that it cannot matter.
    private const double Negligible = 1.0 / (1L << 47);

    private readonly Node _scaledStep = graph.Multiply(1 / Reach, step);
    private readonly Dictionary<Node, Tangent> _tangents = [];
    private readonly Dictionary<Node, Node> _inside = [];

    public Node Holds(Node residual)
    {
        foreach (var entry in new Differentiator(graph, guarded: false).Tangents(residual, unknown))
        {
            _tangents[entry.Key] = entry.Value;
        }

        return Walk.Map<Node>([residual], Of)[0];
    }

    public Node Within(Node? slope, Node reach) =>
        slope is null ? graph.Truth(true) : graph.LessOrEqual(graph.Abs(graph.Multiply(slope, _scaledStep)), reach);

    private Node Of(Node node, Node[] operands)
    {
        if (node.Op == Op.Select)
        {
            return graph.And(operands[0], graph.Select(node[0], operands[1], operands[2]));
        }

        if (node.Function?.Choice is { } choice)
        {
            return graph.And(KeepsOrder(node), graph.Select(choice(graph, node.Operands), operands[0], operands[1]));
        }

        return graph.All(
            operands.Append(
                node.Op switch
                {
                    Op.Multiply or Op.Fma when Slope(node[0]) is not null && Slope(node[1]) is not null => graph.And(
                        Relative(node[0]),
                        Relative(node[1])
                    ),
                    Op.Divide => Relative(node[1]),
                    Op.Call => graph.All(
                        node.Operands.Select(
                            (operand, i) =>
                                Slope(operand) is { } slope
                                    ? Within(
                                        slope,
                                        node.Function!.Reach?.Invoke(graph, node.Operands, node, i) ?? graph.Constant(0)
                                    )
                                    : graph.Truth(true)
                        )
                    ),
                    Op.Solve or Op.Root => Inside(node),
                    Op.Part when Slope(node) is not null => Within(
                        graph.Constant(1),
                        graph.Multiply(Negligible / Reach, graph.Abs(unknown))
                    ),
                    _ when node.IsComparison => KeepsOrder(node),
                    _ => graph.Truth(true),
                }
            )
        );
    }

    // An inner root moves with the step. So do the operations of its equation, which have bends of their own.
    private Node Inside(Node root)
    {
        if (Slope(root) is not { } slope)
        {
            return graph.Truth(true);
        }

        if (_inside.TryGetValue(root, out var known))
        {
            return known;
        }

        // The equations contain their own roots, so these are marked first, to end the recursion.
        var roots = root.Op == Op.Root ? root.Routine.Roots(graph, root.Operands) : [root];
        Array.ForEach(roots, each => _inside[each] = graph.Truth(true));
        var ends = new[] { root.Bounds.Low, root.Bounds.High }.Where(end => !double.IsInfinity(end.Value));
        var holds = graph.And(
            graph.All(
                ends.Select(end =>
                    Within(graph.Subtract(slope, _tangents[end].OrZero(graph)), graph.Abs(graph.Subtract(root, end)))
                )
            ),
            graph.All(graph.Import(root.Routine.Results, root.Routine.Arguments(roots, root.Operands)).Select(Holds))
        );
        Array.ForEach(roots, each => _inside[each] = holds);
        return holds;
    }

    private Node? Slope(Node node) => _tangents[node].Node;

    private Node Relative(Node node) => Within(Slope(node), graph.Abs(node));

    private Node KeepsOrder(Node pair) =>
        Slope(pair[0]) is null && Slope(pair[1]) is null
            ? graph.Truth(true)
            : Within(
                graph.Subtract(_tangents[pair[0]].OrZero(graph), _tangents[pair[1]].OrZero(graph)),
                graph.Abs(graph.Subtract(pair[0], pair[1]))
            );
}
