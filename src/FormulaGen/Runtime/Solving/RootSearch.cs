namespace FormulaGen.Runtime;

/// <summary>
/// One search for a root: damped Newton first, then a scan outward. Each part returns NaN for no root.
/// </summary>
internal partial struct RootSearch<TEquation>(TEquation equation, double low, double high)
    where TEquation : struct, IEquation
{
    private const int MaxEvaluations = 5000;

#pragma warning disable IDE0044 // A readonly field would be copied for every call.
    private TEquation _equation = equation;
#pragma warning restore IDE0044
    private int _evaluations;
    private int _holes;
    private int _dips;

    public double From(double start)
    {
        var first = At(start);
        var root = Descend(first);
        root = double.IsNaN(root) ? Scan(first) : root;

        // Rounding can put a root that lies on a bound to either side of it.
        (_evaluations, var none) = (0, double.IsNaN(root));
        if (low > double.MinValue && (none || root - low <= 1e-9 * Math.Abs(low)) && IsRootAtBound(low))
        {
            return low;
        }

        return high < double.MaxValue && (none || high - root <= 1e-9 * Math.Abs(high)) && IsRootAtBound(high)
            ? high
            : root;
    }

    // The other side of the equation may have come from generated code, which rounds in its own way.
    private bool IsRootAtBound(double bound)
    {
        var end = At(bound);
        return end.Size <= 8 * (end.Tolerance + end.Granularity) && IsRoot(end);
    }

    private Probe At(double x) =>
        new(
            x,
            ++_evaluations <= MaxEvaluations && NestedWork.TrySpendOnSearch(1, _evaluations)
                ? _equation.At(x)
                : new Residual(double.NaN, 0, 0)
        );

    // Newton's method, with each step shortened until it stays in the domain and reduces the residual.
    private double Descend(Probe here)
    {
        var nearZero = Math.Abs(here.X) * 1e-12;
        for (var iteration = 0; iteration < 100 && here.Value != 0; iteration++)
        {
            var next = StepFrom(here);
            if (next.Opposes(here))
            {
                return Refine(here, next);
            }

            if (!(next.Size < here.Size))
            {
                break;
            }

            // A multiple root at zero is approached forever, and never reached.
            here = next;
            if (Math.Abs(here.X) < nearZero)
            {
                nearZero = 0;
                if (low <= 0 && high >= 0 && At(0).Value == 0)
                {
                    return 0;
                }
            }
        }

        return Confirm(here);
    }

    private Probe StepFrom(in Probe here)
    {
        var step = here.NewtonStep;
        if (!Doubles.IsFinite(step) || !Doubles.IsFinite(here.Slope))
        {
            return here;
        }

        var bound = (here.Value < 0) == (here.Slope > 0) ? high : low;
        if (Math.Abs(step) > Math.Abs(bound - here.X))
        {
            step = (bound / 2) - (here.X / 2);
        }

        for (var attempt = 0; attempt < 24; attempt++)
        {
            var negligible = here.X + step == here.X;
            var next = At(negligible ? Doubles.Toward(here.X, bound) : Math.Max(low, Math.Min(high, here.X + step)));
            if (negligible || next.Opposes(here) || next.Size < here.Size)
            {
                return next;
            }

            step /= attempt < 8 ? 2 : 16;
        }

        return here;
    }

    // A point at which the residual touches zero, with no sign change seen.
    private readonly double Confirm(in Probe point) =>
        point.Size <= point.Tolerance + point.Granularity && IsRoot(point) ? point.X : double.NaN;

    private readonly bool IsRoot(in Probe point, double seenRise = 0)
    {
        ReadOnlySpan<double> numbers = stackalloc double[]
        {
            point.Value,
            point.Noise,
            point.Slope,
            point.X,
            low,
            high,
        };
        return new RootTest<AsSystem>(
            new(_equation),
            numbers.Slice(3, 1),
            new(1, numbers.Slice(0, 3)),
            numbers.Slice(4, 1),
            numbers.Slice(5, 1)
        ).Passes(seenRise);
    }

    private readonly struct AsSystem(TEquation equation) : ISystem
    {
        public void At(ReadOnlySpan<double> x, Span<double> results)
        {
            var residual = equation.At(x[0]);
            results[0] = residual.Value;
            results[1] = residual.Noise;
            results[2] = residual.Slope;
        }
    }
}
