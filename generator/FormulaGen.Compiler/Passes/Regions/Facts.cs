using FormulaGen.Compiler.Model.Functions;
using FormulaGen.Compiler.Model.Graphs;
using FormulaGen.Compiler.Model.Intervals;

namespace FormulaGen.Compiler.Passes.Regions;

/// <summary>
/// What holds for the nodes of one graph at every point of a region. An interval cannot say that a number of either
/// sign is never tiny, so each node has its <see cref="Sizes"/> too.
/// </summary>
internal sealed class Facts
{
    // This is well short of overflow, since fast code differs in its last bits from what is computed here.
    private const double SafeLimit = 1e300;

    // A sum of doubles that is not zero is at least this share of each term.
    private const double LastBit = 5e-17;

    // No double but zero is closer than this to a zero of the sine, the cosine or a logarithm.
    private const double NearestToZero = 1e-20;

    private readonly Region _region;
    private readonly bool _ofFastCode;
    private readonly IntervalEvaluator _ranges;
    private readonly Dictionary<Node, Sizes> _sizes = [];

    /// <param name="region">The region.</param>
    /// <param name="ofFastCode">Whether a function may give up, and be NaN where its literal reading is not.</param>
    public Facts(Region region, bool ofFastCode = false)
    {
        _region = region;
        _ofFastCode = ofFastCode;
        _ranges = new(Given, Narrow);
    }

    public Interval RangeOf(Node node) => _ranges[node];

    public Sizes SizesOf(Node node)
    {
        _ = _ranges[node];
        return _sizes[node];
    }

    /// <summary>True or false if a condition is certain, and otherwise null.</summary>
    public bool? Decide(Node condition) => _ranges.Decide(condition);

    /// <summary>
    /// Whether a node never overflows or underflows. It can still be an exact zero, an exact infinity, or NaN.
    /// </summary>
    public bool IsModerate(Node node) => SizesOf(node) is { Least: >= 1 / SafeLimit, Most: <= SafeLimit };

    /// <summary>1 if a node is never negative, -1 if it is never positive, and otherwise 0.</summary>
    public int SignOf(Node node) =>
        RangeOf(node) switch
        {
            { Low: >= 0 } => 1,
            { High: <= 0 } => -1,
            _ => 0,
        };

    private static Sizes Union(Sizes a, Sizes b) =>
        new(Math.Min(a.Least, b.Least), Math.Max(a.Most, b.Most), a.MayBeZero || b.MayBeZero);

    private Interval? Given(Node node) =>
        node.IsCompound || node.IsUnknown ? Interval.Unknown.WithRisk(NaNRisk.FromDomain)
        : node.IsInput ? _region[node.Op == Op.Parameter ? node.Index : -1].Range
        : null;

    private Interval Narrow(Node node, Interval range)
    {
        range = AwayFromZero(node) ?? range;
        range = _ofFastCode && node.Function?.MayGiveUp == true ? range.WithRisk(NaNRisk.FromDomain) : range;
        var sizes = Derive(node, range);
        var size = range.Abs();
        var least = range.HasNumbers ? Math.Max(sizes.Least, size.Low) : sizes.Least;
        _sizes[node] = new(least, Math.Min(sizes.Most, Math.Max(0, size.High)), sizes.MayBeZero && range.Contains(0));
        return range;
    }

    // A divisor that is never zero is two intervals, one on each side of it.
    private Interval? AwayFromZero(Node node)
    {
        var isPower = node.Function == Builtins.Pow && node[1] is { IsConstant: true, Value: < 0 };
        if (!isPower && node.Op != Op.Divide)
        {
            return null;
        }

        var divisor = node[isPower ? 0 : 1];
        var range = _ranges[divisor];
        var sizes = _sizes[divisor];
        if (sizes.MayBeZero || !(sizes.Least > 0) || !range.Contains(0))
        {
            return null;
        }

        var above = range.Intersect(new Interval(sizes.Least, double.PositiveInfinity, range.NaN));
        var below = range.Intersect(new Interval(double.NegativeInfinity, -sizes.Least, range.NaN));
        return Over(above).Union(Over(below));

        Interval Over(Interval part) => isPower ? Builtins.Pow.Range(part, _ranges[node[1]]) : _ranges[node[0]] / part;
    }

    private Sizes Derive(Node node, Interval range)
    {
        if (node.IsConstant)
        {
            var size = Math.Abs(node.Value);
            return size is > 0 and <= double.MaxValue ? new(size, size, false) : Sizes.OnlySpecial;
        }

        if (node.Op == Op.Parameter)
        {
            return _region[node.Index].Sizes;
        }

        if (node.IsCondition || Given(node) is not null)
        {
            return Sizes.Any;
        }

        var a = _sizes[node[0]];
        var b = _sizes[node[Math.Min(1, node.Operands.Count - 1)]];
        return node.Op switch
        {
            Op.Negate => a,
            Op.Multiply => a.Times(b),
            Op.Divide => a.Times(b.Power(-1, mayBeInfinite: !_ranges[node[1]].IsBounded)),
            Op.Add => Sum(a, b, SignOf(node[0]) * SignOf(node[1]) > 0),
            Op.Subtract => Sum(a, b, SignOf(node[0]) * SignOf(node[1]) < 0),
            Op.Select => Union(b, _sizes[node[2]]),
            Op.Call => OfCall(node, a, b, range),
            _ => Sizes.Any,
        };
    }

    private static Sizes Sum(Sizes a, Sizes b, bool haveOneSign)
    {
        var least = (a.MayBeZero, b.MayBeZero) switch
        {
            (true, true) => Math.Min(a.Least, b.Least),
            (true, false) => b.Least,
            (false, true) => a.Least,
            _ => Math.Max(a.Least, b.Least),
        };
        return haveOneSign
            ? new(least, a.Most + b.Most, a.MayBeZero && b.MayBeZero)
            : new(least * LastBit, a.Most + b.Most, true);
    }

    private Sizes OfCall(Node call, Sizes a, Sizes b, Interval range)
    {
        var function = call.Function!;
        var exponent =
            function == Builtins.Abs ? 1
            : function == Builtins.Sqrt ? 0.5
            : function == Builtins.Pow && call[1].IsConstant ? call[1].Value
            : 0;
        if (exponent != 0 && !double.IsNaN(exponent))
        {
            return a.Power(exponent, mayBeInfinite: !_ranges[call[0]].IsBounded);
        }

        if (function.Choice is not null)
        {
            return Union(a, b);
        }

        // Such a function is tiny only where its argument is.
        var keepsSize =
            function.Arity == 1
            && function.Conditioning is Conditioning.Proportional or Conditioning.Additive or Conditioning.Logarithmic;
        var least =
            range.IsInteger ? 1
            : function.Conditioning == Conditioning.Logarithmic ? NearestToZero
            : keepsSize ? Math.Min(a.Least / 2, NearestToZero)
            : 0;
        return Sizes.Any with { Least = least };
    }
}
