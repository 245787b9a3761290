namespace FormulaGen.Runtime;

/// <summary>A run of whole vectors that one loop works through. Offsets count elements from its start.</summary>
/// <typeparam name="T">The width.</typeparam>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly struct Block<T>
    where T : struct
{
    private readonly long _last;
    private readonly long _varying;
    private readonly long _wanted;

    [MethodImpl(Inline)]
    internal Block(long start, long count, long last, long varying, long wanted)
    {
        Start = start;
        Count = count;
        _last = last;
        _varying = varying;
        _wanted = wanted;
    }

    /// <summary>The number of elements.</summary>
    public long Count { get; }

    /// <summary>The index in the spans that follows the block.</summary>
    public long End
    {
        [MethodImpl(Inline)]
        get => Start + Count;
    }

    internal long Start { get; }

    internal int Length
    {
        [MethodImpl(Inline)]
        get => (int)Math.Min(Count, int.MaxValue);
    }

    /// <summary>The doubles of stack that <see cref="Blocks{T}"/> needs. It does not grow past one block.</summary>
    [MethodImpl(Inline)]
    public int ScratchSize(int columns) => Spans.ScratchSize(Length, columns);

    /// <summary>The index in the spans of the vector at an offset.</summary>
    [MethodImpl(Inline)]
    public long At(long offset) => Math.Min(Start + offset, _last);

    /// <summary>Where to go on from, after stopping at an offset.</summary>
    [MethodImpl(Inline)]
    public long Stop(long offset) => Start + offset;

    /// <summary>Whether any of some inputs, each a bit, has a value for each element.</summary>
    [MethodImpl(Inline)]
    public bool Varies(long inputs) => (_varying & inputs) != 0;

    /// <summary>Whether the slope in any of some inputs, each a bit, is asked for.</summary>
    [MethodImpl(Inline)]
    public bool Wants(long inputs) => (_wanted & inputs) != 0;

    [MethodImpl(Inline)]
    internal Block<T> Part(long start, long count) => new(start, count, _last, _varying, _wanted);
}
