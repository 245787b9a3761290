namespace FormulaGen.Runtime;

/// <summary>
/// The safeguarded solver for systems. It begins as generated code does, so that both tend to one root. Then it tries
/// other methods, and other starts.
/// </summary>
internal ref partial struct SystemSearch<TSystem>
    where TSystem : struct, ISystem
{
    private const int MaxEvaluations = 20_000;
    private const int Restarts = 40;

    private readonly TSystem _system;
    private readonly int _count;
    private readonly ReadOnlySpan<double> _low;
    private readonly ReadOnlySpan<double> _high;
    private readonly Span<double> _x;

    // What the system gave at the point that was evaluated last.
    private readonly Span<double> _results;
    private int _evaluations;

    private SystemSearch(TSystem system, ReadOnlySpan<double> operands, Span<double> x, Span<double> results)
    {
        _system = system;
        _count = x.Length;
        _low = operands.Slice(_count, _count);
        _high = operands.Slice(2 * _count, _count);
        _x = x;
        _results = results;
    }

    private readonly Linearisation Here => new(_count, _results);

    /// <summary>Finds a root to rounding error, in a bounded number of steps, or makes every unknown NaN.</summary>
    /// <param name="system">The equations.</param>
    /// <param name="operands">The starts, the lower bounds and the upper bounds.</param>
    /// <param name="root">Receives the unknowns.</param>
    public static void Find(TSystem system, ReadOnlySpan<double> operands, Span<double> root)
    {
        Span<double> results = stackalloc double[Linearisation.Length(root.Length)];
        NestedWork.Enter();
        try
        {
            if (!new SystemSearch<TSystem>(system, operands, root, results).From(operands.Slice(0, root.Length)))
            {
                root.Fill(double.NaN);
            }
        }
        finally
        {
            NestedWork.Leave();
        }
    }

    private bool From(ReadOnlySpan<double> start)
    {
        for (var j = 0; j < _count; j++)
        {
            if (
                !(_low[j] <= _high[j])
                || (double.IsNaN(start[j]) && double.IsInfinity(_low[j]) && double.IsInfinity(_high[j]))
            )
            {
                return false;
            }
        }

        var found =
            (Start(start, 0) && Newton(Stride.Damped))
            || (Start(start, 0) && Marquardt())
            || (Start(start, 0) && Newton(Stride.Proportional))
            || (Start(start, 0) && Newton(Stride.Full));
        for (var restart = 1; !found && restart <= Restarts; restart++)
        {
            found = Start(start, restart) && (restart % 3 == 0 ? Marquardt() : Newton(Stride.Damped));
        }

        return found;
    }

    // Later starts are scattered ever more widely, at last over decades.
    private bool Start(ReadOnlySpan<double> start, int restart)
    {
        for (var j = 0; j < _count; j++)
        {
            var given = Doubles.IsFinite(start[j]) ? start[j] : 1;
            var size = given == 0 ? 1 : Math.Abs(given);
            var share = (0.5 + (restart * Math.Sqrt(2 + (j * 3.7)))) % 1;
            var x =
                restart == 0 ? given
                : restart > Restarts / 2
                    ? (given < 0 ? -size : size) * Math.Pow(10, (restart - (Restarts / 2)) * ((2 * share) - 1))
                : given + (size * ((2 * share) - 1) * Math.Pow(1.4, restart - 6));
            var scatters = restart > 0 && !(x > _low[j] && x < _high[j]) && Doubles.IsFinite(_high[j] - _low[j]);
            _x[j] =
                scatters ? _low[j] + (share * (_high[j] - _low[j]))
                : restart > 0 ? Inside(j, given, x)
                : x;
            _x[j] = Math.Max(_low[j], Math.Min(_high[j], _x[j]));
        }

        return Evaluate(_x);
    }

    // A step that crosses a bound goes most of the way to it instead.
    private readonly double Inside(int j, double from, double to) =>
        to < _low[j] ? _low[j] + (Stepping.BoundShare * (from - _low[j]))
        : to > _high[j] ? _high[j] + (Stepping.BoundShare * (from - _high[j]))
        : to;

    /// <summary>Whether a point lies in the bounds, and the residuals are finite there.</summary>
    private bool Evaluate(scoped ReadOnlySpan<double> x)
    {
        var isUsable = ++_evaluations <= MaxEvaluations && NestedWork.TrySpendOnSearch(_count, _evaluations);
        for (var j = 0; j < _count; j++)
        {
            isUsable &= Doubles.IsFinite(x[j]) && x[j] >= _low[j] && x[j] <= _high[j];
        }

        if (!isUsable)
        {
            return false;
        }

        _system.At(x, _results);
        for (var j = 0; j < _count && Here.IsFinite; j++)
        {
            ReplaceVerticalTangents(x, j);
        }

        return Here.IsFinite;
    }

    // Where a residual has no finite derivative in an unknown, as sqrt has none at 0, a chord over the last bits of
    // that unknown stands in. Newton's method then leaves the unknown where it is, and corrects the others.
    private readonly void ReplaceVerticalTangents(scoped ReadOnlySpan<double> x, int j)
    {
        var isFinite = true;
        for (var i = 0; i < _count; i++)
        {
            isFinite &= Doubles.IsFinite(Here.Jacobian[(i * _count) + j]);
        }

        Span<double> beside = stackalloc double[isFinite ? 0 : _count],
            there = stackalloc double[isFinite ? 0 : _results.Length];
        for (var side = 1; !isFinite && side >= -1 && NestedWork.TrySpendOnSearch(_count, _evaluations); side -= 2)
        {
            x.CopyTo(beside);
            beside[j] += side * Math.Max(1e-15 * Math.Abs(x[j]), 1e-100);
            _system.At(beside, there);
            isFinite = true;
            for (var i = 0; i < _count; i++)
            {
                ref var entry = ref _results[((2 + i) * _count) + j];
                entry = Doubles.IsFinite(entry) ? entry : (there[i] - _results[i]) / (beside[j] - x[j]);
                isFinite &= Doubles.IsFinite(entry);
            }
        }
    }
}
