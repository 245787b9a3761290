using FormulaGen.Compiler.Model.Functions;
using FormulaGen.Compiler.Model.Graphs;
using FormulaGen.Compiler.Passes.Literal;
using FormulaGen.Runtime;

namespace FormulaGen.Analyzers.Claims;

/// <summary>An operation that left its domain.</summary>
/// <param name="Node">The operation, or the solve that holds it.</param>
/// <param name="What">What it did.</param>
/// <param name="OfScale">
/// Whether it comes of overflow, underflow or a missing root, which far along an open side are no surprise.
/// </param>
internal sealed record Fault(Node Node, string What, bool OfScale);

/// <summary>
/// Evaluates a formula, and finds the first fault that its result depends on. One in a branch not taken does not count.
/// </summary>
internal sealed class FaultTracer(Node result, WorkBudget budget)
{
    private readonly Dictionary<Equation, FaultTracer> _equations = [];
    private readonly Dictionary<Node, Fault?> _inSolves = [];
    private readonly HashSet<Node> _live = [];

    public Evaluator Values { get; } = new([result], budget);

    /// <summary>Whether the result of the last run depended on a node.</summary>
    public bool IsLive(Node node) => _live.Contains(node);

    public Fault? Run(double[] arguments)
    {
        Values.Run(arguments);
        budget.Spend(4 * Values.Order.Count);
        MarkLive();
        var extreme = false;
        Node? overflow = null;
        foreach (var node in Values.Order)
        {
            if (node.Operands.Count == 0 || !_live.Contains(node))
            {
                continue;
            }

            var (a, b, value) = (Values[node[0]], Values[node[node.Operands.Count - 1]], Values[node]);
            var fault =
                node.Op == Op.Solve ? _inSolves[node]
                : Arithmetic.Fault(node.Op, node.Function, a, b) is { } what ? new Fault(node, what, false)
                : null;
            if (fault is not null)
            {
                return fault with { OfScale = fault.OfScale || extreme };
            }

            overflow ??= double.IsInfinity(value) && Doubles.IsFinite(a) && Doubles.IsFinite(b) ? node : null;
            extreme |=
                overflow is not null
                || (
                    value == 0
                    && a != 0
                    && b != 0
                    && (
                        node.Op is Op.Multiply or Op.Divide
                        || node.Function == Builtins.Exp
                        || node.Function == Builtins.Pow
                    )
                );
        }

        return overflow is not null && !Doubles.IsFinite(Values.Result(0))
            ? new Fault(overflow, "overflows", true)
            : null;
    }

    private void MarkLive()
    {
        _live.Clear();
        _live.Add(result);
        for (var i = Values.Order.Count - 1; i >= 0; i--)
        {
            var node = Values.Order[i];
            if (node.Operands.Count == 0 || !_live.Contains(node))
            {
                continue;
            }

            if (node.Op == Op.Solve)
            {
                TraceSolve(node);
                continue;
            }

            var first = Values[node[0]] != 0;
            _live.Add(node[0]);
            _live.Add(
                node[
                    node.Op switch
                    {
                        Op.Select => first ? 1 : 2,
                        Op.And or Op.Or when first != (node.Op == Op.And) => 0,
                        _ => node.Operands.Count - 1,
                    }
                ]
            );
        }
    }

    // The equation counts at its root. Without one, its start shows which captures it needs.
    private void TraceSolve(Node solve)
    {
        if (!_equations.TryGetValue(solve.Equation, out var inner))
        {
            _equations[solve.Equation] = inner = new FaultTracer(solve.Equation.Residual, budget);
        }

        var found = !double.IsNaN(Values[solve]);
        var fault = inner.Run(
            Equation.Arguments(Values[found ? solve : solve[0]], solve.Operands.Select(operand => Values[operand]))
        );
        _inSolves[solve] =
            !found ? new Fault(solve, "finds no root of its equation", true)
            : fault is null ? null
            : fault with { Node = solve };
        _live.UnionWith(solve.Operands.Take(Equation.FirstCapture));
        _live.UnionWith(
            inner
                ._live.Where(node => node.IsInput && node.Index > 0)
                .Select(node => solve[Equation.FirstCapture + node.Index - 1])
        );
    }
}
