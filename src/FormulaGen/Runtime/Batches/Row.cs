namespace FormulaGen.Runtime;

/// <summary>One element of each span of a call.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly ref struct Row
{
    private readonly ReadOnlySpan<Operand> _spans;
    private readonly Operand _state;
    private readonly int _index;

    [MethodImpl(Inline)]
    internal Row(ReadOnlySpan<Operand> spans, Operand state, int index)
    {
        _spans = spans;
        _state = state;
        _index = index;
    }

    /// <summary>What the call has read from its options and its object.</summary>
    public ReadOnlySpan<double> State => _state.ValuesOrNone;

    /// <summary>Reads an input, which may be repeated, or writes an output, which may be skipped.</summary>
    /// <param name="span">The position of the span among the member's.</param>
    public double this[int span]
    {
        [MethodImpl(Inline)]
        get
        {
            var values = _spans[span].Values;
            return values[values.Length == 1 ? 0 : _index];
        }
        [MethodImpl(Inline)]
        set
        {
            var values = _spans[span].Values;
            if ((uint)_index < (uint)values.Length)
            {
                values[_index] = value;
            }
        }
    }
}
