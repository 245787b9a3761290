namespace FormulaGen.Runtime;

/// <summary>
/// Decides whether a point is a root, for one equation and for systems. Each residual must be zero but for rounding,
/// and must leave that band of rounding noise close by. A pole, a jump, a zero that noise has made, and a curve that
/// only flattens all fail the second half.
/// </summary>
internal readonly ref struct RootTest<TSystem>
    where TSystem : struct, ISystem
{
    /// <summary>
    /// How many times its noise a residual must reach, at a distance as large as the root itself. So noise may move a
    /// simple root by a millionth at most.
    /// </summary>
    private const double Clearance = 1 << 20;

    // How many times the bound on its noise a residual may be.
    private const double Allowance = 1024;

    // How many times its noise a residual is moved, to see whether the Jacobian predicts it.
    private const double Leap = 16;

    // Distances from the point, as shares of its size. Each is 64 times the one before.
    private const double Nearest = 1.0 / (1L << 42);
    private const double Farthest = 1.0 / 64;

    private readonly TSystem _system;
    private readonly ReadOnlySpan<double> _x;
    private readonly Linearisation _here;
    private readonly ReadOnlySpan<double> _low;
    private readonly ReadOnlySpan<double> _high;

    public RootTest(
        TSystem system,
        ReadOnlySpan<double> x,
        Linearisation here,
        ReadOnlySpan<double> low,
        ReadOnlySpan<double> high
    )
    {
        _system = system;
        _x = x;
        _here = here;
        _low = low;
        _high = high;
    }

    private enum Side
    {
        Flat,
        Rises,

        /// <summary>A bound or the end of the domain comes first.</summary>
        Ends,

        /// <summary>The same, so near that nothing could rise before it.</summary>
        EndsAtOnce,
    }

    /// <param name="seenRise">
    /// For one equation: a size that the search has seen the residual reach on both sides, with opposite signs.
    /// </param>
    public bool Passes(double seenRise = 0)
    {
        if (!_here.IsSmall(_x, Allowance))
        {
            return false;
        }

        // One equation may be zero on a whole interval, as floor(x) = 3 is.
        if (_x.Length == 1 && _here.Residual(0) == 0 && (_here.Noise(0) == 0 || _x[0] == 0))
        {
            return true;
        }

        // One pattern of signs may happen to miss the unknown that the equations say least about.
        var isIsolated = IsIsolated(alternate: true) && (_x.Length == 1 || IsIsolated(alternate: false));
        return (isIsolated || Clearance * Band(0) < seenRise) && NestedWork.TrySpend();
    }

    // The exact residual at the point is no further from zero than this.
    private double Band(int row) => Math.Abs(_here.Residual(row)) + _here.Rounding(row);

    // Numbers with no simple ratio, so that they favour no direction.
    private static double Scatter(int index, bool alternate) =>
        (1 + Math.Sqrt(0.7 * index)) * (alternate && index % 2 == 1 ? -1 : 1);

    private bool IsIsolated(bool alternate)
    {
        var n = _x.Length;
        Span<double> sizes = stackalloc double[n],
            aims = stackalloc double[n],
            direction = stackalloc double[n];
        Span<bool> hasLeft = stackalloc bool[n];
        hasLeft.Clear();
        Linear.Sizes(_x, sizes);
        for (var i = 0; i < n; i++)
        {
            aims[i] =
                (Math.Abs(_here.Residual(i)) + _here.Tolerance(i, _x) + (1e-16 * _here.Change(i, sizes)))
                * Scatter(i, alternate);
        }

        // The move that takes every residual across its band. It points where the equations say least.
        aims.CopyTo(direction);
        var isRegular = Linear.Solve(_here.Jacobian, sizes, direction);
        var length = 0.0;
        for (var j = 0; j < n; j++)
        {
            length = Math.Max(length, Math.Abs(direction[j]) / sizes[j]);
        }

        var isSharp = length * Clearance <= 1;
        var isSimple =
            isRegular
            && (isSharp ? IsStraight(direction, Leap, aims, hasLeft) : IsBluntButClear(direction, length, aims));
        if (isSimple)
        {
            return true;
        }

        // The root is multiple, or at a kink or a vertical tangent, or it is none.
        for (var j = 0; j < n; j++)
        {
            direction[j] =
                length > 0 && Doubles.IsFinite(length) ? direction[j] / length : sizes[j] * Scatter(j, alternate);
        }

        var ahead = Walk(direction, 1, hasLeft);
        var behind = ahead == Side.Flat ? Side.Flat : Walk(direction, -1, hasLeft);
        if (behind == Side.Flat || (ahead != Side.Rises && behind != Side.Rises))
        {
            return ahead == Side.EndsAtOnce && behind == Side.EndsAtOnce;
        }

        // An equation of a system that has not moved so far must move with one of the unknowns.
        for (var j = 0; j < n && hasLeft.IndexOf(false) >= 0; j++)
        {
            direction.Clear();
            direction[j] = sizes[j];
            Walk(direction, 1, hasLeft);
            Walk(direction, -1, hasLeft);
        }

        return hasLeft.IndexOf(false) < 0;
    }

    // Noise can move this point by more than a millionth, so the residuals must also be seen to dwarf the noise: along
    // a straight line, for an unknown that is nearly zero, or else at half the point's size from it.
    private bool IsBluntButClear(scoped ReadOnlySpan<double> direction, double length, scoped ReadOnlySpan<double> aims)
    {
        Span<bool> unused = stackalloc bool[_x.Length];
        return IsStraight(direction, Clearance, aims, unused)
            || (
                IsStraight(direction, Leap, aims, unused)
                && (DwarfsNoise(direction, 0.5 / length) || DwarfsNoise(direction, -0.5 / length))
            );
    }

    private bool DwarfsNoise(scoped ReadOnlySpan<double> direction, double times)
    {
        Span<double> beside = stackalloc double[_x.Length],
            results = stackalloc double[Linearisation.Length(_x.Length)];
        var all = TryEvaluate(direction, times, beside, results);
        for (var i = 0; i < _x.Length; i++)
        {
            all = all && Math.Abs(results[i]) > Clearance * Band(i);
        }

        return all;
    }

    private bool IsStraight(
        scoped ReadOnlySpan<double> direction,
        double leap,
        scoped ReadOnlySpan<double> aims,
        scoped Span<bool> hasLeft
    ) => IsPredicted(direction, leap, aims, hasLeft) || IsPredicted(direction, -leap, aims, hasLeft);

    private bool IsPredicted(
        scoped ReadOnlySpan<double> direction,
        double times,
        scoped ReadOnlySpan<double> aims,
        scoped Span<bool> hasLeft
    )
    {
        Span<double> beside = stackalloc double[_x.Length],
            results = stackalloc double[Linearisation.Length(_x.Length)];
        if (!TryEvaluate(direction, times, beside, results))
        {
            return false;
        }

        var there = new Linearisation(_x.Length, results);
        var isNear = Math.Abs(times) == Leap;
        var all = true;
        for (var i = 0; i < _x.Length; i++)
        {
            var move = times * aims[i];
            var isPredicted = Math.Abs(results[i] - _here.Residual(i) - move) < 0.25 * Math.Abs(move);

            // A far point says something of this one only if the noise is the same along the way.
            var isAlike =
                there.Rounding(i) >= _here.Rounding(i) / Leap && there.Rounding(i) < Math.Abs(move) / Allowance;
            hasLeft[i] |= isPredicted;
            all &= isPredicted && (isNear || isAlike);
        }

        return all;
    }

    // Marks each residual that leaves its band in a direction, and tells whether any has.
    private Side Walk(scoped ReadOnlySpan<double> direction, double sign, scoped Span<bool> hasLeft)
    {
        Span<double> beside = stackalloc double[_x.Length],
            results = stackalloc double[Linearisation.Length(_x.Length)];
        var there = new Linearisation(_x.Length, results);
        var hasRisen = false;
        for (var distance = Nearest; distance <= Farthest && !(hasRisen && hasLeft.IndexOf(false) < 0); distance *= 64)
        {
            if (!TryEvaluate(direction, sign * distance, beside, results))
            {
                return hasRisen ? Side.Rises
                    : distance * Clearance < 1 ? Side.EndsAtOnce
                    : Side.Ends;
            }

            for (var i = 0; i < _x.Length; i++)
            {
                var rises =
                    Math.Abs(results[i]) > (Math.Max(4, distance * Clearance) * Band(i)) + (4 * there.Rounding(i));
                hasLeft[i] |= rises;
                hasRisen |= rises;
            }
        }

        return hasRisen ? Side.Rises : Side.Flat;
    }

    // False outside the bounds and outside the domain.
    private bool TryEvaluate(
        scoped ReadOnlySpan<double> direction,
        double times,
        scoped Span<double> beside,
        scoped Span<double> results
    )
    {
        var isUsable = NestedWork.TrySpendOnSearch(_x.Length, evaluationsSoFar: 0);
        for (var j = 0; j < _x.Length; j++)
        {
            beside[j] = _x[j] + (times * direction[j]);
            isUsable &= Doubles.IsFinite(beside[j]) && beside[j] >= _low[j] && beside[j] <= _high[j];
        }

        if (isUsable)
        {
            _system.At(beside, results);
        }

        return isUsable && new Linearisation(_x.Length, results).IsFinite;
    }
}
