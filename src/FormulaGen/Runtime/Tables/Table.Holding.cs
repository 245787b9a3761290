using System.Buffers;
using FormulaGen.Tables;

namespace FormulaGen.Runtime;

// A member holds each table that it will look in, and gets its handle. Null gives 0, in which every lookup is NaN.
public static partial class Table
{
    /// <summary>Whatever is held from now on is let go when the result is disposed of.</summary>
    public static TableScope Scope() => new(HeldTables.Current);

    /// <summary>Holds a curve.</summary>
    /// <param name="curve">The curve.</param>
    /// <param name="required">Its name, if it must not be null.</param>
    public static double Hold(Curve? curve, string? required = null) => Hold(curve, curve?.Columns, required);

    /// <summary>Holds a grid.</summary>
    /// <param name="grid">The grid.</param>
    /// <param name="required">Its name, if it must not be null.</param>
    public static double Hold(Grid? grid, string? required = null) => Hold(grid, grid?.Columns, required);

    /// <summary>Holds an array, with no copy.</summary>
    public static double Hold(double[]? array) =>
        array is null ? 0 : HeldTables.Current.Add(new() { Numbers = array, Length = array.Length });

    /// <summary>The curve or grid that has a handle.</summary>
    public static T? Held<T>(double handle)
        where T : class => HeldTables.Current.OwnerOf(handle) as T;

    /// <summary>Holds a copy of one number from each element.</summary>
    public static double HoldCopy<T>(ReadOnlySpan<T> elements, Func<T, double> read)
    {
        var handle = Borrow(elements.Length, out var numbers);
        for (var k = 0; k < elements.Length; k++)
        {
            numbers[k] = Read(elements[k], read);
        }

        return handle;
    }

    /// <inheritdoc cref="HoldCopy"/>
    public static double HoldCopyOfList<T>(IEnumerable<T>? elements, Func<T, double> read)
    {
        // Neither interface derives from the other, and an enumerator would allocate.
        var readOnly = elements as IReadOnlyList<T>;
        var changeable = readOnly is null ? elements as IList<T> : null;
        var count = readOnly?.Count ?? changeable?.Count ?? 0;
        var handle = Borrow(count, out var numbers);
        for (var k = 0; k < count; k++)
        {
            numbers[k] = Read(readOnly is null ? changeable![k] : readOnly[k], read);
        }

        return handle;
    }

    /// <summary>The same row by row.</summary>
    public static double HoldCopyOfMatrix<T>(T[,]? rows, Func<T, double> read)
    {
        var width = WidthOfMatrix(rows);
        var count = rows?.Length ?? 0;
        var handle = Borrow(count, out var numbers);
        for (var k = 0; k < count; k++)
        {
            numbers[k] = Read(rows![k / width, k % width], read);
        }

        return handle;
    }

    /// <summary>The same, with NaN where a row is shorter than the longest.</summary>
    public static double HoldCopyOfArrays<T>(T[]?[]? rows, Func<T, double> read)
    {
        var width = WidthOfArrays(rows);
        var count = checked(width * (rows?.Length ?? 0));
        var handle = Borrow(count, out var numbers);
        for (var k = 0; k < count; k++)
        {
            numbers[k] =
                rows![k / width] is { } row && k % width < row.Length ? Read(row[k % width], read) : double.NaN;
        }

        return handle;
    }

    /// <summary>The length of the longest row.</summary>
    public static int WidthOfMatrix<T>(T[,]? rows) => rows?.GetLength(1) ?? 0;

    /// <inheritdoc cref="WidthOfMatrix"/>
    public static int WidthOfArrays<T>(T[]?[]? rows)
    {
        var width = 0;
        foreach (var row in rows ?? [])
        {
            width = Math.Max(width, row?.Length ?? 0);
        }

        return width;
    }

    private static double Hold(object? owner, double[][]? columns, string? required) =>
        owner is not null ? HeldTables.Current.Add(new() { Owner = owner, Columns = columns })
        : required is null ? 0
        : throw new ArgumentNullException(required);

    private static double Borrow(int count, out double[] numbers)
    {
        numbers = ArrayPool<double>.Shared.Rent(count);
        return HeldTables.Current.Add(
            new()
            {
                Numbers = numbers,
                Length = count,
                IsBorrowed = true,
            }
        );
    }

    // The body may never look at this element, so what reading it throws must not end the call.
    private static double Read<T>(T element, Func<T, double> read)
    {
        try
        {
            return element is null ? double.NaN : read(element);
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            return double.NaN;
        }
    }
}

/// <summary>The time for which a member holds its tables.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly struct TableScope : IDisposable
{
    private readonly HeldTables? _tables;
    private readonly int _heldBefore;

    internal TableScope(HeldTables tables)
    {
        _tables = tables;
        _heldBefore = tables.Count;
    }

    /// <inheritdoc/>
    public void Dispose() => _tables?.Release(_heldBefore);
}
