using FormulaGen.Compiler.Model.Graphs;
using FormulaGen.Compiler.Passes.Optimization;

namespace FormulaGen.Compiler.Passes.Derivatives;

/// <summary>A formula and its derivatives.</summary>
/// <param name="Formula">The formula.</param>
/// <param name="Slopes">
/// For each result, its derivative in each input. Where one is not finite, the slow path must find it.
/// </param>
internal sealed record DifferentiatedFormula(OptimizedFormula Formula, IReadOnlyList<Node[]> Slopes);

/// <summary>
/// Forward-mode differentiation, in the graph that holds the value, so the two share their work. Forward mode lets
/// a select choose between finished derivatives, so that nothing of the branch not taken leaks.
/// </summary>
/// <param name="graph">The graph.</param>
/// <param name="guarded">
/// False where a wrong slope at a singular point does no harm, so the tests for those can go.
/// </param>
internal sealed class Differentiator(Graph graph, bool guarded = true)
{
    private readonly ChainRule _chain = new(graph, guarded);

    public static DifferentiatedFormula Differentiate(OptimizedFormula formula, bool isWanted) =>
        formula.Graph.Remarking("The slopes. Each is NaN at a tie, which only the slow path can judge.", () =>
            new DifferentiatedFormula(
                formula,
                [.. formula.Values.Select(value => isWanted ? Slopes(formula.Graph, value, formula.Parameters) : [])]
            )
        );

    public Node Derivative(Node value, Node variable) => Tangents(value, variable)[value].OrZero(graph);

    /// <summary>The derivative of every node under a value.</summary>
    public Dictionary<Node, Tangent> Tangents(Node value, Node variable) =>
        Trace(value, [variable]).ToDictionary(entry => entry.Key, entry => entry.Value.Tangents[0]);

    private static Node[] Slopes(Graph g, Node value, IReadOnlyList<Node> inputs)
    {
        var traces = new Differentiator(g).Trace(value, inputs);
        var kinks = new Kinks(g, value, traces);
        return [.. inputs.Select(Slope)];

        Node Slope(Node input, int k)
        {
            var slope = traces[value].Tangents[k].OrZero(g);
            var spoiler = g.Select(g.Name(kinks.Smooth(k, input), "smooth"), g.Constant(0), g.Constant(double.NaN));
            return g.Name(g.Subtract(slope, spoiler), "d_" + g.NameOf(input));
        }
    }

    private Dictionary<Node, Trace> Trace(Node value, IReadOnlyList<Node> variables) =>
        Walk.Fold<Trace>([value], (node, operands) =>
            node.Operands.Count == 0
                ? new(
                    node,
                    [.. variables.Select(variable => variable == node ? new Tangent(graph.Constant(1)) : default)]
                )
                : Step(node, node, operands, variables.Count)
        );

    // The operation comes apart from its result, because in an equation it belongs to another graph.
    private Trace Step(Node operation, Node y, Trace[] operands, int count)
    {
        if (operation.Op == Op.Solve)
        {
            return Implicit(operation.Equation, y, operands, count);
        }

        Node[] x = [.. operands.Select(operand => operand.Value)];
        var result = new Tangent[count];
        for (var v = 0; v < count && !operation.IsCondition; v++)
        {
            Tangent[] t = [.. operands.Select(operand => operand.Tangents[v])];
            result[v] = t.Any(tangent => tangent.Node is not null) ? _chain.Apply(operation, x, y, t) : default;
        }

        return new Trace(y, result);
    }

    // g(x, p) = 0 gives dx/dp = -g_p / g_x. One pass over g yields both: the unknown is one more variable.
    private Trace Implicit(Equation equation, Node root, Trace[] operands, int count)
    {
        var captures = operands.Skip(Equation.FirstCapture).ToList();
        if (captures.All(capture => capture.Tangents.All(tangent => tangent.Node is null)))
        {
            return new Trace(root, new Tangent[count]);
        }

        var seeds = Equation.Arguments(
            new Trace(root, [.. new Tangent[count], new Tangent(graph.Constant(1))]),
            operands.Select(operand => new Trace(operand.Value, [.. operand.Tangents, default]))
        );
        var traces = Walk.Fold<Trace>([equation.Residual], (node, inner) =>
            node.IsInput
                ? seeds[node.Index]
                : Step(node, graph.Like(node, [.. inner.Select(operand => operand.Value)]), inner, count + 1)
        );
        var residual = traces[equation.Residual].Tangents;
        var factor = graph.Negate(graph.Divide(1, residual[count].OrZero(graph)));
        return new Trace(root, [.. residual.Take(count).Select(tangent => _chain.Through(factor, tangent))])
        {
            Inside = guarded ? new Kinks(graph, equation.Residual, traces) : null,
        };
    }
}
