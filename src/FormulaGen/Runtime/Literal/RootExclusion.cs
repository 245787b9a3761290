namespace FormulaGen.Runtime;

/// <summary>
/// Proves by interval arithmetic that an equation has no root. That takes a few evaluations, where a search that finds
/// nothing takes thousands.
/// </summary>
internal ref struct RootExclusion
{
    private const int MostEvaluations = 64;
    private const int MostForks = 3;

    // An interval that spans many decades is cut this many times as far out as its nearer end.
    private const double Stride = 32;

    private readonly Tape _equation;
    private readonly Span<Enclosure> _inputs;
    private int _evaluations;

    private RootExclusion(Tape equation, Span<Enclosure> inputs)
    {
        _equation = equation;
        _inputs = inputs;
    }

    /// <summary>True only if it is sure that there is none.</summary>
    public static bool HasNoRoot(Tape equation, double low, double high, ReadOnlySpan<double> captures)
    {
        Span<Enclosure> inputs = stackalloc Enclosure[captures.Length + 1];
        for (var k = 0; k < captures.Length; k++)
        {
            inputs[k + 1] = Enclosure.Of(captures[k]);
        }

        var proof = new RootExclusion(equation, inputs);
        low = Math.Max(low, double.MinValue);
        high = Math.Min(high, double.MaxValue);
        return low < 0 && high > 0
            ? proof.Excludes(0, high) && proof.Excludes(low, 0)
            : low <= high && proof.Excludes(low, high);
    }

    // The ends have one sign. The count of evaluations bounds the recursion.
    private bool Excludes(double low, double high)
    {
        Span<Enclosure> results = stackalloc Enclosure[2];
        var whole = Over(low, high, results.Slice(0, 1));
        if (_evaluations > MostEvaluations || !results[0].HasZero)
        {
            return _evaluations <= MostEvaluations;
        }

        // A residual that only rises or only falls is nearest to zero at an end.
        if (!whole.MayBreak && !Over(low, high, results).MayBreak && !results[1].HasZero && !results[1].IsEmpty)
        {
            var (nearEnd, farEnd) = high > 0 ? (low, high) : (high, low);
            var outward = (results[1].Low > 0) == (high > 0) ? 1 : -1;
            return SignAt(nearEnd) == outward || SignAt(farEnd) == -outward;
        }

        var near = Math.Min(Math.Abs(low), Math.Abs(high));
        var far = Math.Max(Math.Abs(low), Math.Abs(high));
        var size =
            near == 0
                ? Math.Min(1, far / 4)
                : Math.Min(Math.Sqrt(near) * Math.Sqrt(far), Math.Max(Stride * near, near * near));
        var cut = high > 0 ? size : -size;
        return cut > low && cut < high && Excludes(low, cut) && Excludes(cut, high);
    }

    // 0 unless it is sure.
    private int SignAt(double x)
    {
        Span<Enclosure> residual = stackalloc Enclosure[1];
        Over(x, x, residual);
        return residual[0].HasZero || residual[0].IsEmpty ? 0 : Math.Sign(residual[0].Low);
    }

    // The residual, and its derivative if there is room for it, by way of every branch that may be taken.
    private EnclosureArithmetic Over(double low, double high, scoped Span<Enclosure> results)
    {
        var around = Enclosure.Around(low, high);
        _inputs[0] = new(Math.Max(around.Low, double.MinValue), Math.Min(around.High, double.MaxValue));
        var all = Enclosure.None;
        var forks = 0;
        var arithmetic = default(EnclosureArithmetic);
        for (var choices = 0; choices < 1 << forks; choices++)
        {
            arithmetic = new EnclosureArithmetic(choices);
            Machine<Enclosure, EnclosureArithmetic>.Run(ref arithmetic, _equation, _inputs, results);
            all = all.Union(results[0]);
            forks = Math.Max(forks, arithmetic.Forks);
            _evaluations += arithmetic.IsHopeless || forks > MostForks ? MostEvaluations + 1 : 1;
            if (_evaluations > MostEvaluations)
            {
                all = Enclosure.All;
                break;
            }
        }

        results[0] = all;
        return arithmetic;
    }
}
