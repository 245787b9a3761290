namespace FormulaGen.Compiler.Derivatives;

/// <summary>
/// Forward-mode differentiation, in the graph that holds the value, so the two share their work. Forward mode lets
/// a select choose between finished derivatives, so that nothing of the branch not taken leaks.
/// </summary>
/// <param name="graph">The graph.</param>
/// <param name="guarded">False where a NaN at a singular point does no harm, so the tests that prevent it can go.</param>
public sealed class Differentiator(Graph graph, bool guarded = true)
{
    private readonly ChainRule _chain = new(graph, guarded);

    public Node[] Gradient(Node value, IReadOnlyList<Node> variables) =>
        [.. Tangents(value, variables)[value].Select(tangent => tangent.OrZero(graph))];

    public Node Derivative(Node value, Node variable) => Gradient(value, [variable])[0];

    /// <summary>The derivatives of every node under a value.</summary>
    public Dictionary<Node, Tangent[]> Tangents(Node value, IReadOnlyList<Node> variables) =>
        Walk.Fold<Tangent[]>([value], (node, operands) =>
            node.Operands.Count == 0
                ? [.. variables.Select(variable => variable == node ? new Tangent(graph.Constant(1)) : default)]
                : Step(node, node.Operands, node, operands, variables.Count)
        );

    // The operation comes apart from its operands and result, because in an equation it belongs to another graph.
    private Tangent[] Step(Node operation, IReadOnlyList<Node> x, Node y, Tangent[][] dx, int count)
    {
        if (operation.Op == Op.Solve)
        {
            return Implicit(operation.Equation, x, y, dx, count);
        }

        var result = new Tangent[count];
        for (var v = 0; v < count && !operation.IsCondition; v++)
        {
            Tangent[] t = [.. dx.Select(operand => operand[v])];
            result[v] = t.Any(tangent => tangent.Node is not null) ? _chain.Apply(operation, x, y, t) : default;
        }

        return result;
    }

    // g(x, p) = 0 gives dx/dp = -g_p / g_x. One pass over g yields both: the unknown is one more variable.
    private Tangent[] Implicit(Equation equation, IReadOnlyList<Node> operands, Node root, Tangent[][] dx, int count)
    {
        if (dx.Skip(Equation.FirstCapture).All(capture => capture.All(tangent => tangent.Node is null)))
        {
            return new Tangent[count];
        }

        var arguments = Equation.Arguments(root, operands);
        var seeds = Equation.Arguments<Tangent[]>(
            [.. new Tangent[count], new Tangent(graph.Constant(1))],
            dx.Select(Tangent[] (capture) => [.. capture, default])
        );
        var (_, residual) = Walk.Map<(Node Value, Tangent[] Tangents)>([equation.Residual], (node, inner) =>
        {
            Node[] x = [.. inner.Select(operand => operand.Value)];
            var y = node.IsInput ? arguments[node.Index] : graph.Like(node, x);
            return (y, node.IsInput ? seeds[node.Index] : Step(node, x, y, [.. inner.Select(operand => operand.Tangents)], count + 1));
        })[0];

        var factor = graph.Negate(graph.Divide(1, residual[count].OrZero(graph)));
        return [.. residual.Take(count).Select(tangent => _chain.Through(factor, tangent, steep: true))];
    }
}
