using static FormulaGen.Runtime.Simd;

namespace FormulaGen.Runtime;

/// <summary>
/// The elementary functions of generated code, on vectors and on doubles, with the same bits from both. They have no
/// branch and no call, either of which would cost a loop its registers. So where an argument is rare and hard, such
/// as the sine of 1e20, they give NaN, and generated code takes its slow path.
/// </summary>
/// <remarks>
/// A polynomial is two chains, of its even and its odd terms. That is half the delay of one chain, and still takes each
/// coefficient straight from memory. A choice of instruction set is spelled out in place: behind a property, .NET 8
/// would inline both sides, and run out of locals.
/// </remarks>
[EditorBrowsable(EditorBrowsableState.Never)]
public static partial class Fast
{
    // A true lane has every bit set, which is a NaN.
    [MethodImpl(Inline)]
    private static Lanes<T> GiveUpWhere<T>(Mask<T> hard, Lanes<T> result)
        where T : struct => Bits.Or(result, Bits.Of(hard));

    [MethodImpl(Inline)]
    private static Lanes<T> SignBit<T>(Lanes<T> x)
        where T : struct => Bits.And(x, -0.0);

    // For a result that is positive, or has the sign already and only loses it at zero.
    [MethodImpl(Inline)]
    private static Lanes<T> WithSignOf<T>(Lanes<T> x, Lanes<T> result)
        where T : struct => Bits.Or(result, SignBit(x));

    // NaN stays NaN.
    [MethodImpl(Inline)]
    private static Lanes<T> Limit<T>(Lanes<T> x, Lanes<T> low, Lanes<T> high)
        where T : struct => Larger(low, Smaller(high, x));
}
