namespace FormulaGen.Runtime;

/// <summary>Cuts a call into blocks whose scratch columns stay in the first-level cache.</summary>
internal static class Blocks
{
    // In doubles. Columns are sized and aligned for the widest vector.
    private const int Grain = 8;
    private const int LongestBlock = 256;
    private const int ScratchBudget = 4096;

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
        if (shape.Short == 0)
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
        var (length, lanes) = (shape.Length, Simd.Count<T>());
        var standIns = Block<T>.IsFull ? 0 : shape.Inputs + 1;
        var longest = length;
        double* scratch = null;
        if (columns + standIns > 0)
        {
            longest = (Math.Min(length, LongestBlock) + Grain - 1) & -Grain;
            if (longest * (columns + standIns) > ScratchBudget)
            {
                longest = Math.Max(Grain, (ScratchBudget / (columns + standIns)) & -Grain);
            }

            var memory = stackalloc double[(longest * (columns + standIns)) + Grain];
            scratch = (double*)(((nint)memory + 63) & -64) + (standIns * longest);
        }

        var block = new Block<T>(spans, shape, scratch, longest);
        var (next, limit) = (0, longest);
        while (length - next >= lanes)
        {
            block.MoveTo(next, Math.Min(limit, length - next) & -lanes);
            var done = (int)kernel.Vectors(ref block);
            next += done;
            if (done < block.Count)
            {
                // A stop wastes the rest of its block. So after one, in case more follow, blocks start short and grow.
                Sweep.Elements(ref kernel, spans, shape.State, next, next + lanes);
                (next, limit) = (next + lanes, lanes);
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
            if (shape.InPlace || kernel.Vectors(ref block) == 0)
            {
                Sweep.Elements(ref kernel, spans, shape.State, next, length);
            }
        }
    }
}
