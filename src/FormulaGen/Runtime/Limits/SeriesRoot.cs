namespace FormulaGen.Runtime;

/// <summary>
/// Follows the root of an equation away from a point, also where it is a multiple root or sits on a kink.
/// </summary>
internal readonly ref struct SeriesRoot
{
    private readonly Tape _equation;
    private readonly Span<Series> _inputs;
    private readonly double _root;

    private SeriesRoot(Tape equation, Span<Series> inputs, double root)
    {
        _equation = equation;
        _inputs = inputs;
        _root = root;
    }

    public static Series Find(
        ref SeriesArithmetic arithmetic,
        Tape equation,
        ReadOnlySpan<Series> operands,
        ReadOnlySpan<bool> needed
    )
    {
        const int FirstCapture = LiteralArithmetic.FirstCapture;
        Span<double> limits = stackalloc double[operands.Length];
        var moves = false;
        for (var k = 0; k < operands.Length; k++)
        {
            if (k >= FirstCapture && operands[k].Decay.Sign < 0)
            {
                return Series.Unknown;
            }

            limits[k] = operands[k].Limit;
            moves |= k >= FirstCapture && !operands[k].IsConstant;
        }

        var root = default(LiteralArithmetic).Solve(equation, limits, needed);
        if (!moves || double.IsNaN(root))
        {
            return root;
        }

        var count = operands.Length - FirstCapture + 1;
        var borrowed = Machine<Series, SeriesArithmetic>.Borrow(count);
        var search = new SeriesRoot(equation, borrowed is null ? stackalloc Series[count] : borrowed, root);
        for (var k = 1; k < count; k++)
        {
            search._inputs[k] = limits[FirstCapture + k - 1];
        }

        // How the residual leaves zero on each side of the root, while the captures stand still.
        var above = search.Residual(ref arithmetic, Series.Of(1, Decay.Linear, arithmetic.Capacity));
        var below = search.Residual(ref arithmetic, Series.Of(-1, Decay.Linear, arithmetic.Capacity));
        operands.Slice(FirstCapture).CopyTo(search._inputs.Slice(1));
        var upFirst = root < limits[2] && (root <= limits[1] || limits[0] >= root);
        var shift = search.Shift(ref arithmetic, upFirst ? 1 : -1, upFirst ? above : below);
        shift ??= search.Shift(ref arithmetic, upFirst ? -1 : 1, upFirst ? below : above);
        Machine<Series, SeriesArithmetic>.GiveBack(borrowed);
        if (shift is { } found)
        {
            return (found + root) with { Literal = root };
        }

        // It is certain that there is no root on this side only if the leading terms of the residual are known.
        return (above.HasTerms && below.HasTerms ? double.NaN : Series.Unknown) with
        {
            Literal = root,
        };
    }

    // The residual at the root itself is rounding error, and is dropped.
    private Series Residual(ref SeriesArithmetic arithmetic, in Series shift)
    {
        _inputs[0] = (shift + _root) with { Literal = _root };
        var residual = arithmetic.Run(_equation, _inputs);
        return residual.IsSpecial || residual.Decay.Sign < 0 ? residual : residual.Vanishing();
    }

    // How far the root moves if it goes one way, or null if no root lies that way.
    private Series? Shift(ref SeriesArithmetic arithmetic, int direction, in Series response)
    {
        var residual = Residual(ref arithmetic, 0);
        if (response.IsSpecial)
        {
            return null;
        }

        var order = response.Decay.Power;
        if (
            !response.HasTerms
            || response.Decay is not { Exponential: 0, Logarithmic: 0, Power: > 0 }
            || residual.IsSpecial
        )
        {
            return Series.Unknown;
        }

        if (!residual.HasTerms)
        {
            return Series.Below(residual.Decay * (1 / Math.Max(order, 1e-9)));
        }

        // The shift that is just large enough to cancel the residual's first term, if the signs allow.
        var size = Series.Of(residual.Coefficient / response.Coefficient, residual.Decay, arithmetic.Capacity);
        var shift = SeriesMath.Abs(size).Pow(1 / order) * direction;
        var left = Residual(ref arithmetic, shift);
        if (left.IsSpecial || !(left.Decay > residual.Decay))
        {
            return left.HasTerms && (left.IsSpecial || left.Sign == residual.Sign) && size.Sign > 0
                ? null
                : Series.Unknown;
        }

        // At a simple root, each step of Newton's method then yields one more term.
        var slope = Series.Of(response.Coefficient * direction);
        for (var step = 0; order == 1 && left.HasTerms && step < arithmetic.Capacity; step++)
        {
            shift -= left / slope;
            left = Residual(ref arithmetic, shift);
        }

        var unexplained = left.Decay + (residual.Decay * -1);
        return left.IsSpecial
            ? Series.Unknown
            : shift + Series.Below(shift.Decay + (unexplained * Math.Min(1, 1 / order)));
    }
}
