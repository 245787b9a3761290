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
internal sealed class FaultTracer(IReadOnlyList<Node> results, WorkBudget budget)
{
    private readonly Dictionary<Routine, FaultTracer> _equations = [];
    private readonly Dictionary<Node, Fault?> _inSolves = [];
    private readonly HashSet<Node> _live = [];

    public Evaluator Values { get; } = new(results, budget);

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

            var a = Values[node[0]];
            var b = Values[node[node.Operands.Count - 1]];
            var value = Values[node];
            var fault =
                node.IsSolved || node.Op == Op.Slope ? _inSolves[node]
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
        _live.UnionWith(results);
        for (var i = Values.Order.Count - 1; i >= 0; i--)
        {
            var node = Values.Order[i];
            // An operand of a loop may be needed only by a branch that no pass takes, so a fault in it is not reported.
            if (node.Operands.Count == 0 || node.Op == Op.Loop || !_live.Contains(node))
            {
                continue;
            }

            if (node.IsSolved || node.Op == Op.Slope)
            {
                TraceRoutine(node);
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

    // Equations count at their root. Without one, the start shows which captures they need. A derivative counts as the
    // function that it is taken of, since its own operations may only stand for a limit.
    private void TraceRoutine(Node node)
    {
        var routine = node.Routine;
        if (!_equations.TryGetValue(routine, out var inner))
        {
            _equations[routine] = inner = new FaultTracer(routine.Results, budget);
        }

        var operands = node.Operands.Select(operand => Values[operand]).ToList();
        var found = !double.IsNaN(Values[node]);
        var point = node.Op switch
        {
            Op.Slope => [operands[2]],
            _ when !found => operands.Take(routine.Variables),
            Op.Root => Values.Roots(node),
            _ => [Values[node]],
        };
        var fault = inner.Run(routine.Arguments(point, operands)) is { } inside ? inside with { Node = node } : null;
        _inSolves[node] =
            node.Op == Op.Slope
                ? fault ?? (Doubles.IsFinite(Values[node]) ? null : new Fault(node, "has no finite derivative", true))
            : found ? fault
            : new Fault(node, $"finds no root of its equation{(node.Op == Op.Root ? "s" : "")}", true);
        _live.UnionWith(node.Operands.Take(node.FirstCapture).Skip(node.Op == Op.Slope ? 2 : 0));
        _live.UnionWith(
            inner
                ._live.Where(input => input.IsInput && input.Index >= routine.Variables)
                .Select(input => node[node.FirstCapture + input.Index - routine.Variables])
        );
    }
}
