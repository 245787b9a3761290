using FormulaGen.Compiler.Model.Derivatives;
using FormulaGen.Compiler.Model.Functions;
using FormulaGen.Compiler.Model.Graphs;
using FormulaGen.Compiler.Passes.Optimization;
using FormulaGen.Compiler.Passes.Regions;

namespace FormulaGen.Compiler.Passes.Solving;

/// <summary>One step of Halley's method on an equation, as expressions in a graph.</summary>
internal sealed class HalleyStep
{
    // With the step within 2^-18 of the root's size and a 14-bit reciprocal, this keeps the error below 2^-54.
    private const double MostBend = 1.0 / (1 << 22);

    private readonly Graph _graph;
    private readonly Node _x;
    private readonly Node _residual;
    private readonly Node _slope;

    // Minus half the second derivative.
    private readonly Node _bow;
    private readonly Dictionary<Node, Tangent> _tangents;

    /// <param name="graph">The graph.</param>
    /// <param name="equation">The equation.</param>
    /// <param name="arguments">A variable for the unknown, and the captures.</param>
    public HalleyStep(Graph graph, Equation equation, Node[] arguments)
    {
        var differentiator = new Differentiator(graph, guarded: false);
        _graph = graph;
        _x = arguments[0];
        _residual = graph.Import(equation.Residual, arguments);
        _tangents = differentiator.Tangents(_residual, _x);
        _slope = graph.Name(_tangents[_residual].OrZero(graph), "slope");
        _bow = new ChainRule(graph, guarded: false).Scaled(-0.5, differentiator.Derivative(_slope, _x));
        graph.Name(_residual, "residual");
    }

    /// <summary>The next estimate, and whether it is the root to rounding error.</summary>
    /// <param name="damped">Whether the estimate may be far from the root.</param>
    public (Node Next, Node Converged) Exact(bool damped)
    {
        var g = _graph;
        var inverse = g.Call(Intrinsics.RoughReciprocal, _slope);
        var bend = g.Multiply(_bow, inverse);

        // An infinite slope makes any step look small. Zero times it is NaN, which fails the test.
        var straight = g.LessOrEqual(
            g.Abs(g.Fma(g.Multiply(bend, inverse), Uncertain(), g.Multiply(0, _slope))),
            g.Constant(MostBend)
        );
        return Take(g.Divide(_residual, Damped(g.Multiply(bend, _residual), inverse, damped)), straight);
    }

    /// <summary>The same with one division, where steps in floats have shown that the slope can be squared.</summary>
    public (Node Next, Node Converged) AfterGuess()
    {
        var g = _graph;
        var square = g.Square(_slope);
        var step = g.Divide(g.Multiply(_residual, _slope), g.Add(square, g.Multiply(_bow, _residual)));

        // The difference is NaN for an infinite square.
        var allowed = g.Fma(square, g.Constant((4 * MostBend) - 1), square);
        return Take(step, g.Less(g.Abs(g.Multiply(_bow, Uncertain())), allowed));
    }

    /// <summary>
    /// The next estimate by cheap stand-ins for the functions that have them, and with no test of the result.
    /// </summary>
    /// <param name="inner">Gives a rough root for a solve within the equation, from its operands.</param>
    /// <param name="method">The method.</param>
    public Node Rough(Func<Equation, Node[], Node> inner, RoughMethod method)
    {
        var g = _graph;
        var bends = method == RoughMethod.Halley;
        var parts = ShareReciprocals([_residual, _slope, bends ? _bow : g.Constant(0)]);
        var inResidual = new HashSet<Node>(Walk.Order([parts[0]]));

        // An error in the derivatives only slows convergence, so their divisions can be rougher still.
        parts = g.Rewrite(parts, (node, x) => node switch
            {
                { Op: Op.Solve } => inner(node.Equation, x),
                _ when node.Function == Builtins.Ln && method == RoughMethod.Crude => g.Call(Intrinsics.CrudeLog, x),
                { Function.Rough: { } rough } => g.Call(rough, x),
                { Op: Op.Divide } when !inResidual.Contains(node) => g.Multiply(
                    x[0],
                    g.Call(Intrinsics.RoughReciprocal, x[1])
                ),
                _ => null,
            });
        var residual = parts[0];
        var slope = parts[1];
        var square = g.Square(parts[1]);
        var denominator = g.Call(Intrinsics.Larger, g.Fma(residual, parts[2], square), g.Multiply(0.5, square));
        var step = method switch
        {
            RoughMethod.Halley => g.Divide(g.Multiply(residual, slope), denominator),
            RoughMethod.Newton => g.Divide(residual, slope),
            _ => g.Multiply(residual, g.Call(Intrinsics.RoughReciprocal, slope)),
        };
        return g.Subtract(_x, step);
    }

    private (Node Next, Node Converged) Take(Node step, Node straight)
    {
        var g = _graph;
        var check = new StepCheck(g, _x, g.Name(step, "step"));
        var small = g.And(check.Within(g.Constant(1), g.Abs(_x)), check.Holds(_residual));
        var results = ShareReciprocals([
            g.Subtract(_x, step),
            g.All([straight, small, QuotientCheck.Holds(g, [_residual], Swing)]),
        ]);
        return (results[0], results[1]);
    }

    private Node? Swing(Node node) => _tangents[node].Node is { } slope ? _graph.Abs(_graph.Multiply(slope, _x)) : null;

    // Counting the residual's own rounding rejects a curve that only flattens towards zero, and a pole.
    private Node Uncertain() =>
        FixedTerm() is { } term
            ? _graph.Fma(_graph.Constant(2e-16), _graph.Abs(term), _graph.Abs(_residual))
            : _residual;

    // The slopes need the reciprocal of each divisor anyway, so the quotient can multiply by it.
    private Node[] ShareReciprocals(Node[] roots)
    {
        var expanded = Powers.Expand(_graph, roots, Region.Everywhere);
        var inverted = new HashSet<Node>(
            Walk.Order(expanded).Where(node => node.Op == Op.Divide && node[0].Is(1)).Select(node => node[1])
        );
        return _graph.Rewrite(expanded, (node, x) =>
            node.Op == Op.Divide && inverted.Contains(node[1]) ? _graph.Multiply(x[0], _graph.Divide(1, x[1])) : null
        );
    }

    // Far from the root Halley's correction can reverse the step. This limits it to twice Newton's.
    private Node Damped(Node correction, Node inverse, bool damped) =>
        damped
            ? _graph.Multiply(
                _slope,
                _graph.Call(
                    Intrinsics.Larger,
                    _graph.Fma(correction, inverse, _graph.Constant(1)),
                    _graph.Constant(0.5)
                )
            )
            : _graph.Add(_slope, correction);

    // A term of the residual that does not move, which gives the scale of its rounding error.
    private Node? FixedTerm() =>
        Walk.Order([_residual], node => node.Op is not (Op.Add or Op.Subtract))
            .LastOrDefault(node => _tangents[node].Node is null && !node.Is(0));
}
