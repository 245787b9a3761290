using FormulaGen.Compiler.Model.Graphs;
using FormulaGen.Compiler.Model.Intervals;

namespace FormulaGen.Analyzers.Flow.States;

/// <summary>The values that a loop's variable takes, rounded as the program rounds them.</summary>
internal sealed record Progression(double Start, Op Op, double Step, bool IsSingle)
{
    private const int MostStepped = 2_000_000;

    // Sums of whole numbers are exact, so these need no stepping.
    private bool IsExact =>
        !IsSingle && Op is Op.Add or Op.Subtract && Start % 1 == 0 && Step % 1 == 0 && Math.Abs(Start) < 1e15;

    /// <summary>
    /// How often the loop can go round while the variable is in one interval before its step and in another after, or
    /// null if without end.
    /// </summary>
    public long? Count(Interval before, Interval after)
    {
        if (IsExact)
        {
            var low = 0L;
            var high = (long)(1e15 / Math.Max(1, Math.Abs(Step)));
            var unlimited = Continues(0) && Continues(high);
            while (low < high && Continues(0))
            {
                var middle = low + ((high - low) / 2);
                (low, high) = Continues(middle) ? (middle + 1, high) : (low, middle);
            }

            return unlimited ? null : low;
        }

        var count = 0;
        for (
            var (x, next) = (Start, Next(Start));
            before.Contains(x) && after.Contains(next);
            (x, next) = (next, Next(next))
        )
        {
            if (
                ++count > MostStepped
                || next == x
                || double.IsInfinity(next > x ? Math.Min(before.High, after.High) : Math.Max(before.Low, after.Low))
            )
            {
                return null;
            }
        }

        return count;

        bool Continues(long pass) => before.Contains(Exact(pass)) && after.Contains(Exact(pass + 1));
    }

    /// <summary>The values after so many passes, which must ascend, or null if that is too far to step.</summary>
    public List<double>? At(IReadOnlyList<long> passes)
    {
        if (IsExact && Math.Abs(Exact(passes[passes.Count - 1])) < 9e15)
        {
            return [.. passes.Select(Exact)];
        }

        var x = Start;
        var done = 0L;
        return passes[passes.Count - 1] > MostStepped
            ? null
            :
            [
                .. passes.Select(pass =>
                {
                    for (; done < pass; done++)
                    {
                        x = Next(x);
                    }

                    return x;
                }),
            ];
    }

    private double Exact(long pass) => Arithmetic.Apply(Op, null, Start, pass * Step, 0);

    private double Next(double x) =>
        Arithmetic.Apply(Op, null, x, Step, 0) is var next && IsSingle ? (float)next : next;
}
