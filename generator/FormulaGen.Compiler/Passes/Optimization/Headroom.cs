using FormulaGen.Compiler.Model.Graphs;

namespace FormulaGen.Compiler.Passes.Optimization;

/// <summary>
/// How much the operations after a node can multiply its relative error, at points that pass every test. If that
/// leaves room, the error can be bounded once, at compile time. If not, generated code must carry a bound along.
/// </summary>
internal sealed class Headroom
{
    /// <summary>The most that one edge may multiply a relative error by before the point counts as doubtful.</summary>
    public const double Cancellation = 1 << 18;

    /// <summary>The largest argument for which an exponential is neither zero nor infinite.</summary>
    public const double LargestExponent = 750;

    // A loop repeats whatever is bounded at compile time, so it leaves room for only a few thousand ulps.
    private const double GrowthInLoop = 1L << 36;

    // The growth after a node if its error is relative, and if it has an absolute part that is yet to be tested.
    private readonly Dictionary<Node, (double Relative, double Absolute)> _growth = [];

    private readonly double _allowance;

    /// <param name="order">The nodes.</param>
    /// <param name="edges">Their edges.</param>
    /// <param name="allowance">The error that one node may grow into. Several can add up.</param>
    public Headroom(List<Node> order, Edges edges, double allowance)
    {
        _allowance = allowance;
        _growth[order[order.Count - 1]] = (1, Cancellation);
        foreach (var node in Enumerable.Reverse(order))
        {
            foreach (var (operand, index) in node.Operands.Select((operand, index) => (operand, index)))
            {
                var (relative, absolute) = Before(node, index, _growth[node], edges);
                var known = _growth.TryGetValue(operand, out var other) ? other : default;
                _growth[operand] = (Math.Max(known.Relative, relative), Math.Max(known.Absolute, absolute));
            }
        }
    }

    /// <summary>
    /// Whether a node can have so large a relative error, and every later test still be rarely failed.
    /// </summary>
    public bool Allows(Node node, double error) => error * _growth[node].Relative <= _allowance;

    /// <summary>
    /// Whether a later sum is tested anyway, so that an absolute error in a node needs no test of its own.
    /// </summary>
    public bool IsSummed(Node node) => _growth[node].Absolute <= _growth[node].Relative;

    private static (double, double) Before(
        Node node,
        int operand,
        (double Relative, double Absolute) after,
        Edges edges
    )
    {
        if (node.Op == Op.OpenLoop)
        {
            return (GrowthInLoop, GrowthInLoop);
        }

        if (node.IsComparison)
        {
            return (Cancellation, Cancellation);
        }

        if (edges.MayCancel(node) || node.Function?.Conditioning is Conditioning.Additive)
        {
            return (after.Absolute, after.Absolute);
        }

        if (node.Function?.Choice is not null)
        {
            return (Math.Max(Cancellation, after.Relative), after.Absolute);
        }

        var relative = node.Function?.Conditioning switch
        {
            null when node.IsSolved => 1,
            null or Conditioning.Proportional => after.Relative,
            Conditioning.Power => after.Relative
                * (node[1].IsConstant ? Math.Max(1, Math.Abs(node[1].Value)) : LargestExponent),
            Conditioning.Logarithmic => after.Absolute,
            Conditioning.Exponential => after.Relative * LargestExponent,
            Conditioning.WithinReach => after.Relative * Cancellation,

            // An argument such as that of sin may be large, and then has so few bits after the point that no error can
            // be allowed.
            _ => double.PositiveInfinity,
        };
        var isLinear =
            node.Op is not (Op.Call or Op.Solve or Op.Root or Op.Divide) || (node.Op == Op.Divide && operand == 0);
        return isLinear ? after : (relative, relative * Cancellation);
    }
}
