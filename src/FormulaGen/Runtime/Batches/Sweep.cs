#if NET
using System.Runtime.Intrinsics;
#endif

namespace FormulaGen.Runtime;

/// <summary>
/// Runs one call of a span member. It checks the spans, and hands out their elements: all to vector code, and
/// to scalar code those that it leaves open.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static partial class Sweep
{
    /// <summary>The number of elements, given that for the inputs before this one, which starts as 1.</summary>
    /// <exception cref="ArgumentException">The lengths differ, and neither is 1.</exception>
    public static int Length(int before, ReadOnlySpan<double> input, string name) =>
        input.Length == 1 ? before
        : before == 1 || before == input.Length ? input.Length
        : throw new ArgumentException(
            $"The span has length {input.Length}. It must have the others' length, {before}, or 1 to repeat one value.",
            name
        );

    /// <summary>Checks the columns of a formula that is evaluated element by element.</summary>
    /// <exception cref="ArgumentException">One has neither the destination's length nor 1.</exception>
    public static void CheckLengths(IReadOnlyList<double[]> arguments, int length)
    {
        for (var k = 0; k < arguments.Count; k++)
        {
            if (arguments[k].Length != length && arguments[k].Length != 1)
            {
                throw new ArgumentException(
                    $"Each array must have the destination's length, {length}, or 1 to repeat one value.",
                    nameof(arguments)
                );
            }
        }
    }

    [MethodImpl(Separate)]
    internal static void Dispatch<TKernel>(
        TKernel kernel,
        ReadOnlySpan<Operand> spans,
        string names,
        int inputs,
        int columns,
        int blockLength,
        bool optimized,
        bool anyOutput,
        Operand state
    )
        where TKernel : struct, ISpanKernel
    {
        var shape = Shape.Of(spans, inputs, names, anyOutput);
        shape.State = state;
        shape.BlockLength = blockLength;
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
        Elements(ref kernel, spans, state, 0, shape.Length);
    }

    [MethodImpl(Separate)]
    internal static void Elements<TKernel>(
        ref TKernel kernel,
        ReadOnlySpan<Operand> spans,
        Operand state,
        int start,
        int end
    )
        where TKernel : struct, ISpanKernel
    {
        for (var index = start; index < end; index++)
        {
            kernel.Element(new Row(spans, state, index));
        }
    }
}
