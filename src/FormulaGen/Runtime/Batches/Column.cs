using System.Runtime.InteropServices;

namespace FormulaGen.Runtime;

/// <summary>
/// One value for each element of a block: a slice of an argument, or scratch space between two stages. Offsets
/// count doubles. They are not checked: generated loops stay below <see cref="Block{T}.Count"/>.
/// </summary>
/// <typeparam name="T">The width.</typeparam>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly ref struct Column<T>
    where T : struct
{
#if NET
    // A bare reference travels in one register.
    private readonly ref double _first;

    [MethodImpl(Inline)]
    internal Column(ReadOnlySpan<double> values, int start) =>
        _first = ref Unsafe.Add(ref MemoryMarshal.GetReference(values), start);

    [MethodImpl(Inline)]
    internal unsafe Column(double* first) => _first = ref *first;

    private ref double First => ref _first;
#else
    private readonly ReadOnlySpan<double> _values;

    internal Column(ReadOnlySpan<double> values, int start) => _values = values.Slice(start);

    internal unsafe Column(double* first) => _values = new(first, 1);

    private ref double First => ref MemoryMarshal.GetReference(_values);
#endif

    /// <summary>The vector at an offset.</summary>
    public Lanes<T> this[long offset]
    {
        [MethodImpl(Inline)]
        get => Unsafe.ReadUnaligned<Lanes<T>>(ref At(offset));
        [MethodImpl(Inline)]
        set => Unsafe.WriteUnaligned(ref At(offset), value);
    }

    /// <summary>The number at an offset, in every lane.</summary>
    [MethodImpl(Inline)]
    public Lanes<T> Repeat(long offset) => Unsafe.Add(ref First, (nint)offset);

    /// <summary>The same as a float.</summary>
    [MethodImpl(Inline)]
    public Singles<T> RepeatSingle(long offset) => Floats.Narrow(Unsafe.Add(ref First, (nint)offset));

    /// <summary>Reads the mask at an offset.</summary>
    [MethodImpl(Inline)]
    public Mask<T> GetMask(long offset) => Unsafe.ReadUnaligned<Mask<T>>(ref At(offset));

    /// <summary>Writes the mask at an offset.</summary>
    [MethodImpl(Inline)]
    public void SetMask(long offset, Mask<T> mask) => Unsafe.WriteUnaligned(ref At(offset), mask);

    /// <summary>Reads the floats at an offset.</summary>
    [MethodImpl(Inline)]
    public Singles<T> GetSingles(long offset) => Unsafe.ReadUnaligned<Singles<T>>(ref At(offset));

    /// <summary>Writes the floats at an offset.</summary>
    [MethodImpl(Inline)]
    public void SetSingles(long offset, Singles<T> values) => Unsafe.WriteUnaligned(ref At(offset), values);

    [MethodImpl(Inline)]
    private ref byte At(long offset) => ref Unsafe.As<double, byte>(ref Unsafe.Add(ref First, (nint)offset));
}
