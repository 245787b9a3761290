namespace FormulaGen.Runtime;

/// <summary>Runs an equation over a whole interval of its unknown.</summary>
/// <param name="choices">
/// A bit for each comparison that may go either way, in the order in which they are met. It says which way to take it.
/// </param>
internal struct EnclosureArithmetic(int choices) : IArithmetic<Enclosure>
{
    /// <summary>How many comparisons may have gone either way.</summary>
    public int Forks { get; private set; }

    /// <summary>Whether the interval may hold a jump, a pole or the end of a domain.</summary>
    public bool MayBreak { get; private set; }

    /// <summary>Whether an operation has no rule here, so that no narrower interval would help.</summary>
    public bool IsHopeless { get; private set; }

    public readonly Enclosure Constant(double value) => Enclosure.Of(value);

    public readonly bool IsTrue(in Enclosure condition) => condition.Low != 0;

    public bool KeepsLooping()
    {
        IsHopeless = true;
        return false;
    }

    public readonly double ValueOf(in Enclosure constant) => constant.Low;

    public Enclosure Solve(Tape equation, ReadOnlySpan<Enclosure> operands, ReadOnlySpan<bool> needed) => GiveUp();

    public Enclosure Root(Tape system, ReadOnlySpan<Enclosure> operands, int unknowns, int which) => GiveUp();

    public Enclosure Slope(Tape function, ReadOnlySpan<Enclosure> operands) => GiveUp();

    public Enclosure LookUp(Operation operation, in Enclosure x, ReadOnlySpan<double> column)
    {
        if (operation != Operation.Entry)
        {
            var segments = new Enclosure(
                PackedNumbers.Apply(operation, column, x.Low),
                PackedNumbers.Apply(operation, column, x.High)
            );
            MayBreak |= segments.Low != segments.High;
            return x.IsEmpty ? Enclosure.Of(0) : segments;
        }

        // An index is whole, though arithmetic has widened its bounds. Outside the column its entry is never used.
        var entries = Enclosure.None;
        for (var row = Math.Max(0, Math.Ceiling(x.Low)); row <= Math.Min(x.High, column.Length - 1); row++)
        {
            entries = entries.Union(Enclosure.Of(column[(int)row]));
        }

        return entries;
    }

    public Enclosure Apply(Operation operation, in Enclosure a, in Enclosure b)
    {
        if (operation.IsCondition())
        {
            return Enclosure.Of(Decide(operation, a, b) ? 1 : 0);
        }

        if (a.IsEmpty || b.IsEmpty)
        {
            // NaN^0 and 1^NaN are 1, infinity wins in hypot, and copysign takes only a sign.
            var isStrict =
                operation == Operation.Pow
                    ? a.IsEmpty && !b.HasZero
                    : operation is not (Operation.Hypot or Operation.CopySign);
            return isStrict ? Enclosure.None : GiveUp();
        }

        return operation switch
        {
            Operation.Add => a + b,
            Operation.Subtract => a + -b,
            Operation.Multiply => a * b,
            Operation.Divide => a * Reciprocal(b),
            Operation.Negate => -a,
            Operation.Abs => a.Size,
            Operation.Min => new(Math.Min(a.Low, b.Low), Math.Min(a.High, b.High)),
            Operation.Max or Operation.AtLeast => new(Math.Max(a.Low, b.Low), Math.Max(a.High, b.High)),
            Operation.Pow => Power(a, b),
            _ => ByTrend(Functions.Of(operation), a),
        };
    }

    private Enclosure ByTrend(Function function, in Enclosure x) =>
        function.Trend switch
        {
            Trend.Monotonic => Monotonic(function.Operation, x),
            Trend.Even => Monotonic(function.Operation, x.Size),
            Trend.Wave => Wave(function.Operation, x),
            Trend.Steps => Steps(function.Operation, x),
            _ => GiveUp(),
        };

    private static Enclosure Wave(Operation operation, in Enclosure x)
    {
        var start = LiteralMath.Apply(operation, x.Low, 0);
        var width = x.High - x.Low;
        return width < 2
            ? Enclosure.Around(Math.Max(-1, start - width), Math.Min(1, start + width))
            : Enclosure.Around(-1, 1);
    }

    private bool Decide(Operation operation, in Enclosure a, in Enclosure b)
    {
        if (operation is Operation.And or Operation.Or or Operation.Not)
        {
            return LiteralMath.Apply(operation, a.Low, b.Low) != 0;
        }

        // After a pole or the end of a domain, an operand may be NaN in part of the interval, and every comparison is
        // false there.
        var mayHold =
            !a.IsEmpty
            && !b.IsEmpty
            && (
                operation == Operation.Less
                    ? a.Low < b.High
                    : a.Low <= b.High && (operation != Operation.Equal || b.Low <= a.High)
            );
        var mayBeNaN = MayBreak || double.IsInfinity(a.Low - a.High + b.Low - b.High);
        var mayFail =
            mayBeNaN
            || (
                operation == Operation.Equal ? a.Low < b.High || b.Low < a.High
                : operation == Operation.Less ? a.High >= b.Low
                : a.High > b.Low
            );
        if (!mayHold || !mayFail)
        {
            return mayHold;
        }

        MayBreak = true;
        return ((choices >> Forks++) & 1) != 0;
    }

    private Enclosure Reciprocal(in Enclosure x)
    {
        MayBreak |= x.HasZero;
        return !x.HasZero || 1 / x.Low == 1 / x.High ? Enclosure.Around(1 / x.Low, 1 / x.High)
            : x.Low == 0 && x.High > 0 ? Enclosure.Around(1 / x.High, double.PositiveInfinity)
            : x.High == 0 && x.Low < 0 ? Enclosure.Around(double.NegativeInfinity, 1 / x.Low)
            : Enclosure.All;
    }

    private Enclosure Power(Enclosure x, in Enclosure y)
    {
        if (y.Low == y.High && y.Low % 1 == 0)
        {
            x = y.Low < 0 ? Reciprocal(x) : x;
            x = y.Low % 2 == 0 ? x.Size : x;
            return Enclosure.Around(
                LiteralMath.Apply(Operation.Pow, x.Low, Math.Abs(y.Low)),
                LiteralMath.Apply(Operation.Pow, x.High, Math.Abs(y.Low))
            );
        }

        // An exponent that varies can be whole in places, where a negative number has a power.
        if (y.Low != y.High && x.Low < 0)
        {
            MayBreak = true;
            return Enclosure.All;
        }

        var product = Monotonic(Operation.Log, x) is { IsEmpty: false } log ? log * y : Enclosure.None;
        var power = product.IsEmpty ? product : Monotonic(Operation.Exp, product);
        return y.HasZero ? power.Union(Enclosure.Of(1)) : power;
    }

    private Enclosure Steps(Operation operation, in Enclosure x)
    {
        var steps = new Enclosure(LiteralMath.Apply(operation, x.Low, 0), LiteralMath.Apply(operation, x.High, 0));
        MayBreak |= steps.Low != steps.High;
        return steps;
    }

    private Enclosure Monotonic(Operation operation, in Enclosure x)
    {
        var domain = Functions.Of(operation).Domain;
        var low = Math.Max(x.Low, domain.Low);
        var high = Math.Min(x.High, domain.High);
        MayBreak |= low != x.Low || high != x.High;
        return low > high
            ? Enclosure.None
            : Enclosure.Around(LiteralMath.Apply(operation, low, 0), LiteralMath.Apply(operation, high, 0));
    }

    private Enclosure GiveUp()
    {
        IsHopeless = true;
        return Enclosure.All;
    }
}
