namespace FormulaGen.Runtime;

/// <summary>Looks up the columns of a table, each of which is a string with four characters for each double.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static partial class Table
{
    // Up to this many knots, comparing with each is quicker than a search.
    private const int MostCompared = 24;

    /// <summary>How many of the rising knots are at most x.</summary>
    [MethodImpl(Inline)]
    public static double Segment(string knots, double x) => PackedNumbers.Segment(PackedNumbers.Of(knots.AsSpan()), x);

    /// <summary>The number at an index, or the first if there is no such index.</summary>
    [MethodImpl(Inline)]
    public static double Entry(string column, double index) =>
        PackedNumbers.Entry(PackedNumbers.Of(column.AsSpan()), index);

    /// <inheritdoc cref="Segment(string, double)"/>
    [MethodImpl(Separate)]
    public static Lanes<T> Segment<T>(string knots, Lanes<T> x)
        where T : struct
    {
        var numbers = PackedNumbers.Of(knots.AsSpan());
        Lanes<T> first = 0.0;
        if (numbers.Length <= MostCompared)
        {
            foreach (var knot in numbers)
            {
                first += Simd.Select(knot <= x, 1.0, 0.0);
            }

            return first;
        }

        for (var count = numbers.Length; count > 1; count -= count / 2)
        {
            var middle = first + (count >> 1);
            first = Simd.Select(Gather(knots, middle) <= x, middle, first);
        }

        return first + Simd.Select(Gather(knots, first) <= x, 1.0, 0.0);
    }

    /// <inheritdoc cref="Entry(string, double)"/>
    [MethodImpl(Inline)]
    public static Lanes<T> Entry<T>(string column, Lanes<T> index)
        where T : struct => Gather(column, Simd.Select((index >= 0.0) & (index < column.Length >> 2), index, 0.0));
}
