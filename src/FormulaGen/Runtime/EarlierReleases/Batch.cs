using System.Runtime.InteropServices;

namespace FormulaGen.Runtime;

/// <summary>
/// Walks the spans of one call in blocks that stay in the first-level cache. Whole vectors are read and written in
/// place. A repeated input, a skipped output and a ragged last block go through scratch columns, so the stages
/// see only whole vectors.
/// </summary>
/// <typeparam name="T">The width.</typeparam>
[EditorBrowsable(EditorBrowsableState.Never)]
public ref struct Batch<T>
    where T : struct
{
    private readonly ReadOnlySpan<double> _scratch;
    private readonly int _length;
    private readonly int _block;
    private int _start;
    private int _size;

    /// <summary>Starts before the first block.</summary>
    /// <param name="length">The number of elements.</param>
    /// <param name="columns">The number of scratch columns.</param>
    /// <param name="scratch">Stack memory of the size that <see cref="Spans.ScratchSize"/> asks for.</param>
    [MethodImpl(Inline)]
    public unsafe Batch(int length, int columns, Span<double> scratch)
    {
        var misalignment = (int)((nuint)Unsafe.AsPointer(ref MemoryMarshal.GetReference(scratch)) / sizeof(double));
        _block = Spans.BlockSize(length, columns);
        _scratch = scratch.Slice(-misalignment & (Spans.Widest - 1), _block * columns);
        _length = length;
    }

    /// <summary>The number of elements in this block, rounded up to whole vectors.</summary>
    public readonly long Count
    {
        [MethodImpl(Inline)]
        get => (_size + Simd.Count<T>() - 1) & -Simd.Count<T>();
    }

    private readonly bool IsWhole
    {
        [MethodImpl(Inline)]
        get => (_size & (Simd.Count<T>() - 1)) == 0;
    }

    /// <summary>Moves to the next block, if there is one.</summary>
    [MethodImpl(Inline)]
    public bool MoveNext()
    {
        _start += _size;
        _size = Math.Min(_block, _length - _start);
        return _size > 0;
    }

    /// <summary>A scratch column.</summary>
    [MethodImpl(Inline)]
    public readonly Column<T> Scratch(int column) => new(_scratch, column * _block);

    /// <summary>This block of an input. The scratch column must not be used for anything else.</summary>
    [MethodImpl(Inline)]
    public readonly Column<T> Read(ReadOnlySpan<double> input, int column)
    {
        if (input.Length == _length && IsWhole)
        {
            return new(input, _start);
        }

        if (input.Length == _length)
        {
            Pad(input.Slice(_start, _size), Scratch(column), Count);
        }
        else if (_start == 0)
        {
            Pad(input.Slice(0, 1), Scratch(column), Count);
        }

        return Scratch(column);
    }

    /// <summary>Where this block of an output goes. <see cref="Flush"/> must follow.</summary>
    [MethodImpl(Inline)]
    public readonly Column<T> Write(Span<double> output, int column) =>
        output.Length == _length && IsWhole ? new(output, _start) : Scratch(column);

    /// <summary>Completes this block of an output.</summary>
    [MethodImpl(Inline)]
    public readonly void Flush(Span<double> output, int column)
    {
        if (!IsWhole && !output.IsEmpty)
        {
            _scratch.Slice(column * _block, _size).CopyTo(output.Slice(_start));
        }
    }

    // Repeating the last value, unlike padding with zero, sends no lane down a slow path of its own.
    [MethodImpl(Separate)]
    private static void Pad(ReadOnlySpan<double> values, Column<T> padded, long count)
    {
        var whole = values.Length & -Simd.Count<T>();
        var source = new Column<T>(values, 0);
        long offset = 0;
        for (; offset < whole; offset += Simd.Count<T>())
        {
            padded[offset] = source[offset];
        }

        Lanes<T> last = values[values.Length - 1];
        for (; offset < count; offset += Simd.Count<T>())
        {
            padded[offset] = last;
        }

        if (whole < values.Length - 1)
        {
            padded[whole] = Partial.Load(values.Slice(whole), last);
        }
    }
}
