namespace FormulaGen.Runtime;

// Whether a point is a root.
internal ref partial struct SystemSearch<TSystem>
{
    // In units of what rounding explains. The second is for a point that Newton's method cannot improve.
    private const double Tight = 2;
    private const double Loose = 1024;

    private readonly double Tolerance(int row, scoped ReadOnlySpan<double> x) =>
        2.3e-16 * ((Doubles.IsFinite(_results[_count + row]) ? _results[_count + row] : 0) + Change(row, x));

    private readonly bool IsSmall(scoped ReadOnlySpan<double> x, double allowance)
    {
        var isSmall = true;
        for (var i = 0; i < _count; i++)
        {
            isSmall &= Math.Abs(_results[i]) <= allowance * Tolerance(i, x);
        }

        return isSmall;
    }

    // The bound on the noise is generous, so a last step usually gains digits.
    private bool Finish(scoped Span<double> step)
    {
        for (var j = 0; j < _count; j++)
        {
            step[j] += _x[j];
        }

        if (Evaluate(step) && IsSmall(step, Tight))
        {
            step.CopyTo(_x);
        }

        return Evaluate(_x) && IsIsolated(_x);
    }

    // A multiple root at zero, or a root on a bound, is approached forever and never reached.
    private bool Snap(scoped ReadOnlySpan<double> peaks)
    {
        Span<double> snapped = stackalloc double[_count];
        double largest = 0;
        foreach (var x in _x)
        {
            largest = Math.Max(largest, Math.Abs(x));
        }

        for (var j = 0; j < _count; j++)
        {
            var near = Math.Max(1e-10 * peaks[j], 1e-15 * largest);
            snapped[j] =
                Math.Abs(_x[j]) <= near && _low[j] <= 0 && _high[j] >= 0 ? 0
                : _x[j] - _low[j] <= near ? _low[j]
                : _high[j] - _x[j] <= near ? _high[j]
                : _x[j];
        }

        var isRoot = !snapped.SequenceEqual(_x) && Evaluate(snapped) && IsSmall(snapped, Tight) && IsIsolated(snapped);
        if (isRoot)
        {
            snapped.CopyTo(_x);
        }

        return isRoot;
    }

    // Residuals that merely flatten towards zero round to it too, but do not leave it again. They would do so in the
    // direction that the Jacobian sees least.
    private bool IsIsolated(scoped ReadOnlySpan<double> x)
    {
        Span<double> sizes = stackalloc double[_count],
            weakest = stackalloc double[_count],
            floors = stackalloc double[_count];
        Linear.Sizes(x, sizes);
        for (var i = 0; i < _count; i++)
        {
            floors[i] = Math.Abs(_results[i]) + Tolerance(i, x);
            weakest[i] = (floors[i] + (1e-16 * Change(i, sizes))) * (1 + Math.Sqrt(i)) * (i % 2 == 0 ? 1 : -1);
        }

        var isRegular = Linear.Solve(Jacobian, sizes, weakest);
        var length = 0.0;
        for (var j = 0; j < _count; j++)
        {
            length = Math.Max(length, Math.Abs(weakest[j]) / sizes[j]);
        }

        return (isRegular && length < 1e-9)
            || (Rises(x, weakest, floors, length, isRegular) && Rises(x, weakest, floors, -length, isRegular));
    }

    // The last try is by the uncertainty itself, for an unknown that is zero but for rounding. There every residual
    // must follow.
    private bool Rises(
        scoped ReadOnlySpan<double> x,
        scoped ReadOnlySpan<double> direction,
        scoped ReadOnlySpan<double> floors,
        double length,
        bool isRegular
    )
    {
        const int Tries = 6;
        Span<double> beside = stackalloc double[_count];
        for (var attempt = 0; attempt < (isRegular ? Tries + 1 : Tries) && Doubles.IsFinite(length); attempt++)
        {
            var times = attempt == Tries ? 64 * Math.Sign(length) : Math.Pow(64, attempt - Tries) / length;
            for (var j = 0; j < _count; j++)
            {
                beside[j] = x[j] + (times * direction[j]);
            }

            var isOutside = !Evaluate(beside);
            var risen = 0;
            for (var i = 0; i < _count; i++)
            {
                risen += Math.Abs(_results[i]) > 4 * (floors[i] + Tolerance(i, beside)) ? 1 : 0;
            }

            if (isOutside || risen >= (attempt == Tries ? _count : 1))
            {
                return _evaluations <= MaxEvaluations && NestedWork.TrySpend();
            }
        }

        return false;
    }
}
