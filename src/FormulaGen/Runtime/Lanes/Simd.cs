namespace FormulaGen.Runtime;

/// <summary>
/// The vector operations that generated code calls. A lane's result depends on that lane alone, and is the same to the
/// bit as that of the function of the same name in <see cref="Scalar"/>.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static partial class Simd
{
    /// <summary>The number of lanes in a vector.</summary>
    [MethodImpl(Inline)]
    public static int Count<T>()
        where T : struct => Unsafe.SizeOf<Lanes<T>>() / sizeof(double);

    /// <summary>True in the lanes that are NaN.</summary>
    [MethodImpl(Inline)]
#pragma warning disable CS1718 // Only NaN differs from itself.
    public static Mask<T> IsNaN<T>(Lanes<T> x)
        where T : struct => x != x;

    /// <summary>True in the other lanes.</summary>
    [MethodImpl(Inline)]
    public static Mask<T> IsNumber<T>(Lanes<T> x)
        where T : struct => x == x;
#pragma warning restore CS1718

    /// <summary>-1, 0 or 1, and NaN for NaN.</summary>
    [MethodImpl(Inline)]
    public static Lanes<T> Sign<T>(Lanes<T> x)
        where T : struct => Select(x > 0.0, 1.0, Select(x < 0.0, -1.0, x + 0.0));

    /// <summary>The magnitude of one value with the sign of another.</summary>
    [MethodImpl(Inline)]
    public static Lanes<T> CopySign<T>(Lanes<T> magnitude, Lanes<T> sign)
        where T : struct =>
        Bits.Or(Abs(magnitude), Bits.And(Select(IsNaN(sign), -1.0, sign), Bits.Of<T>(long.MinValue)));

    /// <summary>The nearest float, as a cast gives it.</summary>
    [MethodImpl(Inline)]
    public static Lanes<T> ToSingle<T>(Lanes<T> x)
        where T : struct
    {
        const double SmallestNormal = 1.1754943508222875e-38;
        const double Overflows = 3.4028235677973366e38;

        // Adding 2^29 times its power of two pushes out the 29 bits that a float lacks.
        var size = Abs(x);
        var shift = Larger<T>(Bits.And<T>(size, double.PositiveInfinity), SmallestNormal) * (1 << 29);
        return CopySign(Select(size >= Overflows, double.PositiveInfinity, size + shift - shift), x);
    }

    /// <summary>True in the lanes that are neither NaN nor infinite.</summary>
    [MethodImpl(Inline)]
    public static Mask<T> IsFinite<T>(Lanes<T> x)
        where T : struct => x - x == 0.0;

    /// <summary>True in the lanes that are zero, NaN, or from 2^-128 up to 2^128 in size.</summary>
    [MethodImpl(Inline)]
    public static Mask<T> IsOrdinary<T>(Lanes<T> x)
        where T : struct =>
        !(Abs(x) >= Doubles.LargestOrdinary | ((Abs(x) < 1 / Doubles.LargestOrdinary) & (x != 0.0)));

    /// <summary>
    /// Notes the sizes of a vector in two instructions, for <see cref="Doubts.CheckSizes"/>. The notes start as zero.
    /// </summary>
    [MethodImpl(Inline)]
    public static Lanes<T> NoteSize<T>(Lanes<T> notes, Lanes<T> x)
        where T : struct => Bits.Or(notes, Bits.Subtract(x, Bits.Of<T>(Constants.SmallestOrdinary)));

    /// <summary>
    /// x over a divisor of few digits, whose reciprocal is high + low. It has the bits of a division.
    /// </summary>
    [MethodImpl(Inline)]
    public static Lanes<T> ShortQuotient<T>(Lanes<T> x, double divisor, double high, double low)
        where T : struct => HasFma ? Fma(x, high, x * low) : x / divisor;

    /// <summary>At least 1/|x| and at most an eighth more, in two instructions. It is for bounds on errors.</summary>
    [MethodImpl(Inline)]
    public static Lanes<T> CrudeReciprocal<T>(Lanes<T> x)
        where T : struct => Bits.Subtract(Bits.Of<T>(2 * Constants.One), Abs(x));

    /// <summary>Makes NaN of the estimates that a solver's loop has left unsettled.</summary>
    [MethodImpl(Separate)]
    public static void GiveUp<T>(long count, Column<T> unsettled, Column<T> estimates)
        where T : struct
    {
        for (long i = 0; i < count; i += Count<T>())
        {
            estimates[i] = Select(unsettled.GetMask(i), double.NaN, estimates[i]);
        }
    }

    /// <summary>The remainder that C#'s <c>%</c> gives. It is exact, and computed one lane at a time.</summary>
    [MethodImpl(Inline)]
    public static Lanes<T> Remainder<T>(Lanes<T> x, Lanes<T> y)
        where T : struct => Patch(x, true, x, y, Operation.Remainder);

    /// <summary>
    /// A function as the literal reading computes it, one lane at a time. It is given by its number on a tape.
    /// </summary>
    [MethodImpl(Inline)]
    public static Lanes<T> AsWritten<T>(int function, Lanes<T> x, Lanes<T> y = default)
        where T : struct
    {
        ApplyToEach(
            (Operation)function,
            ref Unsafe.As<Lanes<T>, double>(ref x),
            ref Unsafe.As<Lanes<T>, double>(ref y),
            Count<T>()
        );
        return x;
    }

    // No vector is live in this method, so none has to be saved around each call of System.Math.
    [MethodImpl(Separate)]
    private static void ApplyToEach(Operation operation, ref double x, ref double y, int count)
    {
        var value = Functions.Of(operation).Value;
        for (var lane = 0; lane < count; lane++)
        {
            Unsafe.Add(ref x, lane) = value(Unsafe.Add(ref x, lane), Unsafe.Add(ref y, lane));
        }
    }

    // Recomputes some lanes by the literal reading, and leaves their neighbours as they are.
    [MethodImpl(Separate)]
    internal static Lanes<T> Patch<T>(Lanes<T> result, Mask<T> lanes, Lanes<T> x, Lanes<T> y, Operation operation)
        where T : struct
    {
        for (var lane = 0; lane < Count<T>(); lane++)
        {
            if (lanes[lane])
            {
                result = result.With(lane, LiteralMath.Apply(operation, x[lane], y[lane]));
            }
        }

        return result;
    }
}
