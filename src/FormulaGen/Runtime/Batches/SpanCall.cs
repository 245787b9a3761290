namespace FormulaGen.Runtime;

/// <summary>
/// One call of a span member: its inputs, then its outputs, and at last the kernel that runs on them.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly ref struct SpanCall
{
    private readonly Span<Operand> _spans;
    private readonly Operand _state;
    private readonly int _inputs;
    private readonly int _outputs;

    /// <summary>Starts a call.</summary>
    /// <param name="room">A place for each of its inputs and outputs.</param>
    [MethodImpl(Inline)]
    public SpanCall(Span<Operand> room) => _spans = room;

    [MethodImpl(Inline)]
    private SpanCall(Span<Operand> spans, Operand state, int inputs, int outputs)
    {
        _spans = spans;
        _state = state;
        _inputs = inputs;
        _outputs = outputs;
    }

    /// <summary>Adds an input. It must be a variable that outlives the call.</summary>
    [MethodImpl(Inline)]
    public SpanCall In(in ReadOnlySpan<double> input)
    {
        _spans[_inputs] = Operand.At(in input);
        return new(_spans, _state, _inputs + 1, 0);
    }

    /// <summary>Adds an output. It must be a variable that outlives the call.</summary>
    [MethodImpl(Inline)]
    public SpanCall Out(in Span<double> output)
    {
        _spans[_inputs + _outputs] = Operand.At(in output);
        return new(_spans, _state, _inputs, _outputs + 1);
    }

    /// <summary>Adds what the call has read from its options and its object.</summary>
    [MethodImpl(Inline)]
    public SpanCall WithState(in ReadOnlySpan<double> state) => new(_spans, Operand.At(in state), _inputs, _outputs);

    /// <summary>Runs a kernel on the widest vectors that suit the machine and the length.</summary>
    /// <typeparam name="TKernel">The kernel.</typeparam>
    /// <param name="names">The names of the spans, between spaces.</param>
    /// <param name="columns">How many scratch columns the kernel needs, or -1 if it has no vector code.</param>
    /// <param name="blockLength">The length of each scratch column, a multiple of eight.</param>
    /// <param name="optimized">
    /// False where each operation of the kernel is a call, so that wider is always faster.
    /// </param>
    /// <param name="anyOutput">Whether even the first output may be empty.</param>
    /// <exception cref="ArgumentException">A length or an overlap is not allowed.</exception>
    [MethodImpl(Inline)]
    public void Run<TKernel>(string names, int columns, int blockLength, bool optimized = true, bool anyOutput = false)
        where TKernel : struct, ISpanKernel =>
        Sweep.Dispatch(default(TKernel), _spans, names, _inputs, columns, blockLength, optimized, anyOutput, _state);
}
