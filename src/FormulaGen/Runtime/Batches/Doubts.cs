namespace FormulaGen.Runtime;

/// <summary>
/// Deals with the elements of a block that vector code has left open. It marks those in their outputs: an open value is
/// NaN, and an open derivative is not finite. Each method here gives what <see cref="ISpanKernel.Vectors"/> returns.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class Doubts
{
    /// <summary>An output that is NaN or infinite is open.</summary>
    internal const long NotFiniteIsOpen = -1;

    /// <summary>An output that is NaN is open. An infinite one stands.</summary>
    internal const long NaNIsOpen = -2;

    /// <summary>Ends a block. An element with an open value and a missing input gets NaN in all its outputs.</summary>
    /// <typeparam name="T">The width.</typeparam>
    /// <param name="block">The block.</param>
    /// <param name="total">The sum of its outputs.</param>
    /// <param name="needed">A bit for each input that counts.</param>
    [MethodImpl(Inline)]
    public static long Finish<T>(ref Block<T> block, Lanes<T> total, long needed)
        where T : struct => Simd.IsFinite(total).All ? block.Count : FillMissing(ref block, needed);

    /// <summary>Ends a block whose first output is never open. Where that is NaN, so are the others.</summary>
    /// <typeparam name="T">The width.</typeparam>
    /// <param name="block">The block.</param>
    /// <param name="total">The sum of its outputs.</param>
    [MethodImpl(Inline)]
    public static long Finish<T>(ref Block<T> block, Lanes<T> total)
        where T : struct => Simd.IsFinite(total).All ? block.Count : FillUndefined(ref block);

    /// <summary>Ends a block after its special cases, which can give an infinite derivative.</summary>
    /// <typeparam name="T">The width.</typeparam>
    /// <param name="block">The block.</param>
    /// <param name="total">The sum of the sizes of its outputs.</param>
    [MethodImpl(Inline)]
    public static long FinishSpecialCases<T>(ref Block<T> block, Lanes<T> total)
        where T : struct => Simd.IsNaN(total).Any ? NaNIsOpen : block.Count;

    /// <summary>Opens the elements that have an input which is not of ordinary size.</summary>
    /// <typeparam name="T">The width.</typeparam>
    /// <param name="block">The block.</param>
    /// <param name="notes">What <see cref="Simd.NoteSize"/> has noted of some inputs.</param>
    /// <param name="inputs">A bit for each of those.</param>
    /// <param name="otherwise">What to return if there is no such element.</param>
    [MethodImpl(Inline)]
    public static long CheckSizes<T>(ref Block<T> block, Lanes<T> notes, long inputs, long otherwise)
        where T : struct =>
        (Bits.And(notes, Bits.Of<T>(Constants.BeyondOrdinary)) == 0.0).All || AreOrdinary(ref block, inputs)
            ? otherwise
            : OpenExtraordinary(ref block, inputs);

    /// <summary>Hands each open element to the scalar member.</summary>
    [MethodImpl(Separate)]
    internal static void Settle<TKernel, T>(
        ref TKernel kernel,
        ref Block<T> block,
        ReadOnlySpan<Operand> spans,
        in Shape shape,
        long verdict
    )
        where TKernel : struct, ISpanKernel
        where T : struct
    {
        var settled = block.Missing;
        var first = block.Output(0);
        for (long i = 0; i < block.Count; i += Simd.Count<T>())
        {
            Mask<T> stands = true;
            for (var k = 0; k < block.Outputs; k++)
            {
                if (block.Fills(k))
                {
                    var output = block.Output(k)[i];
                    stands &= verdict == NaNIsOpen ? Simd.IsNumber(output) : Simd.IsFinite(output);
                }
            }

            // An infinite value has no derivatives to find, so they stay as the chain rule gave them.
            if (!shape.HasSeveralResults && verdict == NotFiniteIsOpen)
            {
                stands |= Simd.Abs(first[i]) == double.PositiveInfinity;
            }

            var open = (!(stands | settled.GetMask(i))).Bits;
            for (var offset = (int)i; open != 0; offset++, open >>= 1)
            {
                if ((open & 1) != 0)
                {
                    block.RestoreInputs(offset);
                    kernel.Element(new Row(spans, shape.State, block.Start + offset));
                }
            }
        }
    }

    // The quick test on the bits also fails for a zero or a NaN, which are allowed. This slower test tells them from a
    // size that is too large or too small.
    [MethodImpl(Separate)]
    private static bool AreOrdinary<T>(ref Block<T> block, long inputs)
        where T : struct
    {
        // Smaller and Larger ignore a NaN in their first operand. Subtracting 1 from the bits of zero gives a NaN, so
        // zeros are ignored too.
        Lanes<T> smallest = 1.0;
        Lanes<T> largest = 1.0;
        for (var k = 0; k < block.Inputs; k++)
        {
            var input = block.Input(k);
            var count =
                ((inputs >> k) & 1) == 0 ? 0
                : block.Varies(1L << k) ? block.Count
                : 1;
            for (long i = 0; i < count; i += Simd.Count<T>())
            {
                var size = Simd.Abs(input[i]);
                smallest = Simd.Smaller(Bits.Subtract(size, Bits.Of<T>(1)), smallest);
                largest = Simd.Larger(size, largest);
            }
        }

        return ((smallest >= 1 / Doubles.LargestOrdinary) & (largest < Doubles.LargestOrdinary)).All;
    }

    [MethodImpl(Separate)]
    private static long OpenExtraordinary<T>(ref Block<T> block, long inputs)
        where T : struct
    {
        for (long i = 0; i < block.Count; i += Simd.Count<T>())
        {
            Mask<T> isInside = true;
            for (var k = 0; k < block.Inputs; k++)
            {
                isInside &= Simd.IsOrdinary(block.Input(k)[i]) | (((inputs >> k) & 1) == 0);
            }

            for (var k = 0; k < block.Outputs; k++)
            {
                var output = block.Output(k);
                output[i] = Simd.Select(isInside, output[i], double.NaN);
            }

            block.Missing.SetMask(i, false);
        }

        return NotFiniteIsOpen;
    }

    [MethodImpl(Separate)]
    private static long FillMissing<T>(ref Block<T> block, long needed)
        where T : struct
    {
        block.Total = default;
        var missing = block.Missing;
        for (long i = 0, count = block.Count; i < count; i += Simd.Count<T>())
        {
            missing.SetMask(i, false);
        }

        var isAnyMissing = false;
        for (var k = 0; k < block.Inputs; k++)
        {
            if (((needed >> k) & 1) != 0 && (block.Varies(1L << k) || Simd.IsNaN(block.Input(k)[0]).Any))
            {
                // The first output can be skipped only where the input is needed in every branch.
                isAnyMissing |= MarkNaN(
                    block.Input(k),
                    block.Fills(0) ? block.Output(0) : block.Input(k),
                    missing,
                    block.Count
                );
            }
        }

        return isAnyMissing ? Fill(ref block, firstOutput: 0) : NotFiniteIsOpen;
    }

    [MethodImpl(Separate)]
    private static long FillUndefined<T>(ref Block<T> block)
        where T : struct
    {
        block.Total = default;
        var missing = block.Missing;
        var values = block.Output(0);
        Mask<T> any = false;

        for (long i = 0, count = block.Count; i < count; i += Simd.Count<T>())
        {
            var isNaN = Simd.IsNaN(values[i]);
            missing.SetMask(i, isNaN);
            any |= isNaN;
        }

        return any.Any ? Fill(ref block, firstOutput: 1) : NotFiniteIsOpen;
    }

    [MethodImpl(Inline)]
    private static bool MarkNaN<T>(Column<T> input, Column<T> values, Column<T> missing, long count)
        where T : struct
    {
        Mask<T> any = false;
        for (long i = 0; i < count; i += Simd.Count<T>())
        {
            var isNaN = Simd.IsNaN(input[i]) & Simd.IsNaN(values[i]);
            missing.SetMask(i, missing.GetMask(i) | isNaN);
            any |= isNaN;
        }

        return any.Any;
    }

    [MethodImpl(Inline)]
    private static long Fill<T>(ref Block<T> block, int firstOutput)
        where T : struct
    {
        var missing = block.Missing;
        Mask<T> stands = true;
        for (var k = firstOutput; k < block.Outputs; k++)
        {
            var output = block.Output(k);
            for (long i = 0, count = block.Fills(k) ? block.Count : 0; i < count; i += Simd.Count<T>())
            {
                var isMissing = missing.GetMask(i);
                var number = output[i];
                stands &= isMissing | Simd.IsFinite(number);
                output[i] = Simd.Select(isMissing, double.NaN, number);
            }
        }

        return stands.All ? block.Count : NotFiniteIsOpen;
    }
}
