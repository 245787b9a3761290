namespace FormulaGen.Runtime;

// How a search ends: which points it puts to the root test.
internal ref partial struct SystemSearch<TSystem>
{
    // In units of what rounding explains. The second is for a point that Newton's method cannot improve.
    private const double Tight = 2;
    private const double Loose = 1024;

    // An unknown is tried at zero or at a bound once it has come this near, as a share of the largest size that it has
    // had. The second share is for when rounding lets it come no nearer.
    private const double Close = 1e-10;
    private const double Near = 1e-4;

    private readonly bool IsRoot(scoped ReadOnlySpan<double> x) =>
        new RootTest<TSystem>(_system, x, Here, _low, _high).Passes();

    // The bound on the noise is generous, so a last step usually gains digits.
    private bool Finish(scoped Span<double> step)
    {
        for (var j = 0; j < _count; j++)
        {
            step[j] += _x[j];
        }

        if (Evaluate(step) && Here.IsSmall(step, Tight))
        {
            step.CopyTo(_x);
        }

        return Evaluate(_x) && IsRoot(_x);
    }

    // A multiple root at zero, or a root on a bound, is approached forever and never reached.
    private bool Snap(scoped ReadOnlySpan<double> peaks, double share)
    {
        Span<double> snapped = stackalloc double[_count];
        double largest = 0;
        foreach (var x in _x)
        {
            largest = Math.Max(largest, Math.Abs(x));
        }

        for (var j = 0; j < _count; j++)
        {
            var near = Math.Max(share * peaks[j], 1e-15 * largest);
            snapped[j] =
                Math.Abs(_x[j]) <= near && _low[j] <= 0 && _high[j] >= 0 ? 0
                : _x[j] - _low[j] <= near ? _low[j]
                : _high[j] - _x[j] <= near ? _high[j]
                : _x[j];
        }

        var isRoot = !snapped.SequenceEqual(_x) && Evaluate(snapped) && Here.IsSmall(snapped, Tight) && IsRoot(snapped);
        if (isRoot)
        {
            snapped.CopyTo(_x);
        }

        return isRoot;
    }
}
