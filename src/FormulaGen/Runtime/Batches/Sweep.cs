namespace FormulaGen.Runtime;

/// <summary>
/// One call of a span member. It checks the spans, and hands out their elements: to vector code for as long as that
/// is sure of its results, and to the scalar member where it is not.
/// </summary>
/// <param name="length">The number of elements.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
[method: MethodImpl(Inline)]
public struct Sweep(int length)
{
    private long _varying;
    private long _wanted;
    private int _next;
    private int _scalarEnd;
    private bool _inPlace;

    /// <summary>Whether any element is left.</summary>
    public readonly bool HasMore
    {
        [MethodImpl(Inline)]
        get => _next < length;
    }

    /// <summary>The vector width in bits for the elements that are left, or 0 if they are for scalar code.</summary>
    public readonly int Width
    {
        [MethodImpl(Inline)]
        get => Spans.WidestFor(_inPlace ? length - _next : length);
    }

    /// <summary>Checks the length of an input.</summary>
    /// <exception cref="ArgumentException">It is neither the destination's nor 1.</exception>
    [MethodImpl(Inline)]
    public void Input(int index, ReadOnlySpan<double> input, string name)
    {
        Spans.CheckInput(input, length, name);
        _varying |= input.Length == 1 ? 0 : 1L << index;
    }

    /// <summary>Notes the output for the values.</summary>
    [MethodImpl(Inline)]
    public void Output(OutputCheck output) => _inPlace |= output.IsInPlace;

    /// <summary>Notes the output for the slopes in one input.</summary>
    [MethodImpl(Inline)]
    public void Output(int index, OutputCheck output)
    {
        Output(output);
        _wanted |= output.IsEmpty ? 0 : 1L << index;
    }

    /// <summary>The elements that are left, for vector code.</summary>
    /// <typeparam name="T">The width.</typeparam>
    [MethodImpl(Inline)]
    public readonly Block<T> Rest<T>()
        where T : struct
    {
        // A ragged end is met by a last vector that overlaps the one before, unless that has overwritten its inputs.
        long lanes = Simd.Count<T>();
        return new Block<T>(
            _next,
            (length - _next + (_inPlace ? 0 : lanes - 1)) & -lanes,
            length - lanes,
            _varying,
            _wanted
        );
    }

    /// <summary>Notes how far vector code came.</summary>
    [MethodImpl(Inline)]
    public void Reach(long index)
    {
        _next = (int)Math.Min(index, length);
        _scalarEnd = _next + Math.Min(Spans.Widest, length - _next);
    }

    /// <summary>Takes the next element that is for scalar code, if there is one.</summary>
    [MethodImpl(Inline)]
    public bool TakeScalar(out int index)
    {
        index = _next;
        if (index >= length || (index >= _scalarEnd && Width != 0))
        {
            return false;
        }

        _next++;
        return true;
    }
}
