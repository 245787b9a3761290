using System.Runtime.InteropServices;

namespace FormulaGen.Benchmarks.Peers;

/// <summary>
/// Pinned memory that starts on a cache line, so that neither side of a contest is lucky in its alignment.
/// </summary>
internal static class Columns
{
    private const int Line = 8;

    public static Memory<double> Of(int count)
    {
        var array = GC.AllocateArray<double>(count + Line, pinned: true);
        return array.AsMemory((int)(-Address(array) / sizeof(double)) & (Line - 1), count);
    }

    public static Memory<double> Of(IReadOnlyCollection<double> values)
    {
        var column = Of(values.Count);
        values.ToArray().CopyTo(column);
        return column;
    }

    public static nint Address(Memory<double> column) =>
        MemoryMarshal.TryGetArray<double>(column, out var segment)
            ? Marshal.UnsafeAddrOfPinnedArrayElement(segment.Array, segment.Offset)
            : 0;
}
