#if NET
using System.Runtime.Intrinsics;
#endif

namespace FormulaGen.Runtime;

/// <summary>Checks the arguments of a span member, and chooses how to run it.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class Spans
{
    /// <summary>The lanes of the widest vector. Blocks are sized and aligned to it.</summary>
    internal const int Widest = 8;

    // Long enough to pay for calling each stage, short enough that clearing the scratch space costs little.
    private const int LongestBlock = 128;
    private const int ScratchBudget = 4096;

    /// <summary>The vector width in bits for so many elements, or 0 where a scalar loop is faster.</summary>
    [MethodImpl(Inline)]
    public static int Width(int length) =>
#if NET
        length < (Vector512.IsHardwareAccelerated ? 5 : 4) ? 0
        : Vector512.IsHardwareAccelerated ? 512
        : Vector256.IsHardwareAccelerated ? 256
        : Vector128.IsHardwareAccelerated ? 128
        :
#endif
        0;

    /// <summary>The doubles of stack that a <see cref="Batch{T}"/> needs. It does not grow past one block.</summary>
    [MethodImpl(Inline)]
    public static int ScratchSize(int length, int columns) => (BlockSize(length, columns) * columns) + Widest;

    /// <summary>An element of an input, which is repeated if it has only one.</summary>
    [MethodImpl(Inline)]
    public static double At(ReadOnlySpan<double> input, int index) => input[input.Length == 1 ? 0 : index];

    /// <summary>Stores an element of an output, unless the output is skipped.</summary>
    [MethodImpl(Inline)]
    public static void Store(Span<double> output, int index, double value)
    {
        if (!output.IsEmpty)
        {
            output[index] = value;
        }
    }

    /// <summary>Checks the length of an input.</summary>
    /// <exception cref="ArgumentException">It is neither the destination's nor 1.</exception>
    [MethodImpl(Inline)]
    public static void CheckInput(ReadOnlySpan<double> input, int length, string name)
    {
        if (input.Length != length && input.Length != 1)
        {
            ThrowLength(name, input.Length, length, "1 to repeat one value");
        }
    }

    /// <summary>Checks the length of an output, and goes on to its overlaps.</summary>
    /// <exception cref="ArgumentException">It is neither the destination's nor 0.</exception>
    [MethodImpl(Inline)]
    public static OutputCheck CheckOutput(ReadOnlySpan<double> output, int length, string name)
    {
        if (output.Length != length && output.Length != 0)
        {
            ThrowLength(name, output.Length, length, "0 to skip it");
        }

        return new OutputCheck(output, name);
    }

    [MethodImpl(Inline)]
    internal static int BlockSize(int length, int columns)
    {
        var longest = Math.Max(Widest, Math.Min(LongestBlock, (ScratchBudget / columns) & -Widest));
        return length < longest ? (length + Widest - 1) & -Widest : longest;
    }

    private static void ThrowLength(string name, int actual, int expected, string alternative) =>
        throw new ArgumentException(
            $"The span has length {actual}. It must have the destination's length, {expected}, or {alternative}.",
            name
        );
}
