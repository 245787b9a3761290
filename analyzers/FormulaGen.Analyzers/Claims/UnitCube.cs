namespace FormulaGen.Analyzers.Claims;

/// <summary>Fixed patterns of points in the unit cube.</summary>
internal static class UnitCube
{
    private const int MostCorners = 256;

    /// <summary>
    /// About so many points: a grid in one or two dimensions, and beyond that the corners and a low-discrepancy
    /// scatter.
    /// </summary>
    public static IEnumerable<double[]> Points(int dimensions, int count)
    {
        // An even number of intervals puts a point in the middle, where a signed range has its zero.
        var side = dimensions == 1 ? count / 4 * 2 : (int)Math.Sqrt(count) / 2 * 2;
        var line = Enumerable.Range(0, side + 1).Select(index => (double)index / side);
        return dimensions switch
        {
            0 =>
            [
                [],
            ],
            1 => line.Select(x => new[] { x }),
            2 => line.SelectMany(x => line.Select(y => new[] { x, y })),
            _ => Corners(dimensions).Concat(Scatter(dimensions, 2 * count)),
        };
    }

    /// <summary>
    /// A step each way along every axis, and along the diagonals of neighbouring axes, which follow a slanted edge.
    /// </summary>
    public static IEnumerable<double[]> Neighbours(double[] position, int dimensions, double step)
    {
        for (var move = 0; move < 6 * dimensions; move++)
        {
            var axis = move / 6;
            var sign = move % 2 == 0 ? 1 : -1;
            var slant = (move % 6 / 2) - 1;
            var next = (double[])position.Clone();
            if (
                (slant == 0 || axis + 1 < dimensions)
                && Move(next, axis, sign * step)
                && (slant == 0 || Move(next, axis + 1, sign * slant * step))
            )
            {
                yield return next;
            }
        }
    }

    private static bool Move(double[] position, int axis, double by) =>
        position[axis] != (position[axis] = Math.Max(0, Math.Min(1, position[axis] + by)));

    private static IEnumerable<double[]> Corners(int dimensions) =>
        Enumerable
            .Range(0, dimensions < 8 ? 1 << dimensions : MostCorners)
            .Select(corner =>
                Enumerable.Range(0, dimensions).Select(axis => (double)((corner >> (axis % 8)) & 1)).ToArray()
            );

    // Roberts' additive sequence. Every fourth point snaps its outer coordinates to the faces, and its middle ones to
    // the centre.
    private static IEnumerable<double[]> Scatter(int dimensions, int count)
    {
        var ratio = Enumerable.Range(0, 40).Aggregate(2.0, (x, _) => Math.Pow(1 + x, 1.0 / (dimensions + 1)));
        var strides = Enumerable.Range(1, dimensions).Select(axis => Math.Pow(ratio, -axis)).ToArray();
        return Enumerable
            .Range(0, count)
            .Select(index => Array.ConvertAll(strides, stride => ((0.5 + (index * stride)) % 1) switch
                    {
                        < 0.25 when index % 4 == 0 => 0,
                        > 0.75 when index % 4 == 0 => 1,
                        > 0.45 and < 0.55 when index % 4 == 0 => 0.5,
                        var x => x,
                    }));
    }
}
