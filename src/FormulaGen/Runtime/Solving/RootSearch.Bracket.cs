namespace FormulaGen.Runtime;

internal partial struct RootSearch<TEquation>
{
    // Narrows a sign change: by Newton's method while its steps shrink, and by bisection otherwise.
    private double Refine(Probe a, Probe b)
    {
        var first = a;
        var second = b;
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
            if (inside && a.Size <= a.Tolerance && Math.Abs(step) <= 1e-10 * Math.Abs(x) && IsRoot(a))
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
                return IsRoot(next, Rise(first, second, x)) ? x : AroundHole(a, next, b);
            }

            if (!next.IsDefined)
            {
                return AroundHole(a, next, b);
            }

            (a, b) = next.Opposes(a) ? (a, next) : (next, b);
        }

        // At a vertical tangent, only the derivative at the other end explains the gap.
        (a, b) = a.Size <= b.Size ? (a, b) : (b, a);
        return IsRoot(a, Rise(first, second, a.X)) || IsRoot(b) ? a.X : double.NaN;
    }

    // The size that the ends of a bracket show the residual to reach, within a root's own size of that root.
    private static double Rise(in Probe a, in Probe b, double root)
    {
        var size = root == 0 ? 1 : Math.Abs(root);
        return Math.Min(
            a.Size / Math.Max(1, Math.Abs(a.X - root) / size),
            b.Size / Math.Max(1, Math.Abs(b.X - root) / size)
        );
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
