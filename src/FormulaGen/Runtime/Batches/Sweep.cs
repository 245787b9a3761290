#if NET
using System.Runtime.Intrinsics;
#endif

namespace FormulaGen.Runtime;

/// <summary>
/// Runs one call of a span member. It checks the spans, and hands out their elements: to vector code for as long as
/// that is sure of its results, and to scalar code where it is not.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class Sweep
{
    /// <summary>Runs a kernel on the widest vectors that suit the machine and the length.</summary>
    /// <typeparam name="TKernel">The kernel.</typeparam>
    /// <param name="kernel">The kernel.</param>
    /// <param name="spans">The inputs, and then the outputs.</param>
    /// <param name="names">Their names, between spaces.</param>
    /// <param name="inputs">How many are inputs.</param>
    /// <param name="columns">How many scratch columns the kernel needs, or -1 if it has no vector code.</param>
    /// <param name="optimized">
    /// False where each operation of the kernel is a call, so that wider is always faster.
    /// </param>
    /// <exception cref="ArgumentException">A length or an overlap is not allowed.</exception>
    [MethodImpl(Separate)]
    public static void Run<TKernel>(
        TKernel kernel,
        ReadOnlySpan<Operand> spans,
        string names,
        int inputs,
        int columns,
        bool optimized = true
    )
        where TKernel : struct, ISpanKernel
    {
        var shape = Shape.Of(spans, inputs, names);
#if NET
        if (Vector128.IsHardwareAccelerated && shape.Length >= 4 && columns >= 0)
        {
            if (shape.Length >= 8 && (Vector512.IsHardwareAccelerated || !optimized))
            {
                Blocks.Run<TKernel, Vector512<long>, Vector512<double>>(ref kernel, spans, shape, columns);
            }
            else if (Vector256.IsHardwareAccelerated)
            {
                Blocks.Run<TKernel, Vector256<long>, Vector256<double>>(ref kernel, spans, shape, columns);
            }
            else
            {
                Blocks.Run<TKernel, Vector128<long>, Vector128<double>>(ref kernel, spans, shape, columns);
            }

            return;
        }
#endif
        Elements(ref kernel, spans, 0, shape.Length);
    }

    [MethodImpl(Separate)]
    internal static void Elements<TKernel>(ref TKernel kernel, ReadOnlySpan<Operand> spans, int start, int end)
        where TKernel : struct, ISpanKernel
    {
        for (var index = start; index < end; index++)
        {
            kernel.Element(new Row(spans, index));
        }
    }
}
