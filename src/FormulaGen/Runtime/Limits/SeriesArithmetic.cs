namespace FormulaGen.Runtime;

/// <summary>Runs a formula on one side of a point, and takes there the branches that hold on that side.</summary>
/// <param name="capacity">How many terms are kept.</param>
/// <param name="frozen">
/// Whether to take the branches of the point itself instead, which is the convention at a kink.
/// </param>
internal struct SeriesArithmetic(int capacity, bool frozen) : IArithmetic<Series>
{
    public readonly int Capacity => capacity;

    /// <summary>Whether a branch had to be guessed, because the terms kept did not decide it.</summary>
    public bool HasGuessed { get; private set; }

    public readonly Series Constant(double value) => value;

    public readonly bool IsTrue(in Series condition) => condition.HasTerms;

    public readonly bool KeepsLooping() => !HasGuessed;

    public readonly double ValueOf(in Series constant) => constant.Limit;

    public Series Run(Tape routine, ReadOnlySpan<Series> inputs, ReadOnlySpan<double> state = default)
    {
        Span<Series> result = stackalloc Series[1];
        Machine<Series, SeriesArithmetic>.Run(ref this, routine, inputs, result, state);
        return result[0];
    }

    public Series Solve(Tape equation, ReadOnlySpan<Series> operands, ReadOnlySpan<bool> needed) =>
        SeriesRoot.Find(ref this, equation, operands, needed);

    public Series Root(Tape system, ReadOnlySpan<Series> operands, int unknowns, int which) =>
        SeriesSystem.Find(ref this, system, operands, unknowns, which);

    public Series Slope(Tape function, ReadOnlySpan<Series> operands)
    {
        Span<double> point = stackalloc double[operands.Length];
        for (var k = 0; k < point.Length; k++)
        {
            point[k] = operands[k].Literal;
        }

        var literal = default(LiteralArithmetic).Slope(function, point);
        var holds = IsTrue(operands[0]) && !operands[1].IsSpecial && !operands[1].IsUnknown;
        return (holds ? operands[1] : AlongTie(function, operands.Slice(2), point.Slice(2))) with { Literal = literal };
    }

    public Series LookUp(Operation operation, in Series x, ReadOnlySpan<double> column)
    {
        var literal = PackedNumbers.Apply(operation, column, x.Literal);
        Series result = frozen ? literal : PackedNumbers.Apply(operation, column, x.Limit);
        HasGuessed |= x.IsUnknown;
        var isAtKnot = operation != Operation.Entry && result.Limit > 0 && column[(int)result.Limit - 1] == x.Limit;
        if (!frozen && isAtKnot)
        {
            var beside = Doubles.Toward(x.Limit, SignOf(x.Vanishing()) * double.PositiveInfinity);
            result = PackedNumbers.Apply(operation, column, beside);
        }

        return result with
        {
            Literal = literal,
        };
    }

    public Series Apply(Operation operation, in Series a, in Series b)
    {
        var literal = LiteralMath.Apply(operation, a.Literal, b.Literal);
        return ((frozen ? Convention(operation, a, b, literal) : null) ?? Beside(operation, a, b)) with
        {
            Literal = literal,
        };
    }

    // The chain rule fails beside the point too, so the derivative is known to the first order at best.
    private Series AlongTie(Tape function, ReadOnlySpan<Series> inputs, Span<double> point)
    {
        if (Run(function, inputs) is { IsSpecial: true, Limit: double.NaN })
        {
            return double.NaN;
        }

        for (var k = 0; k < point.Length; k++)
        {
            point[k] = inputs[k].Limit;
        }

        Series slope = LimitSlope.Find(function, point, 0, default);
        for (var k = 0; k < point.Length; k++)
        {
            if (!inputs[k].IsConstant)
            {
                var second = LimitCurvature.Find(function, point, 0, k, default);
                var move = inputs[k].Vanishing();
                var isKnown = Doubles.IsFinite(second + point[k]) && !slope.IsSpecial && !inputs[k].IsUnknown;
                slope = isKnown
                    ? slope + (move * second) + Series.Below(move.Decay * Series.JustBeyond)
                    : Series.Unknown;
            }
        }

        return slope;
    }

    // What an operation with a kink or a jump does at the point itself, continued to both sides.
    private static Series? Convention(Operation operation, in Series a, in Series b, double literal) =>
        operation switch
        {
            Operation.Less or Operation.LessOrEqual or Operation.Equal or Operation.Sign => literal,
            Operation.Floor or Operation.Ceiling or Operation.Truncate or Operation.Round => literal,
            Operation.Abs or Operation.Hypot or Operation.CopySign when literal == 0 => literal,
            Operation.Min or Operation.Max when !double.IsNaN(literal) => literal == a.Literal ? a : b,
            Operation.CopySign when !a.IsSpecial => SeriesMath.Abs(a) * LiteralMath.CopySign(1, literal),
            Operation.Remainder when Doubles.IsFinite(literal + b.Literal) => Reduced(a, b, a.Literal, b.Literal),
            _ => default(Series?),
        };

    // a less the multiple of b that the remainder of x by y takes away.
    private static Series Reduced(in Series a, in Series b, double x, double y) =>
        (a - (b * Math.Round((x - (x % y)) / y))).WithConstant(x % y);

    private Series Beside(Operation operation, in Series a, in Series b)
    {
        if (operation is Operation.And or Operation.Or or Operation.Not)
        {
            return LiteralMath.Apply(operation, a.Sign, b.Sign);
        }

        if (operation is Operation.Less or Operation.LessOrEqual or Operation.Equal)
        {
            return LiteralMath.Apply(operation, Compare(a, b), 0);
        }

        if (operation == Operation.AtLeast)
        {
            return a;
        }

        if (operation is Operation.Min or Operation.Max)
        {
            var excess = Compare(a, b) * (operation == Operation.Max ? 1 : -1);
            return double.IsNaN(excess) ? excess : (excess >= 0 ? a : b);
        }

        if (a.IsUnknown || b.IsUnknown)
        {
            return Series.Unknown;
        }

        // A NaN or an infinity has no terms, and gives what the literal reading gives.
        var special = a.IsSpecial || b.IsSpecial || (b.IsZero && operation is Operation.Divide or Operation.Remainder);
        var keepsFirst =
            operation == Operation.CopySign || (operation == Operation.Remainder && double.IsInfinity(b.Limit));
        if (special && (a.IsSpecial || !keepsFirst))
        {
            return LiteralMath.Apply(operation, Typical(a), Typical(b));
        }

        var result = Piecewise(operation, a, b) ?? SeriesMath.Apply(operation, a, b);
        return result.IsZero && LiteralMath.Apply(operation, a.Limit, b.Limit) is 0 and var zero ? zero : result;
    }

    // A double that the series is like beside the point.
    private static double Typical(in Series a) =>
        !a.HasTerms || a.IsSpecial
            ? a.Limit
            : a.Sign * Math.Min(double.MaxValue, Math.Max(double.Epsilon, Math.Abs(a.Limit)));

    private Series? Piecewise(Operation operation, in Series a, in Series b) =>
        operation switch
        {
            Operation.Sign => SignOf(a),
            Operation.CopySign => SeriesMath.Abs(a)
                * LiteralMath.CopySign(1, SignOf(b) is not 0 and var sign ? sign : b.Limit),
            Operation.Floor or Operation.Ceiling or Operation.Truncate or Operation.Round => Whole(operation, a),
            Operation.Remainder => Remainder(a, b),
            _ => default(Series?),
        };

    // -1, 0, 1 or NaN, as a is below, at or above b, or either is NaN.
    private double Compare(in Series a, in Series b)
    {
        if (!a.IsSpecial && !b.IsSpecial)
        {
            return SignOf(a - b);
        }

        HasGuessed |= a.IsUnknown || b.IsUnknown;
        var x = Typical(a);
        var y = Typical(b);
        return x == y ? 0 : LiteralMath.Apply(Operation.Sign, x - y, 0);
    }

    private int SignOf(in Series a)
    {
        // With every term kept, a difference that is flat beyond the second order is taken for zero.
        var settled = a.IsZero || (capacity == Series.MostTerms && a.Decay > Decay.Linear * 2);
        HasGuessed |= !a.HasTerms && !settled;
        var underflows = a.Decay.Sign == 0 && a.Limit == 0;
        return underflows ? 0 : a.Sign;
    }

    private Series Whole(Operation rounding, in Series a)
    {
        if (a.Decay.Sign < 0)
        {
            return a + Series.Below(Decay.None);
        }

        // Only at a jump does the side matter.
        var x = a.Limit;
        var below = Rounded(a.Limit, -1);
        var above = Rounded(a.Limit, 1);
        return below == above || Math.Abs(x) >= Constants.TwoTo52 ? Rounded(x, 0) : Rounded(x, SignOf(a.Vanishing()));

        double Rounded(double value, int side) =>
            LiteralMath.Apply(rounding, side == 0 ? value : Doubles.Toward(value, side * double.PositiveInfinity), 0);
    }

    private Series Remainder(in Series a, in Series b)
    {
        if (b.IsSpecial)
        {
            return a;
        }

        if (a.Decay.Sign < 0 || b.Decay.Sign != 0)
        {
            return Series.Below(Decay.Min(b.Decay, Decay.None));
        }

        var rest = Reduced(a, b, a.Limit, b.Limit);
        return SignOf(rest) * a.Sign < 0 ? rest + (SeriesMath.Abs(b) * a.Sign) : rest;
    }
}
