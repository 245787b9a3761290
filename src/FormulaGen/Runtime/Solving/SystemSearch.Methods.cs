namespace FormulaGen.Runtime;

// Each method starts from a point that has just been evaluated.
internal ref partial struct SystemSearch<TSystem>
{
    private const int MaxSteps = 200;
    private const int MaxHalvings = 40;

    // A step has gained little if it leaves more than this share of the residuals.
    private const double Stalled = 0.75;

    private enum Stride
    {
        /// <summary>
        /// Halved until the residuals fall, each weighed by the terms that the step means to cancel in it.
        /// </summary>
        Damped,

        /// <summary>The same in the logarithms of the unknowns, which keeps their signs and crosses decades.</summary>
        Proportional,

        /// <summary>Halved only to stay in the domain, which can leap out of a valley that has no root.</summary>
        Full,
    }

    private bool Newton(Stride stride)
    {
        Span<double> step = stackalloc double[_count],
            moves = stackalloc double[_count],
            weights = stackalloc double[_count];
        Span<double> next = stackalloc double[_count],
            peaks = stackalloc double[_count];
        peaks.Clear();
        var lastMove = double.PositiveInfinity;
        for (var iteration = 0; iteration < MaxSteps; iteration++)
        {
            var isRegular = NewtonStep(step);
            var move = 0.0;
            for (var j = 0; j < _count; j++)
            {
                move = Math.Max(move, step[j] == 0 ? 0 : Math.Abs(step[j] / _x[j]));
                moves[j] = Math.Abs(step[j]) + (Stepping.Slack * Math.Abs(_x[j]));
                peaks[j] = Math.Max(peaks[j], Math.Abs(_x[j]));
            }

            for (var i = 0; i < _count; i++)
            {
                weights[i] = stride == Stride.Full ? 0 : Stepping.Weight(Math.Min(1e300, Here.Change(i, moves)));
            }

            var allowed = Weighed(weights) + Stepping.Noise;
            var isStuck = move <= 1e-13 && (move > Stalled * lastMove || move < 4e-16);
            lastMove = move;
            if (Here.IsSmall(_x, isStuck ? Loose : Tight))
            {
                return Finish(step) || Snap(peaks, Near);
            }

            if (Snap(peaks, Close))
            {
                return true;
            }

            for (var j = 0; j < _count; j++)
            {
                var scales = stride == Stride.Proportional && _x[j] != 0;
                next[j] = Inside(
                    j,
                    _x[j],
                    scales ? _x[j] * Math.Exp(Math.Max(-10, Math.Min(3, step[j] / _x[j]))) : _x[j] + step[j]
                );
            }

            if (!isRegular || next.SequenceEqual(_x) || !Advance(next, weights, allowed))
            {
                return false;
            }
        }

        return false;
    }

    private readonly bool NewtonStep(scoped Span<double> step)
    {
        Span<double> sizes = stackalloc double[_count];
        Linear.Sizes(_x, sizes);
        for (var i = 0; i < _count; i++)
        {
            step[i] = -_results[i];
        }

        return Linear.Solve(Here.Jacobian, sizes, step);
    }

    private readonly double Weighed(scoped ReadOnlySpan<double> weights)
    {
        double sum = 0;
        for (var i = 0; i < _count; i++)
        {
            sum += Math.Abs(_results[i]) * weights[i];
        }

        return sum;
    }

    private bool Advance(scoped Span<double> next, scoped ReadOnlySpan<double> weights, double allowed)
    {
        for (var halving = 0; halving < MaxHalvings; halving++)
        {
            if (Evaluate(next) && Weighed(weights) <= allowed)
            {
                if (Weighed(weights) > Stalled * (allowed - Stepping.Noise))
                {
                    PreferMiddle(next, weights);
                }

                next.CopyTo(_x);
                return true;
            }

            for (var j = 0; j < _count; j++)
            {
                next[j] = halving < 10 ? (next[j] + _x[j]) / 2 : _x[j] + ((next[j] - _x[j]) / 16);
            }
        }

        return false;
    }

    // At a vertical tangent, Newton's method leaps from one side of the root to the other for ever. The root lies half
    // way. Whichever point is kept is left as the one evaluated last.
    private void PreferMiddle(scoped Span<double> next, scoped ReadOnlySpan<double> weights)
    {
        var toBeat = Weighed(weights);
        Span<double> middle = stackalloc double[_count];
        for (var j = 0; j < _count; j++)
        {
            middle[j] = (next[j] + _x[j]) / 2;
        }

        if (Evaluate(middle) && Weighed(weights) < toBeat)
        {
            middle.CopyTo(next);
        }
        else
        {
            Evaluate(next);
        }
    }

    // Levenberg and Marquardt's method, which needs no regular Jacobian. Newton's then finishes.
    private bool Marquardt()
    {
        Span<double> weights = stackalloc double[_count],
            sizes = stackalloc double[_count],
            next = stackalloc double[_count];
        Span<double> here = stackalloc double[_results.Length];
        Linear.Sizes(_x, sizes);
        for (var i = 0; i < _count; i++)
        {
            weights[i] = Here.Change(i, sizes) + Math.Abs(_results[i]) is > 0 and var scale ? 1 / scale : 1;
        }

        var merit = Merit(weights);
        var damping = 0.01;
        _results.CopyTo(here);
        for (var iteration = 0; iteration < MaxSteps && damping < 1e12 && merit > 1e-30; iteration++)
        {
            DampedStep(here, weights, sizes, damping, next);
            var isBetter = Evaluate(next) && Merit(weights) < merit;
            damping = isBetter ? Math.Max(1e-30, damping / 5) : Math.Max(1e-12, damping * 4);
            if (isBetter)
            {
                merit = Merit(weights);
                next.CopyTo(_x);
                _results.CopyTo(here);
            }
        }

        return Evaluate(_x) && Newton(Stride.Damped);
    }

    private readonly void DampedStep(
        scoped ReadOnlySpan<double> here,
        scoped ReadOnlySpan<double> weights,
        scoped ReadOnlySpan<double> sizes,
        double damping,
        scoped Span<double> next
    )
    {
        var n = _count;
        Span<double> normal = stackalloc double[n * n],
            row = stackalloc double[n];
        normal.Clear();
        next.Clear();
        for (var i = 0; i < n; i++)
        {
            normal[(i * n) + i] += damping;
            for (var j = 0; j < n; j++)
            {
                row[j] = here[((2 + i) * n) + j] * sizes[j] * weights[i];
                row[j] = Doubles.IsFinite(row[j]) ? row[j] : 0;
                next[j] -= row[j] * here[i] * weights[i];
            }

            for (var k = 0; k < n * n; k++)
            {
                normal[k] += row[k / n] * row[k % n];
            }
        }

        row.Fill(1);
        Linear.Solve(normal, row, next);
        for (var j = 0; j < n; j++)
        {
            next[j] = Inside(j, _x[j], _x[j] + (next[j] * sizes[j]));
        }
    }

    private readonly double Merit(scoped ReadOnlySpan<double> weights)
    {
        double sum = 0;
        for (var i = 0; i < _count; i++)
        {
            sum += _results[i] * weights[i] * (_results[i] * weights[i]);
        }

        return sum;
    }
}
