using System.Runtime.InteropServices;

namespace FormulaGen.Runtime;

/// <summary>What the spans of one call have been checked to be.</summary>
internal struct Shape
{
    /// <summary>The number of elements.</summary>
    public int Length;

    /// <summary>The most elements in a block, and so the length of a scratch column.</summary>
    public int BlockLength;

    /// <summary>How many of the spans are inputs.</summary>
    public int Inputs;

    /// <summary>How many are a repeated input or a skipped output.</summary>
    public int Short;

    /// <summary>A bit for each input that has one value for all elements.</summary>
    public long Repeated;

    /// <summary>A bit for each optional output that is empty. From the 64th on, outputs have no bit.</summary>
    public long Skipped;

    /// <summary>A bit for each input that is also an output.</summary>
    public long Overwritten;

    /// <summary>Whether the formula has several results, so that any output may be skipped.</summary>
    public bool HasSeveralResults;

    /// <summary>
    /// How many columns take what is written to skipped outputs. A skipped value needs its own, since it is read again.
    /// </summary>
    public int Sinks;

    /// <summary>What the call has read from its options and its object.</summary>
    public Operand State;

    /// <exception cref="ArgumentException">A length or an overlap is not allowed.</exception>
    [MethodImpl(Inline)]
    public static Shape Of(ReadOnlySpan<Operand> spans, int inputs, string names, bool anyOutput)
    {
        var shape = new Shape
        {
            Length = spans[inputs].Values.Length,
            Inputs = inputs,
            HasSeveralResults = anyOutput,
            Sinks = anyOutput ? Math.Min(spans.Length - inputs, 64) : 1,
        };
        var optional = anyOutput ? inputs : inputs + 1;
        for (var k = inputs + 1; shape.Length == 0 && k < spans.Length; k++)
        {
            shape.Length = spans[k].Values.Length;
            shape.Sinks = Math.Max(shape.Sinks, 2);
        }

        if (anyOutput && shape.Length == 0)
        {
            return shape;
        }

        for (var k = 0; k < spans.Length; k++)
        {
            var length = spans[k].Values.Length;
            if (length != shape.Length)
            {
                if (length != (k < inputs ? 1 : 0))
                {
                    ThrowLength(names, k, length, shape.Length, k < inputs);
                }

                shape.Short++;
                shape.Repeated |= k < inputs ? 1L << k : 0;
                shape.Skipped |= (uint)(k - optional) < 64 ? 1L << (k - optional) : 0;
            }
        }

        for (var k = inputs; k < spans.Length; k++)
        {
            var output = spans[k].Values;
            for (var other = 0; other < k && !output.IsEmpty; other++)
            {
                if (Overlap(output, spans[other].Values))
                {
                    if (other >= inputs || output != spans[other].Values)
                    {
                        ThrowOverlap(names, k, other < inputs);
                    }

                    shape.Overwritten |= 1L << other;
                }
            }
        }

        return shape;
    }

    [MethodImpl(Inline)]
    private static bool Overlap(Span<double> output, Span<double> other)
    {
        long ahead = (nint)
            Unsafe.ByteOffset(ref MemoryMarshal.GetReference(output), ref MemoryMarshal.GetReference(other));
        return ahead < (long)output.Length * sizeof(double)
            && -ahead < (long)other.Length * sizeof(double)
            && !other.IsEmpty;
    }

    private static void ThrowLength(string names, int span, int actual, int expected, bool isInput) =>
        throw new ArgumentException(
            $"The span has length {actual}. It must have the destination's length, {expected}, or "
                + (isInput ? "1 to repeat one value." : "0 to skip it."),
            names.Split(' ')[span]
        );

    private static void ThrowOverlap(string names, int span, bool withInput) =>
        throw new ArgumentException(
            withInput
                ? "The output overlaps an input. It may be the very same span, but not a shifted or longer one."
                : "The output overlaps another output. Give each its own memory.",
            names.Split(' ')[span]
        );
}
