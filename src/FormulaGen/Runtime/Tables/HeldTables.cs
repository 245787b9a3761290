using System.Buffers;
using System.Runtime.CompilerServices;

namespace FormulaGen.Runtime;

/// <summary>
/// The tables that the calls in progress on one thread look in. Each is known by a <em>handle</em>, a small whole
/// number. So compiled code, solvers and the slow path can pass a table on as they pass any other double.
/// </summary>
sealed partial class HeldTables
{
    [ThreadStatic]
    private static HeldTables? _current;

    private readonly double[] _missing = [double.NaN];
    private Held[] _tables = new Held[8];

    private HeldTables() { }

    /// <summary>Those of this thread. Finding them costs more than a lookup, so a method does it once.</summary>
    public static HeldTables Current
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => _current ??= new();
    }

    internal int Count { get; private set; }

    /// <summary>A column, which is never empty. One that does not exist holds a single NaN.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<double> Column(double handle, int column)
    {
        var tables = _tables;
        var position = PackedNumbers.ToIndex(handle);
        if ((uint)position < (uint)tables.Length)
        {
            ref var table = ref tables[position];
            ReadOnlySpan<double> numbers = table.Columns is { } columns
                ? columns[column]
                : table.Numbers.AsSpan(0, table.Length);
            if (!numbers.IsEmpty)
            {
                return numbers;
            }
        }

        return _missing;
    }

    /// <summary>Gives the handle, which is never 0.</summary>
    internal double Add(Held table)
    {
        if (Count + 1 == _tables.Length)
        {
            Array.Resize(ref _tables, 2 * _tables.Length);
        }

        _tables[++Count] = table;
        return Count;
    }

    /// <summary>Lets go of all but the first so many.</summary>
    internal void Release(int kept)
    {
        for (; Count > kept; Count--)
        {
            if (_tables[Count].IsBorrowed)
            {
                ArrayPool<double>.Shared.Return(_tables[Count].Numbers!);
            }

            _tables[Count] = default;
        }
    }

    internal object? OwnerOf(double handle) => _tables[(int)handle].Owner;

    /// <summary>A curve or a grid with its columns, or else the start of an array.</summary>
    internal struct Held
    {
        public object? Owner;
        public double[][]? Columns;
        public double[]? Numbers;
        public int Length;
        public bool IsBorrowed;
    }
}
