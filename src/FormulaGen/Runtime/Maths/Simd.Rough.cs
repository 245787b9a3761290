using static FormulaGen.Runtime.Constants;
#if NET
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
#endif

namespace FormulaGen.Runtime;

// Cheap stand-ins for the first steps of a solve. An exact step always follows, so their errors never reach a result.
public static partial class Simd
{
    /// <summary>ln(x) to about six digits, or NaN for a negative x.</summary>
    [MethodImpl(Inline)]
    public static Lanes<T> RoughLog<T>(Lanes<T> x)
        where T : struct
    {
        var r = RoughSplit(x, out var k) - 1.0;
        var r2 = r * r;
        var upper = Fma(r2, 0.08125891878065779, Fma(r, -0.166785072415017, 0.20667849246689518));
        var lower = Fma(upper, r2, Fma(r, -0.25073240343732206, 0.333155382243087));
        return Fma(Fma(lower, r, -0.49998423548708115), r2, Fma(k, Ln2, r));
    }

    /// <summary>exp(x) to about six digits, or NaN near overflow and underflow.</summary>
    [MethodImpl(Inline)]
    public static Lanes<T> RoughExp<T>(Lanes<T> x)
        where T : struct
    {
        var rounded = Fma(x, Log2E, Rounder);
        var r = Fma(x, Log2E, Rounder - rounded);
        var r2 = r * r;
        var upper = Fma(
            Fma(r, 0.0013381302537443791, 0.009666368515385448),
            r2,
            Fma(r, 0.055503810137960734, 0.2402234903802036)
        );
        var power = Bits.Add(Fma(upper, r2, Fma(r, Ln2, 1.0)), Bits.ShiftLeft(rounded, 52));
        return Select(Abs(x) < ExpLimit, power, double.NaN);
    }

    /// <summary>sin(x) to about seven decimals.</summary>
    [MethodImpl(Inline)]
    public static Lanes<T> RoughSin<T>(Lanes<T> x)
        where T : struct => RoughSinOfHalfTurns(x * (1 / Math.PI));

    /// <summary>cos(x) to about seven decimals.</summary>
    [MethodImpl(Inline)]
    public static Lanes<T> RoughCos<T>(Lanes<T> x)
        where T : struct => RoughSinOfHalfTurns(Fma(x, 1 / Math.PI, 0.5));

    /// <summary>1/x to at least four digits.</summary>
    [MethodImpl(Inline)]
    public static Lanes<T> RoughReciprocal<T>(Lanes<T> x)
        where T : struct =>
#if NET
        Vector512.IsHardwareAccelerated && Avx512F.IsSupported ? Avx512.Reciprocal(x) :
#endif
            1.0 / x;

    // x = mantissa * 2^exponent, with the mantissa in [0.75, 1.5).
    [MethodImpl(Inline)]
    private static Lanes<T> RoughSplit<T>(Lanes<T> x, out Lanes<T> exponent)
        where T : struct
    {
#if NET
        if (Vector512.IsHardwareAccelerated && Avx512F.IsSupported)
        {
            var mantissa = Avx512.Mantissa(x);
            exponent = Avx512.Exponent(x) - Avx512.Exponent(mantissa);
            return mantissa;
        }
#endif
        const long Start = 0x3FE8_0000_0000_0000;
        var moved = Bits.Add(x, Bits.Of<T>(One - Start));
        exponent = Bits.Or(Bits.ShiftRight(moved, 52), TwoTo52) - (TwoTo52 + Bias);
        return Select(x > 0.0, Bits.Add(Bits.And(moved, Bits.Of<T>(ExponentUnit - 1)), Bits.Of<T>(Start)), double.NaN);
    }

    [MethodImpl(Inline)]
    private static Lanes<T> RoughSinOfHalfTurns<T>(Lanes<T> x)
        where T : struct
    {
        var rounded = x + Rounder;
        var r = x - (rounded - Rounder);
        var z = r * r;
        var w = z * z;
        var upper = Fma(w, 39.7598270853191 / 512, Fma(z, -76.58117264427872 / 128, 81.60247636892518 / 32));
        return Fma(upper, w, Fma(z, -41.34168061334652 / 8, 6.283185280154407 / 2))
            * Bits.Xor(r, Bits.ShiftLeft(rounded, 63));
    }
}
