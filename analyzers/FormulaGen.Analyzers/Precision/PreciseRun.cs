using FormulaGen.Compiler.Model.Graphs;
using FormulaGen.Runtime;

namespace FormulaGen.Analyzers.Precision;

/// <summary>Repeats the last run of a <see cref="RoundingTrace"/> with many more digits.</summary>
internal sealed class PreciseRun
{
    // A nudge is this many halvings smaller than the uncertainty that it stands for, so that it acts as a derivative.
    private const int Gentleness = 20;

    private readonly RoundingTrace _trace;
    private readonly int _pattern;
    private readonly Dictionary<Node, BigFloat> _values = [];

    private PreciseRun(RoundingTrace trace, int pattern)
    {
        _trace = trace;
        _pattern = pattern;
    }

    public BigFloat Result => _values[_trace.Result];

    /// <summary>Null if a number on the way is not finite, or if the precise run would take another branch.</summary>
    public static PreciseRun? Of(RoundingTrace trace) => Of(trace, pattern: 0);

    /// <summary>
    /// About how far the result moves when each input changes in its last bit, and with it each number that is known
    /// only as a double: a long constant, or the result of a solve or of a function with no precise form.
    /// </summary>
    public double Uncertainty(Func<Node, bool> isExactInput) =>
        Enumerable
            .Range(1, 2)
            .Max(pattern =>
                Of(_trace, pattern, isExactInput) is { } nudged
                    ? (nudged.Result - Result).Abs.TimesTwoTo(Gentleness).ToDouble()
                    : double.PositiveInfinity
            );

    /// <summary>The operation that does most to magnify the result's error, and by what factor it does.</summary>
    public (Node Node, double Gain) Culprit()
    {
        var worst = (Node: _trace.Result, Gain: 0.0);
        for (var node = _trace.Result; node is not null; )
        {
            var isSum = node.Op is Op.Add or Op.Subtract;
            var source = Needed(node)
                .Where(operand => !operand.IsCondition)
                .OrderByDescending(operand => isSum ? Error(operand) : RelativeError(operand))
                .FirstOrDefault();
            var gain = source is null ? 0 : RelativeError(node) / Math.Max(RelativeError(source), 1e-16);
            worst = gain > worst.Gain ? (node, gain) : worst;
            node = source;
        }

        return worst;
    }

    private static PreciseRun? Of(RoundingTrace trace, int pattern, Func<Node, bool>? isExactInput = null)
    {
        var run = new PreciseRun(trace, pattern);
        var order = trace.Values.Order;
        var live = new HashSet<Node> { trace.Result };
        foreach (var node in order.Reverse().Where(live.Contains))
        {
            live.UnionWith(run.Needed(node));
        }

        try
        {
            foreach (var node in order.Where(live.Contains))
            {
                var value = run._values[node] =
                    isExactInput?.Invoke(node) == true ? trace.Values[node] : run.Compute(node);
                if (node.IsCondition && value.Sign != Math.Sign(trace.Values[node]))
                {
                    return null;
                }
            }

            return run;
        }
        catch (ArithmeticException)
        {
            return null;
        }
    }

    private double Error(Node node) => (_values[node] - _trace.Values[node]).Abs.ToDouble();

    private double RelativeError(Node node) =>
        _values[node].Sign == 0 ? 0 : (((BigFloat)_trace.Values[node] / _values[node]) - 1).Abs.ToDouble();

    private IEnumerable<Node> Needed(Node node) =>
        node.Op switch
        {
            Op.Select => [node[0], node[_trace.Values[node[0]] != 0 ? 1 : 2]],
            Op.And or Op.Or when (_trace.Values[node[0]] != 0) == (node.Op == Op.Or) => [node[0]],
            _ when node.IsComparison && !Doubles.IsFinite(_trace.Values[node[0]] - _trace.Values[node[1]]) => [],
            Op.Solve or Op.Root or Op.Slope or Op.Loop or Op.Part => [],
            _ => node.Operands,
        };

    private BigFloat Compute(Node node)
    {
        var written = _trace.Values[node];
        List<BigFloat> x = [.. Needed(node).Select(operand => _values[operand])];
        BigFloat? precise = node.Op switch
        {
            Op.Constant => BigFloat.AsTyped(written),
            Op.Negate => -x[0],
            Op.Add => x[0] + x[1],
            Op.Subtract => x[0] - x[1],
            Op.Multiply => x[0] * x[1],
            Op.Divide => x[0] / x[1],
            Op.Select => x[1],
            Op.Call => BigMath.Apply(node.Function!.Name, x[0], x[x.Count - 1]),
            _ when node.IsComparison && x.Count == 2 => Arithmetic.Apply(node.Op, null, (x[0] - x[1]).Sign, 0, 0),
            _ when node.IsCondition => written,
            _ => null,
        };

        // Converting the double also rejects a run in which it has overflowed.
        BigFloat rounded = written;
        return precise ?? rounded + Nudge(node.IsInput ? 1.2e-16 * Math.Abs(written) : _trace.ErrorOf(node));
    }

    // Between a half and three halves of the uncertainty, either way, and different for each node.
    private BigFloat Nudge(double uncertainty)
    {
        var wave = Math.Sin(_pattern * (_values.Count + 1.0) * (_values.Count + 2.5));
        return _pattern == 0 ? 0 : ((BigFloat)uncertainty * (wave + (wave < 0 ? -0.5 : 0.5))).TimesTwoTo(-Gentleness);
    }
}
