using FormulaGen.Compiler.Model.Functions;
using FormulaGen.Compiler.Model.Graphs;
using FormulaGen.Compiler.Passes.Derivatives;
using FormulaGen.Compiler.Passes.Optimization;

namespace FormulaGen.Compiler.Passes.Solving;

/// <summary>One step of Halley's method on an equation, as expressions in a graph.</summary>
internal sealed class HalleyStep
{
    // With the step within 2^-18 of the root's size and a 14-bit reciprocal, this keeps the error below 2^-54.
    private const double MostBend = 1.0 / (1 << 22);

    // Where the residual holds a solve, its inner kinks are out of sight, so the step itself must be negligible.
    private const double NegligibleStep = 1.0 / (1L << 44);

    private readonly Graph _graph;
    private readonly Node _x;
    private readonly Node _residual;
    private readonly Node _slope;
    private readonly Node _halfCurvature;
    private readonly Dictionary<Node, Tangent> _tangents;

    /// <param name="graph">The graph.</param>
    /// <param name="equation">The equation.</param>
    /// <param name="arguments">A variable for the unknown, and the captures.</param>
    public HalleyStep(Graph graph, Equation equation, Node[] arguments)
    {
        var differentiator = new Differentiator(graph, guarded: false);
        (_graph, _x) = (graph, arguments[0]);
        _residual = graph.Import(equation.Residual, arguments);
        _tangents = differentiator.Tangents(_residual, _x);
        _slope = graph.Name(_tangents[_residual].OrZero(graph), "slope");
        _halfCurvature = new ChainRule(graph, guarded: false).Scaled(0.5, differentiator.Derivative(_slope, _x));
        graph.Name(_residual, "residual");
    }

    /// <summary>The next estimate, and whether it is the root to rounding error.</summary>
    /// <param name="holdsSolve">Whether the residual has a solve of its own.</param>
    /// <param name="damped">Whether the estimate may be far from the root.</param>
    public (Node Next, Node Converged) Exact(bool holdsSolve, bool damped)
    {
        var g = _graph;
        var inverse = g.Call(Intrinsics.RoughReciprocal, _slope);
        var bend = g.Multiply(_halfCurvature, inverse);
        var step = g.Name(g.Divide(_residual, Damped(g.Multiply(bend, _residual), inverse, damped)), "step");

        // Counting the residual's own rounding rejects a curve that only flattens towards zero, and a pole.
        var uncertain = FixedTerm() is { } term ? g.Fma(g.Constant(2e-16), g.Abs(term), g.Abs(_residual)) : _residual;

        // An infinite slope makes any step look small. Zero times it is NaN, which fails the test.
        var straight = g.LessOrEqual(
            g.Abs(g.Fma(g.Multiply(bend, inverse), uncertain, g.Multiply(0, _slope))),
            g.Constant(MostBend)
        );
        var check = new StepCheck(g, _tangents, step);
        var small = holdsSolve
            ? check.Within(g.Constant(StepCheck.Reach / NegligibleStep), g.Abs(_x))
            : g.And(check.Within(g.Constant(1), g.Abs(_x)), check.Holds(_residual));
        var results = ShareReciprocals([g.Subtract(_x, step), g.And(straight, small)]);
        return (results[0], results[1]);
    }

    /// <summary>
    /// The next estimate by cheap stand-ins for the functions that have them, and with no test of the result.
    /// </summary>
    public Node Rough()
    {
        var g = _graph;
        var parts = ShareReciprocals([_residual, _slope, _halfCurvature]);
        var inResidual = new HashSet<Node>(Walk.Order([parts[0]]));
        var moving = Walk.Dependents(g.Add(g.Add(parts[0], parts[1]), parts[2]), _x);

        // An error in the slopes only slows convergence, so their divisions can be rougher still.
        parts = g.Rewrite(parts, (node, x) => !moving.Contains(node) ? node
            : node.Function?.Rough is { } rough ? g.Call(rough, x)
            : node.Op == Op.Divide && !inResidual.Contains(node)
                ? g.Multiply(x[0], g.Call(Intrinsics.RoughReciprocal, x[1]))
            : null);
        var (residual, slope, square) = (parts[0], parts[1], g.Square(parts[1]));
        var denominator = g.Call(
            Intrinsics.Larger,
            g.Fma(g.Negate(residual), parts[2], square),
            g.Multiply(0.5, square)
        );
        return g.Fma(g.Negate(g.Multiply(residual, slope)), g.Call(Intrinsics.RoughReciprocal, denominator), _x);
    }

    // The slopes need the reciprocal of each divisor anyway, so the quotient can multiply by it.
    private Node[] ShareReciprocals(Node[] roots)
    {
        var expanded = Powers.Expand(_graph, roots);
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
                    _graph.Fma(_graph.Negate(correction), inverse, _graph.Constant(1)),
                    _graph.Constant(0.5)
                )
            )
            : _graph.Subtract(_slope, correction);

    // A term of the residual that does not move, which gives the scale of its rounding error.
    private Node? FixedTerm() =>
        Walk.Order([_residual], node => node.Op is not (Op.Add or Op.Subtract))
            .LastOrDefault(node => _tangents[node].Node is null && !node.Is(0));
}
