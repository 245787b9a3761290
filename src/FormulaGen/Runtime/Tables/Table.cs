namespace FormulaGen.Runtime;

/// <summary>
/// Looks in the columns of a table. A constant column is a string with four characters for each double. Any other
/// comes from <see cref="HeldTables"/>.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static partial class Table
{
    // Up to this many knots, comparing a vector with each is quicker than a search.
    private const int MostCompared = 24;

    /// <summary>A column of a held table, for vector code. A handle is state, so every lane has the same.</summary>
    [MethodImpl(Inline)]
    public static HeldColumn<T> Column<T>(Lanes<T> handle, int column)
        where T : struct => new(HeldTables.Current.Column(handle[0], column));

    /// <summary>How many of the rising knots are at most x.</summary>
    [MethodImpl(Inline)]
    public static double Segment(string knots, double x) => PackedNumbers.Segment(PackedNumbers.Of(knots.AsSpan()), x);

    /// <inheritdoc cref="Segment(string, double)"/>
    [MethodImpl(Inline)]
    public static double Segment(ReadOnlySpan<double> knots, double x) => PackedNumbers.Segment(knots, x);

    /// <inheritdoc cref="Segment(string, double)"/>
    [MethodImpl(Inline)]
    public static Lanes<T> Segment<T>(string knots, Lanes<T> x)
        where T : struct => Segment(new HeldColumn<T>(PackedNumbers.Of(knots.AsSpan())), x);

    /// <inheritdoc cref="Segment(string, double)"/>
    [MethodImpl(Inline)]
    public static Lanes<T> Segment<T>(HeldColumn<T> knots, Lanes<T> x)
        where T : struct
    {
        if (knots.Numbers.Length > MostCompared)
        {
            return Search(knots.Numbers, x);
        }

        // A true mask is -1 as an integer, and 2^52 has room for a count in its lowest bits.
        Lanes<T> count = Constants.TwoTo52;
        foreach (var knot in knots.Numbers)
        {
            count = Bits.Subtract(count, Bits.Of(knot <= x));
        }

        return count - Constants.TwoTo52;
    }

    /// <summary>The number at an index, or any of them if there is no such index.</summary>
    [MethodImpl(Inline)]
    public static double Entry(string column, double index) =>
        PackedNumbers.Entry(PackedNumbers.Of(column.AsSpan()), index);

    /// <inheritdoc cref="Entry(string, double)"/>
    [MethodImpl(Inline)]
    public static double Entry(ReadOnlySpan<double> column, double index) => PackedNumbers.Entry(column, index);

    /// <inheritdoc cref="Entry(string, double)"/>
    [MethodImpl(Inline)]
    public static Lanes<T> Entry<T>(string column, Lanes<T> index)
        where T : struct => Gather(PackedNumbers.Of(column.AsSpan()), index);

    /// <inheritdoc cref="Entry(string, double)"/>
    [MethodImpl(Inline)]
    public static Lanes<T> Entry<T>(HeldColumn<T> column, Lanes<T> index)
        where T : struct => Gather(column.Numbers, index);

    /// <inheritdoc cref="Entry(string, double)"/>
    [MethodImpl(Inline)]
    public static Lanes<T> Entry<T>(HeldColumn<T> column, double index)
        where T : struct => PackedNumbers.Entry(column.Numbers, index);

    /// <summary>One more than the index at which Array.BinarySearch finds x, or else where it would insert x.</summary>
    public static double BinarySearch(ReadOnlySpan<double> column, double x) => PackedNumbers.BinarySearch(column, x);

    /// <inheritdoc cref="BinarySearch(ReadOnlySpan{double}, double)"/>
    [MethodImpl(Separate)]
    public static Lanes<T> BinarySearch<T>(HeldColumn<T> column, Lanes<T> x)
        where T : struct
    {
        Lanes<T> low = 0.0;
        Lanes<T> high = column.Numbers.Length - 1;
        for (var count = column.Numbers.Length; count > 0; count /= 2)
        {
            var middle = Simd.Floor(0.5 * (low + high));
            var probe = Gather(column.Numbers, middle);
            var goesUp = (low <= high) & Simd.IsNumber(x) & !(x < probe);
            low = Simd.Select(goesUp, middle + 1.0, low);
            high = Simd.Select(probe == x, -1.0, Simd.Select(goesUp, high, Simd.Min(high, middle - 1.0)));
        }

        return low;
    }

    [MethodImpl(Separate)]
    private static Lanes<T> Search<T>(ReadOnlySpan<double> knots, Lanes<T> x)
        where T : struct
    {
        Lanes<T> first = 0.0;
        for (var count = knots.Length; count > 1; count -= count >> 1)
        {
            var middle = first + (count >> 1);
            first = Simd.Select(Gather(knots, middle) <= x, middle, first);
        }

        return first + Simd.Select(Gather(knots, first) <= x, 1.0, 0.0);
    }
}

/// <summary>A column that is never empty, for vector code of one width.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly ref struct HeldColumn<T>
    where T : struct
{
    [MethodImpl(Inline)]
    internal HeldColumn(ReadOnlySpan<double> numbers) => Numbers = numbers;

    internal ReadOnlySpan<double> Numbers { get; }
}
