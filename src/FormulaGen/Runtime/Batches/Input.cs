using System.Runtime.InteropServices;

namespace FormulaGen.Runtime;

/// <summary>An input span as vectors. If it has one value, every index gives that value in every lane.</summary>
/// <typeparam name="T">The width.</typeparam>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly ref struct Input<T>
    where T : struct
{
    private readonly Column<T> _values;
    private readonly long _indexMask;

    /// <summary>Wraps a span that is not empty.</summary>
    /// <param name="values">The span.</param>
    /// <param name="repeated">A local variable that outlives this, to hold the one value.</param>
    [MethodImpl(Inline)]
    public unsafe Input(ReadOnlySpan<double> values, out Lanes<T> repeated)
    {
        repeated = MemoryMarshal.GetReference(values);
        _indexMask = values.Length == 1 ? 0 : -1;
        _values = new(values.Length == 1 ? new ReadOnlySpan<double>(Unsafe.AsPointer(ref repeated), 1) : values, 0);
    }

    /// <summary>The vector at an index, which is not checked.</summary>
    public Lanes<T> this[long index]
    {
        [MethodImpl(Inline)]
        get => _values[index & _indexMask];
    }
}
