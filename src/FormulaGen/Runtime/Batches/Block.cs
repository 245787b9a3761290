using System.Runtime.InteropServices;
#if NET
using System.Runtime.Intrinsics;
#endif

namespace FormulaGen.Runtime;

/// <summary>A run of whole vectors, with a column for each span and for each value between two stages.</summary>
/// <typeparam name="T">
/// The width. A vector of long stands for the same width in a call where no span is short. The JIT compiles the
/// stages apart for that, and drops their tests for work that can be skipped.
/// </typeparam>
[EditorBrowsable(EditorBrowsableState.Never)]
public unsafe ref struct Block<T>
    where T : struct
{
    private readonly ReadOnlySpan<Operand> _spans;
    private readonly Operand _state;
    private readonly double* _scratch;
    private readonly long _stride;
    private readonly long _varying;
    private readonly long _wanted;
    private readonly int _inputs;
    private int _start;
    private long _longest;

    /// <summary>Column -1 takes what is written to a skipped output, and column -2 - k repeats input k.</summary>
    [MethodImpl(Inline)]
    internal Block(ReadOnlySpan<Operand> spans, in Shape shape, double* scratch, int stride)
    {
        _spans = spans;
        _state = shape.State;
        _scratch = scratch;
        _stride = stride;
        _varying = ~shape.Repeated;
        _wanted = ~shape.Skipped;
        _inputs = shape.Inputs;
        for (var k = 0; !IsFull && k < _inputs; k++)
        {
            if (!Varies(1L << k))
            {
                Lanes<T> value = spans[k].Values[0];
                var column = Scratch(-2 - k);
                for (long i = 0; i < stride; i += Simd.Count<T>())
                {
                    column[i] = value;
                }
            }
        }
    }

    /// <summary>The number of elements.</summary>
    public long Count { readonly get; private set; }

    /// <summary>What the call has read from its options and its object.</summary>
    public readonly Column<T> State
    {
        [MethodImpl(Inline)]
        get => new(_state.Values, 0);
    }

    internal readonly ReadOnlySpan<double> Numbers => _state.ValuesOrNone;

    internal readonly int Inputs => _inputs;

    internal static bool IsFull
    {
        [MethodImpl(Inline)]
        get =>
#if NET
            typeof(T) == typeof(Vector512<long>)
            || typeof(T) == typeof(Vector256<long>)
            || typeof(T) == typeof(Vector128<long>);
#else
            false;
#endif
    }

    /// <summary>The block's part of an input.</summary>
    [MethodImpl(Inline)]
    public readonly Column<T> Input(int index) => Varies(1L << index) ? new(At(index), _start) : Scratch(-2 - index);

    /// <summary>The block's part of an output.</summary>
    [MethodImpl(Inline)]
    public readonly Column<T> Output(int index) =>
        IsFull || !At(_inputs + index).IsEmpty ? new(At(_inputs + index), _start) : Scratch(-1);

    /// <summary>A scratch column. It starts with no particular content.</summary>
    [MethodImpl(Inline)]
    public readonly Column<T> Scratch(int column) => new(_scratch + (column * _stride));

    /// <summary>
    /// The offset of the vector that pairs with one in a loop on floats. A last odd one pairs with itself.
    /// </summary>
    [MethodImpl(Inline)]
    public readonly long Partner(long offset) => Math.Min(offset + Simd.Count<T>(), Count - Simd.Count<T>());

    /// <summary>Whether any of some inputs, each a bit, has a value for each element.</summary>
    [MethodImpl(Inline)]
    public readonly bool Varies(long inputs) => IsFull || (_varying & inputs) != 0;

    /// <summary>
    /// Whether a column that is made from some inputs alone does not still hold from an earlier block.
    /// </summary>
    [MethodImpl(Inline)]
    public readonly bool Renews(long inputs) => Varies(inputs) || Count > _longest;

    /// <summary>Whether the slope in any of some inputs, each a bit, is asked for.</summary>
    [MethodImpl(Inline)]
    public readonly bool Wants(long inputs) => IsFull || (_wanted & inputs) != 0;

    internal readonly bool Fills(int output) => !At(_inputs + output).IsEmpty;

    [MethodImpl(Inline)]
    internal void MoveTo(int start, int count)
    {
        _longest = Math.Max(_longest, Count);
        _start = start;
        Count = count;
    }

    [MethodImpl(Inline)]
    private readonly Span<double> At(int span) => Unsafe.Add(ref MemoryMarshal.GetReference(_spans), span).Values;
}
