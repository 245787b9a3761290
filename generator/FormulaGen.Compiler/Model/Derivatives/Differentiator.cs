using FormulaGen.Compiler.Model.Graphs;

namespace FormulaGen.Compiler.Model.Derivatives;

/// <summary>
/// Forward-mode differentiation, in the graph that holds the value, so the two share their work. Forward mode lets
/// a select choose between finished derivatives, so that nothing of the branch not taken leaks.
/// </summary>
/// <param name="graph">The graph.</param>
/// <param name="guarded">
/// False where a wrong slope at a singular point does no harm, so the tests for those can go.
/// </param>
/// <param name="largestScale">How large or small a constant factor may be, and still be merged with others.</param>
internal sealed partial class Differentiator(Graph graph, bool guarded = true, double largestScale = ChainRule.Modest)
{
    private readonly ChainRule _chain = new(graph, guarded, largestScale);

    // The unknowns of a system are differentiated together.
    private readonly Dictionary<Node, (Trace[] Operands, Trace[] Roots)> _systems = [];

    private Dictionary<Node, Trace> _latest = [];

    public Node Derivative(Node value, Node variable) => Tangents(value, variable)[value].OrZero(graph);

    /// <summary>The derivative of every node under a value.</summary>
    public Dictionary<Node, Tangent> Tangents(Node value, Node variable) =>
        Trace([value], [variable]).ToDictionary(entry => entry.Key, entry => entry.Value.Tangents[0]);

    /// <summary>The derivatives of a value, each with the condition that the value is smooth in that input.</summary>
    public (Node Slope, Node Smooth)[] Slopes(Node value, IReadOnlyList<Node> inputs) =>
        Derivatives(value, inputs, (kinks, k) => kinks.Smooth(k, inputs[k]));

    /// <summary>
    /// The derivatives of a value, each with the condition that the chain rule gives it rightly. That is so at most
    /// ties too, though it says nothing of second derivatives there.
    /// </summary>
    public (Node Slope, Node Holds)[] Gradient(Node value, IReadOnlyList<Node> inputs) =>
        Derivatives(value, inputs, (kinks, k) => kinks.ChainRuleHolds(k, inputs[k]));

    private (Node, Node)[] Derivatives(Node value, IReadOnlyList<Node> inputs, Func<Kinks, int, Node> test)
    {
        var traces = Trace([value], inputs);
        var kinks = new Kinks(graph, [value], traces);
        return [.. inputs.Select((_, k) => (traces[value].Tangents[k].OrZero(graph), test(kinks, k)))];
    }

    /// <summary>The derivatives of every node under some values.</summary>
    public Dictionary<Node, Trace> Trace(IReadOnlyList<Node> values, IReadOnlyList<Node> variables) =>
        _latest = Trace(
            values,
            input =>
                new(
                    input,
                    [.. variables.Select(variable => variable == input ? new Tangent(graph.Constant(1)) : default)]
                ),
            variables.Count
        );

    /// <summary>
    /// The same expressions, taken from the loops that the latest derivatives come from, so that each loop runs once.
    /// </summary>
    public Node[] SharingLoops(IReadOnlyList<Node> roots) => Values(roots, _latest, input => input);

    private Node[] Values(IReadOnlyList<Node> roots, Dictionary<Node, Trace> traces, Func<Node, Node> ofInput) =>
        Walk.Map<Node>(roots, (node, operands) => traces.TryGetValue(node, out var trace) ? trace.Value
            : node.IsInput ? ofInput(node)
            : graph.Name(graph.Like(node, operands), graph.NameOf(node)));

    // The roots may belong to another graph, as those of an equation or a loop do. Their values are copied.
    private Dictionary<Node, Trace> Trace(IReadOnlyList<Node> roots, Func<Node, Trace> ofInput, int count)
    {
        var parts = Walk.Order(roots)
            .Where(node => node.Op == Op.Part)
            .ToLookup(part => part[0], part => (int)part.Payload!);
        return Walk.Fold<Trace>(roots, (node, operands) =>
        {
            if (node.IsInput)
            {
                return ofInput(node);
            }

            var value = graph.Name(
                graph.Like(node, [.. operands.Select(operand => operand.Value)]),
                graph.NameOf(node)
            );
            return node.Payload is LoopBody body
                ? Repeated(body, value, operands, parts[node], count)
                : Step(node, value, operands, count);
        });
    }

    private Trace Step(Node operation, Node y, Trace[] operands, int count)
    {
        if (operation.Op == Op.Solve)
        {
            return Implicit(operation.Equation, y, operands, count);
        }

        if (operation.Payload is Unknown unknown)
        {
            return Implicit(unknown.System, y, operands, count)[unknown.Index];
        }

        if (operation.Op == Op.Part)
        {
            return new Trace(y, operands[0].Parts[(int)operation.Payload!]);
        }

        if (operation.Op == Op.Slope)
        {
            return new Trace(y, operands[1].Tangents);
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
        var traces = Trace([equation.Residual], input => seeds[input.Index], count + 1);
        var residual = traces[equation.Residual].Tangents;
        var factor = graph.Negate(graph.Divide(1, residual[count].OrZero(graph)));
        return new Trace(root, [.. residual.Take(count).Select(tangent => _chain.Through(factor, tangent))])
        {
            Inside = guarded ? new Kinks(graph, [equation.Residual], traces) : null,
        };
    }

    // G(x, p) = 0 gives G_x dx/dp = -G_p.
    private Trace[] Implicit(Routine system, Node root, Trace[] operands, int count)
    {
        var roots = system.Roots(graph, root.Operands);
        var n = system.Variables;
        if (_systems.TryGetValue(roots[0], out var known) && known.Operands.SequenceEqual(operands))
        {
            return known.Roots;
        }

        var seeds = system.Arguments(
            roots.Select(
                (each, j) =>
                    new Trace(
                        each,
                        [
                            .. Enumerable
                                .Range(0, count + n)
                                .Select(v => v == count + j ? new Tangent(graph.Constant(1)) : default),
                        ]
                    )
            ),
            operands.Select(operand => new Trace(operand.Value, [.. operand.Tangents, .. new Tangent[n]]))
        );
        var traces = Trace(system.Results, input => seeds[input.Index], count + n);
        var rows = system.Results.Select(residual => traces[residual].Tangents).ToList();
        var elimination = new Elimination(
            graph,
            [.. rows.Select(row => row.Skip(count).Select(tangent => tangent.Node).ToArray())],
            roots
        );
        var moves = Enumerable
            .Range(0, count)
            .Select(v => elimination.Solve([.. rows.Select(row => row[v].Node)]))
            .ToList();
        var kinks = guarded ? new Kinks(graph, system.Results, traces) : null;
        Trace[] result =
        [
            .. roots.Select(
                (each, j) =>
                    new Trace(
                        each,
                        [.. moves.Select(move => move[j] is { } node ? new Tangent(graph.Negate(node)) : default)]
                    )
                    {
                        Inside = kinks,
                    }
            ),
        ];
        _systems[roots[0]] = (operands, result);
        return result;
    }
}
