namespace FormulaGen.Runtime;

internal partial struct RootSearch<TEquation>
{
    // Narrows a sign change: by Newton's method while its steps shrink, and by bisection otherwise.
    private double Refine(Probe a, Probe b)
    {
        var lastStep = double.PositiveInfinity;
        for (var iteration = 0; !Doubles.AreAdjacent(a.X, b.X); iteration++)
        {
            if (b.Size < a.Size)
            {
                (a, b) = (b, a);
            }

            var step = a.NewtonStep;
            var x = a.X + step;
            var inside = Doubles.IsFinite(a.Slope) && (a.X < b.X ? x >= a.X && x < b.X : x <= a.X && x > b.X);
            if (inside && a.Size <= a.Tolerance && Math.Abs(step) <= 1e-10 * Math.Abs(x))
            {
                return x;
            }

            var newton = inside && iteration < 64 && Math.Abs(step) < lastStep / 2.5;
            x =
                !newton ? Doubles.Middle(a.X, b.X)
                : x == a.X ? Doubles.Toward(a.X, b.X)
                : x;
            lastStep = newton ? Math.Abs(step) : double.PositiveInfinity;
            var next = At(x);
            if (next.Value == 0)
            {
                return x;
            }

            if (!next.IsDefined)
            {
                return AroundHole(a, next, b);
            }

            (a, b) = next.Opposes(a) ? (a, next) : (next, b);
        }

        return IsCrossing(a, b) ? (a.Size <= b.Size ? a.X : b.X) : double.NaN;
    }

    // Between adjacent doubles, a root changes sign by no more than slope and rounding explain. At a jump the gap
    // is larger, and at a pole the slope points the wrong way.
    private static bool IsCrossing(in Probe a, in Probe b)
    {
        var nearest = a.Size <= b.Size ? a : b;
        var direction = (a.X < b.X) == (a.Value < 0) ? 1 : -1;
        var explained =
            direction * a.Slope < 0 || direction * b.Slope < 0 ? 0 : 64 * Math.Max(a.Granularity, b.Granularity);
        return Doubles.IsFinite(nearest.Value) && nearest.Size <= explained + (1024 * nearest.Tolerance);
    }

    private double AroundHole(in Probe a, in Probe hole, in Probe b)
    {
        if (++_holes > 8)
        {
            return double.NaN;
        }

        var root = ApproachEdge(a, hole);
        return double.IsNaN(root) ? ApproachEdge(b, hole) : root;
    }

    // Bisects towards the edge of the domain. A root often lies just inside it, or on it.
    private double ApproachEdge(Probe inside, Probe outside)
    {
        while (!Doubles.AreAdjacent(inside.X, outside.X))
        {
            var next = At(Doubles.Middle(inside.X, outside.X));
            var root =
                next.Opposes(inside) ? Refine(inside, next)
                : next.Value == 0 ? Confirm(next)
                : double.NaN;
            if (!double.IsNaN(root))
            {
                return root;
            }

            (inside, outside) = next.IsDefined && next.Value != 0 ? (next, outside) : (inside, next);
        }

        return Confirm(inside);
    }
}
