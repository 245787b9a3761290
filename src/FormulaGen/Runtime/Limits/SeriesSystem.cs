namespace FormulaGen.Runtime;

/// <summary>Follows the root of a system away from a point.</summary>
internal static class SeriesSystem
{
    public static Series Find(
        ref SeriesArithmetic arithmetic,
        Tape system,
        ReadOnlySpan<Series> operands,
        int unknowns,
        int which
    )
    {
        Span<double> limits = stackalloc double[operands.Length],
            root = stackalloc double[unknowns];
        var moves = false;
        for (var k = 0; k < operands.Length; k++)
        {
            if (k >= 3 * unknowns && operands[k].Decay.Sign < 0)
            {
                return Series.Unknown;
            }

            limits[k] = operands[k].Limit;
            moves |= k >= 3 * unknowns && !operands[k].IsConstant;
        }

        LiteralArithmetic.Solve(system, limits, root);
        if (!moves || double.IsNaN(root[0]))
        {
            return root[which];
        }

        var shift = ByNewton(
            ref arithmetic,
            system,
            operands.Slice(2 * unknowns),
            limits.Slice(2 * unknowns),
            root,
            which
        ) ?? ByDifferences(system, operands, root, which);
        return (shift + root[which]) with { Literal = root[which] };
    }

    // At a regular root each step yields a term. Null if the residuals do not come to vanish faster.
    private static Series? ByNewton(
        ref SeriesArithmetic arithmetic,
        Tape system,
        ReadOnlySpan<Series> given,
        Span<double> point,
        ReadOnlySpan<double> root,
        int which
    )
    {
        var n = root.Length;
        Span<double> inverse = stackalloc double[n * n];
        root.CopyTo(point);
        var isRegular = Invert(system, point, inverse, n);
        var borrowed = Machine<Series, SeriesArithmetic>.Borrow(given.Length + n);
        var room = borrowed is null ? stackalloc Series[given.Length + n] : borrowed.AsSpan(0, given.Length + n);
        given.CopyTo(room);
        for (var j = 0; j < n; j++)
        {
            room[j] = root[j];
        }

        var trial = arithmetic;
        var before = Decay.None;
        var shift = default(Series?);
        for (var step = 0; step <= arithmetic.Capacity; step++)
        {
            var residuals = room.Slice(given.Length);
            Machine<Series, SeriesArithmetic>.Run(ref trial, system, room.Slice(0, given.Length), residuals);
            var left = Decay.Total;
            foreach (ref var residual in residuals)
            {
                residual = residual.IsSpecial || residual.Decay.Sign < 0 ? Series.Unknown : residual.Vanishing();
                left = Decay.Min(left, residual.Decay);
            }

            if (trial.HasGuessed || !(left > before) || (!isRegular && !left.IsTotal))
            {
                break;
            }

            before = left;
            shift = step > 0 || left.IsTotal ? room[which].Vanishing() + Series.Below(left) : null;
            for (var k = 0; k < n * n && isRegular; k++)
            {
                var column = k / n;
                var j = k % n;
                room[j] = (room[j] - (residuals[column] * inverse[k])) with { Literal = root[j] };
            }
        }

        Machine<Series, SeriesArithmetic>.GiveBack(borrowed);
        return shift;
    }

    // The inverse of the Jacobian, by columns.
    private static bool Invert(Tape system, ReadOnlySpan<double> point, Span<double> inverse, int n)
    {
        Span<double> results = stackalloc double[n * (n + 2)],
            sizes = stackalloc double[n];
        LiteralArithmetic.Run(system, point, results);
        Linear.Sizes(point.Slice(0, n), sizes);
        inverse.Clear();
        var isRegular = true;
        for (var k = 0; k < n; k++)
        {
            inverse[(k * n) + k] = 1;
            isRegular &= Linear.Solve(results.Slice(2 * n), sizes, inverse.Slice(k * n, n));
        }

        return isRegular;
    }

    // At a kink or a singular root: from roots nearby, at the least distance at which they show a settled slope.
    private static Series ByDifferences(
        Tape system,
        ReadOnlySpan<Series> operands,
        ReadOnlySpan<double> root,
        int which
    )
    {
        var centre = root[which];
        var largest = 0.0;
        for (var h = 1.0 / (1L << 60); h < 1 << 30; h *= 16)
        {
            var change = LeastChange(operands.Slice(3 * root.Length), h);
            if (change < 1e-8)
            {
                continue;
            }

            var far = Moved(system, operands, root, which, h);
            var middle = Moved(system, operands, root, which, h / 2);
            var near = Moved(system, operands, root, which, h / 4);
            var coarse = ((4 * middle) - far) / h;
            var fine = ((8 * near) - (2 * middle)) / h;
            largest = Math.Max(largest, Math.Abs(far));
            if (double.IsNaN(fine + coarse))
            {
                return double.IsNaN(far) && double.IsNaN(near) ? double.NaN : Series.Unknown;
            }

            if (Math.Abs(near) > 1e-8 * Math.Abs(centre) && Math.Abs(fine - coarse) <= 3e-7 * Math.Abs(fine))
            {
                return Series.Of(fine, Decay.Linear) + Series.Below(Decay.Linear * Series.JustBeyond);
            }

            if (
                largest > 1e-3 * Math.Abs(centre)
                || (change > 1e-3 && change <= double.MaxValue)
                || (double.IsInfinity(change) && h > 1e-6)
            )
            {
                break;
            }
        }

        return largest <= 1e-14 * Math.Abs(centre) ? Series.Below(Decay.Linear * Series.JustBeyond) : Series.Unknown;
    }

    // The least relative change of a capture that moves. Below about 1e-8, rounding would hide what it does.
    private static double LeastChange(ReadOnlySpan<Series> captures, double h)
    {
        var least = double.PositiveInfinity;
        foreach (var capture in captures)
        {
            least =
                capture.Vanishing().HasTerms && capture.Limit != 0
                    ? Math.Min(least, Math.Abs(capture.Vanishing().At(h) / capture.Limit))
                    : least;
        }

        return least;
    }

    private static double Moved(
        Tape system,
        ReadOnlySpan<Series> operands,
        ReadOnlySpan<double> root,
        int which,
        double h
    )
    {
        Span<double> numbers = stackalloc double[operands.Length],
            moved = stackalloc double[root.Length];
        for (var k = 0; k < numbers.Length; k++)
        {
            numbers[k] = k < root.Length && root[k] != 0 ? root[k] : operands[k].At(h);
        }

        LiteralArithmetic.Solve(system, numbers, moved);
        return moved[which] - root[which];
    }
}
