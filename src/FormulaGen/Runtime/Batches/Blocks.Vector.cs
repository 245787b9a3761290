namespace FormulaGen.Runtime;

/// <summary>Cuts a call into blocks whose scratch columns stay in the first-level cache.</summary>
internal static class Blocks
{
    // In doubles. Columns are sized and aligned for the widest vector.
    private const int Grain = 8;

    [MethodImpl(Inline)]
    public static void Run<TKernel, TFull, TAny>(
        ref TKernel kernel,
        ReadOnlySpan<Operand> spans,
        in Shape shape,
        int columns
    )
        where TKernel : struct, ISpanKernel
        where TFull : struct
        where TAny : struct
    {
        if (shape.Short == 0 && (shape.Overwritten == 0 || columns == 0))
        {
            Run<TKernel, TFull>(ref kernel, spans, shape, columns);
        }
        else
        {
            Run<TKernel, TAny>(ref kernel, spans, shape, columns);
        }
    }

    [SkipLocalsInit]
    [MethodImpl(Separate)]
    private static unsafe void Run<TKernel, T>(
        ref TKernel kernel,
        ReadOnlySpan<Operand> spans,
        in Shape shape,
        int columns
    )
        where TKernel : struct, ISpanKernel
        where T : struct
    {
        var length = shape.Length;
        var lanes = Simd.Count<T>();
        var standIns = Block<T>.IsFull ? Math.Min(columns, 1) : 1 + shape.Inputs + shape.Sinks;
        var longest = length;
        double* scratch = null;
        if (columns + standIns > 0)
        {
            longest = shape.BlockLength;

            var memory = stackalloc double[(longest * (columns + standIns)) + Grain];
            scratch = (double*)(((nint)memory + 63) & -64) + (standIns * longest);
        }

        var block = new Block<T>(spans, shape, scratch, longest);
        var next = 0;
        var limit = longest;
        while (length - next >= lanes)
        {
            block.MoveTo(next, Math.Min(limit, length - next) & -lanes);
            var done = Compute(ref kernel, ref block, spans, shape);
            next += done;
            if (done < block.Count)
            {
                // A kernel of release 0.2 stops at an element that it cannot compute, which wastes the rest of its
                // block. In case more follow, blocks then start short and grow.
                Sweep.Elements(ref kernel, spans, shape.State, next, next + lanes);
                next = next + lanes;
                limit = lanes;
            }
            else
            {
                limit = (int)Math.Min(longest, 2L * limit);
            }
        }

        if (next < length)
        {
            // A last vector overlaps the one before, unless that has overwritten its inputs.
            block.MoveTo(length - lanes, lanes);
            if (shape.Overwritten != 0 || Compute(ref kernel, ref block, spans, shape) == 0)
            {
                Sweep.Elements(ref kernel, spans, shape.State, next, length);
            }
        }
    }

    // Returns how many elements have their results.
    [MethodImpl(Inline)]
    private static int Compute<TKernel, T>(
        ref TKernel kernel,
        ref Block<T> block,
        ReadOnlySpan<Operand> spans,
        in Shape shape
    )
        where TKernel : struct, ISpanKernel
        where T : struct
    {
        var done = kernel.Vectors(ref block);
        if (done >= 0)
        {
            return (int)done;
        }

        Doubts.Settle(ref kernel, ref block, spans, shape, done);
        return (int)block.Count;
    }
}
