using FormulaGen.Compiler.Model.Derivatives;
using FormulaGen.Compiler.Model.Functions;
using FormulaGen.Compiler.Model.Graphs;
using FormulaGen.Runtime;

namespace FormulaGen.Compiler.Passes.Solving;

/// <summary>
/// One pass of Newton's method on a system, as expressions in a graph. Each residual is weighed by the terms that the
/// step
/// means to cancel in it, which holds in any units. From a point where their sum has not fallen, it goes half way back.
/// </summary>
internal sealed class NewtonStep
{
    // If each step is at most this share of its unknown, and the residuals have fallen as they should, the remaining
    // error is below rounding.
    private const double Smallest = 1.0 / (1 << 27);
    private const double Contraction = 1e-4;

    // A residual whose moving terms are smaller than this beside a fixed one may only be flattening towards zero.
    private const double Flattest = 2e-9;

    private readonly Graph _graph;
    private readonly Node[] _x;
    private readonly Node[] _residuals;
    private readonly Node[] _steps;
    private readonly Dictionary<Node, Trace> _traces;

    private NewtonStep(Graph g, Routine system, Node[] x, IEnumerable<Node> captures)
    {
        _graph = g;
        _x = x;
        _residuals =
        [
            .. g.Import(system.Results, [.. x, .. captures]).Select(residual => g.Name(residual, "residual")),
        ];
        _traces = new Differentiator(g, guarded: false).Trace(_residuals, x);
        var jacobian = _residuals.Select(residual =>
            Array.ConvertAll(_traces[residual].Tangents, tangent => tangent.Node)
        );

        // A step is missing where no equation has a derivative in the other unknown, so that the system is singular.
        _steps =
        [
            .. new Elimination(g, [.. jacobian], x)
                .Solve([.. _residuals])
                .Select(step => g.Name(step ?? g.Constant(double.NaN), "step")),
        ];
    }

    /// <summary>The next state of a <see cref="SystemIteration"/>, and then whether it has converged.</summary>
    /// <param name="g">The graph.</param>
    /// <param name="system">The equations.</param>
    /// <param name="state">The present state.</param>
    /// <param name="invariants">The lower bounds, the upper bounds and the captures.</param>
    public static Node[] From(Graph g, Routine system, Node[] state, Node[] invariants)
    {
        var n = system.Variables;
        var step = g.Remarking("The residuals, and Newton's step.", () =>
            new NewtonStep(g, system, [.. state.Take(n)], invariants.Skip(2 * n))
        );
        return g.Remarking("Take the step, or go half way back. Was it so small as to be final?", () =>
            step.Next(state, invariants)
        );
    }

    private Node[] Next(Node[] state, Node[] bounds)
    {
        var g = _graph;
        var n = _x.Length;
        var backups = state.Skip(n).Take(n).ToList();
        var weights = state.Skip(2 * n).Take(n).ToList();
        var allowed = state[3 * n];
        var moves = _x.Zip(_steps, (x, step) => g.Fma(g.Constant(Stepping.Slack), g.Abs(x), g.Abs(step))).ToList();
        var changes = _residuals.Select(residual => g.Name(Change(residual, moves), "change")).ToList();

        // Before the first step there is no merit to beat. A NaN stands for that, and fails the comparison.
        var merit = g.Name(Merit(weights), "merit");
        var good = g.Name(g.And(g.Not(g.Less(allowed, merit)), g.AllFinite(changes)), "good");
        var renewed = changes.ConvertAll(change =>
            g.Select(g.Equal(change, 0), g.Constant(0), g.Call(Intrinsics.CrudeReciprocal, change))
        );
        var stepped = _x.Zip(_steps, g.Subtract).ToList();
        var inside = stepped.Select((to, j) => Inside(_x[j], to, bounds[j], bounds[n + j])).ToList();
        IEnumerable<Node> tests =
        [
            good,
            .. _x.Zip(_steps, (x, step) => g.LessOrEqual(g.Abs(step), g.Multiply(Smallest, g.Abs(x)))),
            g.LessOrEqual(merit, g.Fma(g.Constant(Contraction), allowed, g.Constant(Stepping.Noise))),
            .. _residuals.Zip(changes, IsSteep),
            .. stepped.Zip(inside, (to, kept) => to == kept ? g.Truth(true) : g.Equal(to, kept)),
            CrossesNothing([.. _steps.Select(g.Abs)]),
            QuotientCheck.Holds(g, _residuals, node =>
                Change(node, [.. _x.Select(g.Abs)]) is var swing && swing.Is(0) ? null : swing
            ),
        ];
        return
        [
            .. inside.Select((to, j) => g.Name(g.Select(good, to, g.Multiply(0.5, g.Add(_x[j], backups[j]))), "next")),
            .. backups.Select((backup, j) => g.Name(g.Select(good, _x[j], backup), "nextBackup")),
            .. weights.Select((weight, i) => g.Name(g.Select(good, renewed[i], weight), "nextWeight")),
            g.Name(g.Select(good, g.Add(Stepping.Noise, Merit(renewed)), allowed), "nextAllowed"),
            g.Name(g.All(tests), "converged"),
        ];
    }

    private Node Merit(List<Node> weights) =>
        Enumerable
            .Range(1, weights.Count - 1)
            .Aggregate(_graph.Multiply(_graph.Abs(_residuals[0]), weights[0]), (sum, i) =>
                _graph.Fma(_graph.Abs(_residuals[i]), weights[i], sum)
            );

    // How much a node can change with each unknown moved by so much.
    private Node Change(Node node, List<Node> moves) =>
        _traces[node]
            .Tangents.Zip(moves, (tangent, move) => (tangent.Node, Move: move))
            .Where(term => term.Node is not null)
            .Aggregate((Node?)null, (sum, term) =>
                sum is null
                    ? _graph.Multiply(_graph.Abs(term.Node!), term.Move)
                    : _graph.Fma(_graph.Abs(term.Node!), term.Move, sum)
            )
        ?? _graph.Constant(0);

    private Node Inside(Node from, Node to, Node low, Node high)
    {
        var g = _graph;
        var below = high.Is(double.PositiveInfinity) ? to : g.Select(g.Less(high, to), Near(high), to);
        return low.Is(double.NegativeInfinity) ? below : g.Select(g.Less(to, low), Near(low), below);

        Node Near(Node bound) => g.Fma(g.Constant(Stepping.BoundShare), g.Subtract(from, bound), bound);
    }

    private Node IsSteep(Node residual, Node change)
    {
        var terms = Walk.Order([residual], node => node.Op is not (Op.Add or Op.Subtract));
        var still = terms.LastOrDefault(node =>
            _traces[node].Tangents.All(tangent => tangent.Node is null) && !node.Is(0)
        );
        return still is null
            ? _graph.Truth(true)
            : _graph.LessOrEqual(_graph.Multiply(Flattest * Stepping.Slack, _graph.Abs(still)), change);
    }

    // A last step must not pass a branch, a kink or a jump.
    private Node CrossesNothing(List<Node> moves)
    {
        var g = _graph;
        var order = Walk.Order(_residuals);
        var branches = Branches.Of(_residuals, order);
        var tests = order
            .Where(node => node.IsComparison || node.Function?.Kink is not null)
            .SelectMany(node =>
                node.Operands.Select(
                    (operand, i) =>
                    {
                        var change = Change(operand, moves);
                        var reach = node.Function?.Reach?.Invoke(g, node.Operands, node, i)
                            ?? g.Abs(g.Subtract(node[0], node[1]));
                        return (
                            branches[node],
                            change.Is(0) || (node.IsComparison && node[0] == node[1])
                                ? g.Truth(true)
                                : g.Not(g.Less(reach, g.Add(change, change)))
                        );
                    }
                )
            );
        return Branches.AllTaken(g, tests, condition => condition);
    }
}
