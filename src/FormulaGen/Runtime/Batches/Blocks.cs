using System.Runtime.InteropServices;

namespace FormulaGen.Runtime;

/// <summary>Cuts a run of vectors into blocks whose scratch columns stay in the first-level cache.</summary>
/// <typeparam name="T">The width.</typeparam>
[EditorBrowsable(EditorBrowsableState.Never)]
public ref struct Blocks<T>
    where T : struct
{
    private readonly ReadOnlySpan<double> _scratch;
    private readonly Block<T> _all;
    private readonly int _longest;
    private long _start;
    private long _count;

    /// <summary>Starts before the first block.</summary>
    /// <param name="all">The vectors.</param>
    /// <param name="columns">The number of scratch columns.</param>
    /// <param name="scratch">Stack memory of the size that <see cref="Block{T}.ScratchSize"/> asks for.</param>
    [MethodImpl(Inline)]
    public unsafe Blocks(in Block<T> all, int columns, Span<double> scratch)
    {
        var misalignment = (int)((nuint)Unsafe.AsPointer(ref MemoryMarshal.GetReference(scratch)) / sizeof(double));
        _longest = Spans.BlockSize(all.Length, columns);
        _scratch = scratch.Slice(-misalignment & (Spans.Widest - 1), _longest * columns);
        _all = all;
        _start = all.Start;
    }

    /// <summary>A scratch column.</summary>
    [MethodImpl(Inline)]
    public readonly Column<T> Scratch(int column) => new(_scratch, column * _longest);

    /// <summary>Moves to the next block, if there is one.</summary>
    [MethodImpl(Inline)]
    public bool MoveNext(out Block<T> block)
    {
        // A stop wastes the rest of its block. So after one, in case more follow, blocks start short and grow.
        var limit = _all.Start == 0 ? _longest : Math.Min(_longest, (2 * _count) + Simd.Count<T>());
        _start += _count;
        _count = Math.Min(limit, _all.End - _start);
        block = _all.Part(_start, _count);
        return _count > 0;
    }
}
