using System.Buffers;

namespace FormulaGen.Runtime;

/// <summary>
/// The numbers that one call of a member has read from its options and its object. The first have fixed slots. Each
/// pass of a loop then adds a row, whose first number is where the next row is, or zero.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public ref struct State
{
    private Span<double> _room;
    private double[]? _borrowed;
    private int _count;

    /// <param name="room">Memory to start in. If that runs out, more comes from the shared pool.</param>
    /// <param name="slots">How many fixed slots there are.</param>
    public State(Span<double> room, int slots)
    {
        _room = room;
        Add(slots);
    }

    /// <summary>What has been read. A slot that was not reached is zero.</summary>
    public readonly ReadOnlySpan<double> Numbers => _room.Slice(0, _count);

    /// <summary>An element of an input span, which may be repeated. The lengths have not been checked yet.</summary>
    [MethodImpl(Inline)]
    public static double At(ReadOnlySpan<double> input, int index) =>
        (uint)index < (uint)input.Length ? input[index]
        : input.IsEmpty ? double.NaN
        : input[0];

    /// <summary>Fills a slot.</summary>
    [MethodImpl(Inline)]
    public readonly void Set(int slot, double value) => _room[slot] = value;

    /// <summary>Adds a row of zeros, and tells where it is.</summary>
    [MethodImpl(Inline)]
    public int Add(int size)
    {
        if (size > _room.Length - _count)
        {
            Grow(size);
        }

        _room.Slice(_count, size).Clear();
        _count += size;
        return _count - size;
    }

    /// <summary>Gives back what was borrowed.</summary>
    [MethodImpl(Inline)]
    public readonly void Release()
    {
        if (_borrowed is not null)
        {
            ArrayPool<double>.Shared.Return(_borrowed);
        }
    }

    private void Grow(int size)
    {
        var larger = ArrayPool<double>.Shared.Rent(checked(2 * (_count + size)));
        Numbers.CopyTo(larger);
        Release();
        _room = _borrowed = larger;
    }
}
