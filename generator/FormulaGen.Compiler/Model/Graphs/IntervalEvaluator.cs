using FormulaGen.Compiler.Model.Intervals;

namespace FormulaGen.Compiler.Model.Graphs;

/// <summary>
/// Computes the interval of each node. A condition is [1, 1], [0, 0], or [0, 1] if it may go either way.
/// </summary>
/// <param name="given">
/// A node's interval where it is not to be computed, as for every input, and otherwise null.
/// </param>
/// <param name="narrow">Applies what else is known about a node.</param>
/// <param name="solve">Gives the root of a solve whose operands are these numbers, or null if it will not say.</param>
public sealed class IntervalEvaluator(
    Func<Node, Interval?> given,
    Func<Node, Interval, Interval>? narrow = null,
    Func<Node, IEnumerable<double>, double?>? solve = null
)
{
    private readonly Dictionary<Node, Interval> _known = [];

    public static Interval Either { get; } = new(0, 1, IsInteger: true);

    public Interval this[Node root]
    {
        get
        {
            if (_known.TryGetValue(root, out var known))
            {
                return known;
            }

            foreach (
                var node in root.Operands.Count == 0
                    ? [root]
                    : Walk.Order([root], node => _known.ContainsKey(node) || given(node) is not null)
            )
            {
                if (!_known.ContainsKey(node))
                {
                    var interval = given(node) ?? Compute(node);
                    _known[node] = narrow is null ? interval : narrow(node, interval);
                }
            }

            return _known[root];
        }
    }

    /// <summary>True or false if the condition is certain, and otherwise null.</summary>
    public bool? Decide(Node condition) => this[condition] is { IsPoint: true } truth ? truth.Low != 0 : null;

    private static Interval Truth(bool mayHold, bool mayFail) => new(mayFail ? 0 : 1, mayHold ? 1 : 0, IsInteger: true);

    private static Interval Compare(Op op, Interval a, Interval b, bool same)
    {
        var nan = a.NaN != NaNRisk.None || b.NaN != NaNRisk.None;
        return op switch
        {
            _ when !a.HasNumbers || !b.HasNumbers => Truth(false, nan),
            _ when same => Truth(op != Op.Less, nan || op == Op.Less),
            Op.Less => Truth(a.Low < b.High, nan || a.High >= b.Low),
            Op.LessOrEqual => Truth(a.Low <= b.High, nan || a.High > b.Low),
            _ => Truth(a.Low <= b.High && b.Low <= a.High, nan || a.Low < b.High || b.Low < a.High),
        };
    }

    private Interval Compute(Node node)
    {
        if (node.IsConstant)
        {
            return Interval.Point(node.Value);
        }

        var a = _known[node[0]];
        var b = _known[node[Math.Min(1, node.Operands.Count - 1)]];
        var c = _known[node[node.Operands.Count - 1]];
        if (node.IsSolved || node.Op == Op.Slope)
        {
            var (low, high) = node.IsSolved
                ? (_known[node.Bounds.Low], _known[node.Bounds.High])
                : (Interval.Unknown, Interval.Unknown);
            return Solve(node, new Interval(low.Low, high.High, NaNRisk.FromDomain));
        }

        if (node.IsCompound)
        {
            return Interval.Unknown.WithRisk(NaNRisk.FromDomain);
        }

        if (a.IsPoint && b.IsPoint && c.IsPoint)
        {
            return Interval.Point(Arithmetic.Apply(node.Op, node.Function, a.Low, b.Low, c.Low));
        }

        return node.Op switch
        {
            Op.Add => a + b,
            Op.Subtract => a - b,
            Op.Multiply => node[0] == node[1]
                ? Interval.Corners(a.Abs(), a.Abs(), (x, y) => x == 0 || y == 0 ? 0 : x * y)
                : a * b,
            Op.Divide => a / b,
            Op.Negate => -a,
            Op.Fma => (a * b) + c,
            Op.Call when !node.Function!.Has(Traits.Blends) => node.Function.Range(a, b),
            Op.Select or Op.Call => (a.High > 0 ? b : Interval.Empty).Union(a.Low < 1 ? c : Interval.Empty),
            Op.And => Truth(a.High > 0 && b.High > 0, a.Low < 1 || b.Low < 1),
            Op.Or => Truth(a.High > 0 || b.High > 0, a.Low < 1 && b.Low < 1),
            Op.Not => Truth(a.Low < 1, a.High > 0),
            Op.Implies or Op.Finite or Op.Ordinary => Either,
            _ => Compare(node.Op, a, b, node[0] == node[1]),
        };
    }

    private Interval Solve(Node node, Interval bounds) =>
        node.Operands.All(operand => _known[operand].IsPoint)
        && solve?.Invoke(node, node.Operands.Select(operand => _known[operand].Low)) is { } root
            ? Interval.Point(root)
            : bounds;
}
