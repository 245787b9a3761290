using FormulaGen.Compiler.Model.Functions;
using FormulaGen.Compiler.Model.Graphs;

namespace FormulaGen.Compiler.Passes.Optimization;

/// <summary>
/// Builds the test that fast code is sure of its result. It carries a first-order bound on the difference between
/// the fast code and the literal reading through the graph, and at each edge asks that the distance to the edge be
/// far larger than that. Where the test fails, or meets a NaN, generated code takes the literal reading instead.
/// </summary>
internal sealed partial class ErrorBounds
{
    private const double Ulp = 2.3e-16;

    // What a test asks beyond the bound itself, for the second-order terms.
    private const double Safety = 16;

    private readonly Graph _graph;
    private readonly Edges _edges;
    private readonly Headroom _headroom;
    private readonly Dictionary<Node, Bound?> _bounds = [];
    private readonly List<(Node At, Node Test)> _tests = [];
    private readonly Dictionary<Node, Branch?> _branches;
    private Node _current;
    private bool _isTooLoose;

    private ErrorBounds(Graph graph, Edges edges, List<Node> order, double allowance, Dictionary<Node, Node> extras)
    {
        _graph = graph;
        _edges = edges;
        _extras = extras;
        _headroom = new Headroom(order, edges, allowance);
        _branches = Branches.Of([order[order.Count - 1]], order, shortCircuit: true);
        _current = order[0];
        foreach (var node in order)
        {
            _current = node;
            _bounds[node] = Of(node);
            FollowGivingUp(node);
        }

        // The result needs a small relative error too, since a caller may test its sign or divide by it.
        Relative(_current);
        RequireNumbers([_current]);
    }

    public static Node Sure(Graph graph, Node value, Edges edges)
    {
        // Whatever error cannot be bounded at compile time has to be tracked by the generated code, which costs time.
        var order = Walk.Order([value]);
        var extras = new Dictionary<Node, Node>();
        var bounds = new[] { 1 / Safety, 1e-3, 1e-6, 0 }
            .Select(Attempt)
            .FirstOrDefault(attempt => !attempt._isTooLoose);
        if (bounds is null)
        {
            return graph.Truth(false);
        }

        return Branches.AllTaken(
            graph,
            bounds._tests.Select(test => (bounds._branches[test.At], test.Test)),
            condition => condition
        );

        // Which carried values are inexact shows only at the end of their loop, and then its body must be read again.
        ErrorBounds Attempt(double allowance)
        {
            while (true)
            {
                var known = extras.Count;
                var attempt = new ErrorBounds(graph, edges, order, allowance, extras);
                if (extras.Count == known)
                {
                    return attempt;
                }
            }
        }
    }

    // Null stands for a node that has the literal reading's bits.
    private Bound? Of(Node node) =>
        node.Payload is OpenLoop loop ? OfLoop(node, loop)
        : node.Op == Op.Part ? OfPart(node)
        : node.IsUnknown ? OfVariable(node)
        : OfOperation(node);

    private Bound? OfOperation(Node node)
    {
        if (node.Op == Op.Slope)
        {
            Require(_graph.And(node[0], _graph.IsFinite(node[1])));
            return _bounds[node[1]];
        }

        var rounds = !_edges.IsExact(node) || (!_edges.IsAsWritten(node) && Optimizer.MayRewrite(node));
        if (!rounds && node.Operands.All(operand => _bounds[operand] is null))
        {
            return null;
        }

        var bound = node.Op switch
        {
            Op.Negate => BoundOf(node[0]),
            Op.Add or Op.Subtract => Sum(node),
            Op.Multiply => Product(node),
            Op.Divide => Quotient(node),
            Op.Select => Chosen(node, node[0], node[1], node[2]),
            Op.Solve or Op.Root => Root(node),
            Op.Call => Call(node),
            _ => Compare(node[0], node[1]),
        };
        if (bound is null || node.Op == Op.Select || node.Function?.Choice is not null)
        {
            return bound;
        }

        bound = bound with { Error = bound.Error + (_edges.RoundingsOf(node) * Ulp) };
        _isTooLoose |= !(bound.Error < 1 / Safety);
        return bound with { Exact = rounds ? null : AllExact(node.Operands) };
    }

    private Bound Sum(Node sum)
    {
        var a = BoundOf(sum[0]);
        var b = BoundOf(sum[1]);
        var extra = a.Extra.Plus(b.Extra, _graph);
        if (_edges.MayCancel(sum))
        {
            // Neither term is larger than the sum and the other term together, so the size of the cheaper term bounds
            // both.
            var term = sum.Operands.OrderBy(CostOfSize).First();
            extra = extra.Plus(Size(term) * 2, _graph);
        }

        return new Bound(Math.Max(a.Error, b.Error) + Ulp, extra);
    }

    private Bound Product(Node product)
    {
        var scales = product.Operands.Any(factor => factor.IsConstant);
        var a = Passed(product, product[0], scales);
        var b = Passed(product, product[1], scales);
        if (
            (
                a.Extra.IsZero ? b
                : b.Extra.IsZero ? a
                : null
            ) is
            { Ratio: { } ratio } only
        )
        {
            return WithRatio(product, a.Error + b.Error + Ulp, ratio, only.Most);
        }

        // Each factor may consist of rounding error alone, so the product of the two errors counts too.
        var extra = Scaled(a.Extra, product[1])
            .Plus(Scaled(b.Extra, product[0]), _graph)
            .Plus(a.Extra.Times(b.Extra, _graph) * Math.Max(a.Error, b.Error), _graph);
        return new Bound(a.Error + b.Error + Ulp, extra);
    }

    private Bound Quotient(Node quotient)
    {
        if (quotient[1] is { IsConstant: true, Value: not 0 })
        {
            var dividend = BoundOf(quotient[0]);
            return new Bound(dividend.Error + (2 * Ulp), dividend.Extra * (1 / quotient[1].Value));
        }

        var top = BoundOf(quotient[0]);
        if (top.Extra.IsZero || !_headroom.IsSummed(quotient))
        {
            return Proportional(quotient, gain: 1, own: Ulp);
        }

        // A small correction to a sum may have few digits of its own. It is enough that its divisor has its sign.
        var (error, extra) = BoundOf(quotient[1]);
        var ratio = extra.IsZero ? default : Over(extra, quotient[1]);
        Require(_graph.Less((extra * (Safety * error)).In(_graph), Size(quotient[1]).In(_graph)));

        return new Bound(top.Error + error + Ulp, Over(top.Extra, quotient[1]).Plus(Scaled(ratio, quotient), _graph));
    }

    private Bound? Chosen(Node choice, Node condition, Node whenTrue, Node whenFalse)
    {
        if (_bounds[whenTrue] is null && _bounds[whenFalse] is null)
        {
            return null;
        }

        // A test that an arm needs is made only where that arm is taken.
        var a = Arm(whenTrue);
        var b = Arm(whenFalse);
        var extra =
            a.Extra == b.Extra
                ? a.Extra
                : new Magnitude(1, _graph.Select(condition, a.Extra.In(_graph), b.Extra.In(_graph)));
        return new Bound(Math.Max(a.Error, b.Error), extra)
        {
            Exact = _graph.Either(condition, AllExact([whenTrue]), AllExact([whenFalse])),
        };

        Bound Arm(Node arm)
        {
            _current = arm;
            var passed = Passed(choice, arm, free: choice.Op != Op.Select);
            _current = choice;
            return passed;
        }
    }

    private Bound? Compare(Node left, Node right)
    {
        if (left == right || (_bounds[left] is null && _bounds[right] is null))
        {
            return null;
        }

        var a = BoundOf(left);
        var b = BoundOf(right);
        var (simpler, other) = CostOfSize(left) < CostOfSize(right) ? (left, right) : (right, left);
        var size = a.Extra.Plus(b.Extra, _graph).Plus(Size(simpler), _graph);
        if (!size.IsZero && !double.IsInfinity(simpler.Value))
        {
            var gap = _graph.Abs(_graph.Subtract(other, simpler));
            Require(AtLeast(gap, size * (Safety * Math.Max(a.Error, b.Error))), unlessExact: [left, right]);
            _tested.UnionWith([(_current, left), (_current, right)]);
        }

        return null;
    }

    // The fast iteration proves its own convergence, or gives NaN. Whether a root is inside a bound is an edge.
    private Bound Root(Node solve)
    {
        foreach (var operand in solve.Operands.Skip(solve.Routine.Variables))
        {
            Relative(operand);
        }

        Require(_graph.IsNumber(solve));
        foreach (
            var end in new[] { solve.Bounds.Low, solve.Bounds.High }.Where(end =>
                !end.Is(0) && !double.IsInfinity(end.Value)
            )
        )
        {
            Require(AtLeast(_graph.Abs(_graph.Subtract(solve, end)), Size(end) * (1 / Headroom.Cancellation)));
        }

        return new Bound(1000 * Ulp, default);
    }

    // An operand of a product or a choice keeps its absolute error if that is cheaper than a test here.
    private Bound Passed(Node user, Node operand, bool free)
    {
        var bound = BoundOf(operand);
        if (
            free
            || bound.Extra.IsZero
            || _headroom.IsSummed(user)
            || !_headroom.Allows(operand, bound.Error * Headroom.Cancellation)
        )
        {
            return bound;
        }

        return new Bound(Relative(operand).Error, default);
    }

    /// <summary>Tests that a node is far from zero. Its relative error is then at most Error * (1 + Ratio).</summary>
    /// <param name="node">The node.</param>
    /// <param name="positive">Whether a negative value only leads to NaN, and so may as well fail the test.</param>
    private (double Error, Magnitude Ratio, double Most) Relative(Node node, bool positive = false)
    {
        var bound = BoundOf(node);
        var (error, extra) = bound;
        if (extra.IsZero)
        {
            return (error, default, 0);
        }

        // A sum of a few error ratios needs no test of its own if each of them has passed one.
        var isTested = bound.Most <= Math.Min(4 * Headroom.Cancellation, 1 / (Safety * error));
        var worst = isTested ? bound.Most : Largest(extra) / _edges.RangeOf(node).Abs().Low;
        if (!isTested && !(worst <= Headroom.Cancellation))
        {
            worst = Limit(error);
            var test = bound.Ratio is { } ratio
                ? AtLeast(_graph.Constant(worst), ratio)
                : AtLeast(positive ? node : Size(node).In(_graph), extra * (1 / worst));
            Require(test, unlessExact: [node]);
            _tested.UnionWith(bound.Ratio is null ? [(_current, node)] : []);
        }

        return _headroom.Allows(node, error * worst)
            ? (error * (1 + worst), default, 0)
            : (error, bound.Ratio ?? Over(extra, node), worst);
    }

    private Bound WithRatio(Node node, double error, Magnitude ratio, double most = double.PositiveInfinity) =>
        new(error, Scaled(ratio, node)) { Ratio = ratio, Most = most };

    // How many times an error may grow at one edge.
    private static double Limit(double error) => Math.Min(Headroom.Cancellation, 1 / (Safety * error));

    private double Largest(Magnitude size) =>
        size.Node is null ? size.Scale : size.Scale * _edges.RangeOf(size.Node).High;

    private Bound BoundOf(Node node) => _bounds[node] ?? new Bound(0, default);

    private Magnitude Size(Node node) =>
        node.IsConstant ? new(Math.Abs(node.Value)) : new(1, _edges.RangeOf(node).Low >= 0 ? node : _graph.Abs(node));

    // A product that a test does not mention can still be fused into its sum. A carried value often starts infinite.
    private int CostOfSize(Node node) =>
        node.IsConstant ? 0
        : node.IsUnknown ? 5
        : (_edges.RangeOf(node).Low >= 0 ? 1 : 2) + (node.Op == Op.Multiply ? 2 : 0);

    private Magnitude Scaled(Magnitude size, Node factor) => size.IsZero ? size : size.Times(Size(factor), _graph);

    private Magnitude Over(Magnitude size, Node divisor) =>
        size.Times(new Magnitude(1, _graph.Call(Intrinsics.CrudeReciprocal, divisor)), _graph);

    // It is written as a difference, so that it fails where both sides are infinite, as after an error has been
    // multiplied by infinity.
    private Node AtLeast(Node distance, Magnitude size) =>
        size is { IsZero: false, Node: { } node } && !distance.IsConstant
            ? _graph.LessOrEqual(_graph.Constant(0), _graph.Fma(_graph.Constant(-size.Scale), node, distance))
            : _graph.LessOrEqual(size.In(_graph), distance);

    private Node AllExact(IEnumerable<Node> nodes) =>
        _graph.All(
            nodes.Select(node => _bounds[node] is { } bound ? bound.Exact ?? _graph.Truth(false) : _graph.Truth(true))
        );

    private void Require(Node test, IReadOnlyList<Node>? unlessExact = null) =>
        _tests.Add((_current, unlessExact is null ? test : _graph.Or(AllExact(unlessExact), test)));

    /// <summary>The fast value differs from the literal one by at most Error * (|value| + Extra).</summary>
    private sealed record Bound(double Error, Magnitude Extra)
    {
        /// <summary>The condition under which it does not differ at all, as when a limit has been chosen.</summary>
        public Node? Exact { get; init; }

        /// <summary>Extra over |value|, if that is known without a division.</summary>
        public Magnitude? Ratio { get; init; }

        /// <summary>The most that the ratio can be where the tests so far pass.</summary>
        public double Most { get; init; } = double.PositiveInfinity;
    }
}
