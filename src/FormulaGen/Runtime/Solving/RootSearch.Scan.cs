namespace FormulaGen.Runtime;

internal partial struct RootSearch<TEquation>
{
    private const int EvenSteps = 64;

    // Walks outward on both sides in growing steps, so that the root found tends to be the nearest.
    private double Scan(in Probe start)
    {
        var left = start;
        var right = start;
        var leftDone = start.X == low;
        var rightDone = start.X == high;
        var distance = Math.Max((start.X == 0 ? 1 : Math.Abs(start.X)) / 16, 1e-300);
        for (var round = 0; !leftDone || !rightDone; round++)
        {
            var root = rightDone ? double.NaN : Advance(ref right, Math.Min(high, start.X + distance));
            root = leftDone || !double.IsNaN(root) ? root : Advance(ref left, Math.Max(low, start.X - distance));
            if (!double.IsNaN(root))
            {
                return root;
            }

            leftDone = start.X - distance <= low;
            rightDone = start.X + distance >= high;
            distance *= round < 32 || distance is > 1e-12 and < 1e12 ? 2 : 1 << 20;
        }

        return low > double.MinValue && high < double.MaxValue ? ScanEvenly() : double.NaN;
    }

    // Growing steps can stride over a root that lies beside a pole or another root.
    private double ScanEvenly()
    {
        var last = At(low);
        var root = double.NaN;
        for (var i = 1; i <= EvenSteps && double.IsNaN(root); i++)
        {
            root = Advance(ref last, Math.Min(high, (low / EvenSteps * (EvenSteps - i)) + (high / EvenSteps * i)));
        }

        return root;
    }

    private double Advance(ref Probe last, double x)
    {
        var next = At(x);
        if (next.Value == 0)
        {
            // A false zero is skipped, so that a sign change across it is still seen.
            return Confirm(next);
        }

        var previous = last;
        last = next;
        return previous.Opposes(next) ? Refine(previous, next)
            : previous.IsDefined && next.IsDefined ? SearchDip(previous, next)
            : previous.IsDefined ? ApproachEdge(previous, next)
            : next.IsDefined ? ApproachEdge(next, previous)
            : double.NaN;
    }

    // Where the residual falls from both ends, it has a minimum between them, which may reach zero.
    private double SearchDip(Probe a, Probe b)
    {
        if (!FallsTowards(a, b) || !FallsTowards(b, a) || ++_dips > 6)
        {
            return double.NaN;
        }

        while (!Doubles.AreAdjacent(a.X, b.X))
        {
            var next = At(Doubles.Middle(a.X, b.X));
            if (next.Opposes(a))
            {
                return Refine(a, next);
            }

            if (!next.IsDefined || next.Value == 0)
            {
                return Confirm(next);
            }

            (a, b) = FallsTowards(next, b) ? (next, b) : (a, next);
        }

        return Confirm(a.Size <= b.Size ? a : b);
    }

    private static bool FallsTowards(in Probe from, in Probe to) =>
        to.X > from.X ? from.NewtonStep > 0 : from.NewtonStep < 0;
}
