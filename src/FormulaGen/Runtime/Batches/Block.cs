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
    private readonly long _copied;
    private readonly int _inputs;
    private readonly int _sinks;
    private readonly bool _hasOneValue;
    private int _start;
    private long _longest;

    /// <summary>
    /// Column -1 marks the missing elements. Column -2 - k stands in for input k, if that is repeated or is also an
    /// output. After those come the sinks, which take what is written to skipped outputs.
    /// </summary>
    [MethodImpl(Inline)]
    internal Block(ReadOnlySpan<Operand> spans, in Shape shape, double* scratch, int stride)
    {
        _spans = spans;
        _state = shape.State;
        _scratch = scratch;
        _stride = stride;
        _varying = ~shape.Repeated;
        _wanted = ~shape.Skipped;
        _copied = shape.Overwritten;
        _inputs = shape.Inputs;
        _sinks = shape.Sinks;
        _hasOneValue = !shape.HasSeveralResults;
        for (var k = 0; !IsFull && k < _inputs; k++)
        {
            if (!Varies(1L << k))
            {
                Lanes<T> value = spans[k].Values[0];
                var column = StandIn(k);
                for (long i = 0; i < Math.Min(stride, shape.Length); i += Simd.Count<T>())
                {
                    column[i] = value;
                }
            }
        }
    }

    /// <summary>The number of elements.</summary>
    public long Count { readonly get; private set; }

    /// <summary>The sum of the outputs that earlier stages have stored, for <see cref="Doubts"/>.</summary>
    public Lanes<T> Total { readonly get; set; }

    /// <summary>What the call has read from its options and its object.</summary>
    public readonly Column<T> State
    {
        [MethodImpl(Inline)]
        get => new(_state.Values, 0);
    }

    internal readonly int Inputs => _inputs;

    internal readonly int Outputs => _spans.Length - _inputs;

    internal readonly int Start => _start;

    /// <summary>The mask of the elements whose outputs are all NaN for good.</summary>
    internal readonly Column<T> Missing => Scratch(-1);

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
    public readonly Column<T> Input(int index) =>
        IsFull || (_varying & ~_copied & (1L << index)) != 0 ? new(At(index), _start) : StandIn(index);

    /// <summary>The block's part of an output.</summary>
    [MethodImpl(Inline)]
    public readonly Column<T> Output(int index) =>
        IsFull || !At(_inputs + index).IsEmpty
            ? new(At(_inputs + index), _start)
            : Scratch(-2 - _inputs - Math.Min(index, _sinks - 1));

    /// <summary>A scratch column. It starts with no particular content.</summary>
    [MethodImpl(Inline)]
    public readonly Column<T> Scratch(int column) => new(_scratch + (column * _stride));

    /// <summary>
    /// The offset of the vector that pairs with one in a loop on floats. A last odd one pairs with itself.
    /// </summary>
    [MethodImpl(Inline)]
    public readonly long Partner(long offset) => Math.Min(offset + Simd.Count<T>(), Count - Simd.Count<T>());

    /// <summary>Where the row of a loop starts that a number of the state points to, or 0 after the last row.</summary>
    [MethodImpl(Inline)]
    public readonly int RowAt(int index) => (int)_state.Values[index];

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

    // A formula's only value is computed even if the caller skips it, since its derivatives stand only if it does.
    [MethodImpl(Inline)]
    internal readonly bool Fills(int output) => (output == 0 && _hasOneValue) || !At(_inputs + output).IsEmpty;

    [MethodImpl(Inline)]
    internal void MoveTo(int start, int count)
    {
        _longest = Math.Max(_longest, Count);
        _start = start;
        Count = count;
        Total = default;
        for (var k = 0; !IsFull && _copied != 0 && k < _inputs; k++)
        {
            if (((_copied >> k) & 1) != 0)
            {
                At(k).Slice(start, count).CopyTo(new Span<double>(StandInAddress(k), count));
            }
        }
    }

    /// <summary>Puts back the inputs of one element that its outputs have overwritten.</summary>
    [MethodImpl(Inline)]
    internal readonly void RestoreInputs(int offset)
    {
        for (var k = 0; !IsFull && _copied != 0 && k < _inputs; k++)
        {
            if (((_copied >> k) & 1) != 0)
            {
                At(k)[_start + offset] = StandInAddress(k)[offset];
            }
        }
    }

    [MethodImpl(Inline)]
    private readonly Column<T> StandIn(int input) => new(StandInAddress(input));

    [MethodImpl(Inline)]
    private readonly double* StandInAddress(int input) => _scratch - ((2 + input) * _stride);

    [MethodImpl(Inline)]
    private readonly Span<double> At(int span) => Unsafe.Add(ref MemoryMarshal.GetReference(_spans), span).Values;
}
