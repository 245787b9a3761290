namespace FormulaGen.Runtime;

public static partial class Sweep
{
    /// <summary>As <see cref="SpanCall.Run"/>, for a kernel that leaves the length of its blocks open.</summary>
    [MethodImpl(Inline)]
    public static void Run<TKernel>(
        TKernel kernel,
        ReadOnlySpan<Operand> spans,
        string names,
        int inputs,
        int columns,
        bool optimized = true,
        bool anyOutput = false,
        Operand state = default
    )
        where TKernel : struct, ISpanKernel =>
        Dispatch(
            kernel,
            spans,
            names,
            inputs,
            columns,
            Math.Max(8, Math.Min(256, (4096 / (Math.Max(0, columns) + inputs + 1)) & -8)),
            optimized,
            anyOutput,
            state
        );
}

public readonly partial struct Operand
{
    /// <summary>An input.</summary>
    [MethodImpl(Inline)]
    public static Operand In(ref ReadOnlySpan<double> span) => At(in span);

    /// <summary>An output.</summary>
    [MethodImpl(Inline)]
    public static Operand Out(ref Span<double> span) => At(in span);
}
