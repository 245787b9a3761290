using static FormulaGen.Runtime.Constants;
using static FormulaGen.Runtime.Simd;
#if NET
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
#endif

namespace FormulaGen.Runtime;

public static partial class Fast
{
    /// <summary>e to the power x. It never gives up.</summary>
    [MethodImpl(Inline)]
    public static Lanes<T> Exp<T>(Lanes<T> x)
        where T : struct =>
#if NET
        Vector512.IsHardwareAccelerated && Avx512F.IsSupported
            ? ExpByTable(Limit(x, -750.0, 750.0))
            :
#endif
            ExpBySeries(Limit(x, -750.0, 750.0));

    /// <summary>2 to the power x, which is cheaper, for powers. It never gives up.</summary>
    [MethodImpl(Inline)]
    public static Lanes<T> Exp2<T>(Lanes<T> x)
        where T : struct =>
#if NET
        Vector512.IsHardwareAccelerated && Avx512F.IsSupported
            ? Exp2ByTable(Limit(x, -1100.0, 1100.0))
            :
#endif
            Exp2BySeries(Limit(x, -1100.0, 1100.0));

    /// <summary>e to the power x, where that is known to be a normal number or NaN.</summary>
    [MethodImpl(Inline)]
    public static Lanes<T> ExpOfModest<T>(Lanes<T> x)
        where T : struct =>
#if NET
        Vector512.IsHardwareAccelerated && Avx512F.IsSupported ? ExpByTable(x) :
#endif
            ExpOfModestBySeries(x);

    /// <summary>2 to the power x, where that is known to be a normal number or NaN.</summary>
    [MethodImpl(Inline)]
    public static Lanes<T> Exp2OfModest<T>(Lanes<T> x)
        where T : struct =>
#if NET
        Vector512.IsHardwareAccelerated && Avx512F.IsSupported ? Exp2ByTable(x) :
#endif
            Exp2OfModestBySeries(x);

    /// <summary>exp(x) - 1, accurate for small x. It may give up from 709 on.</summary>
    [MethodImpl(Inline)]
    public static Lanes<T> ExpM1<T>(Lanes<T> x)
        where T : struct => WithSignOf(x, ExpM1OfModest(Limit(x, -40.0, 710.0)));

    /// <summary>The hyperbolic sine. It gives up from 709 on.</summary>
    [MethodImpl(Inline)]
    public static Lanes<T> Sinh<T>(Lanes<T> x)
        where T : struct
    {
        var t = ExpM1OfModest(Smaller(710.0, Abs(x)));
        return WithSignOf(x, (t + (t / (t + 1.0))) * 0.5);
    }

    /// <summary>The hyperbolic cosine. It gives up from 709 on.</summary>
    [MethodImpl(Inline)]
    public static Lanes<T> Cosh<T>(Lanes<T> x)
        where T : struct
    {
        var size = Abs(x);
        var e = Exp(size);
        return GiveUpWhere(size > 709.0, Fma(e, 0.5, 0.5 / e));
    }

    /// <summary>The hyperbolic tangent. It never gives up.</summary>
    [MethodImpl(Inline)]
    public static Lanes<T> Tanh<T>(Lanes<T> x)
        where T : struct
    {
        var t = ExpM1OfModest(Smaller(40.0, Abs(x + x)));
        return WithSignOf(x, t / (t + 2.0));
    }

#if NET
    // x = n ln(2) + r, with n in sixteenths. The scaling instruction deals with overflow and subnormal results.
    [MethodImpl(Inline)]
    private static Lanes<T> ExpByTable<T>(Lanes<T> x)
        where T : struct
    {
        var rounded = Fma(x, Log2E, Rounder / 16);
        var n = rounded - (Rounder / 16);
        var r = Fma(n, -Ln2Low, Fma(n, -Ln2High, x));
        var r2 = r * r;
        var tail = Fma(Fma(r2, ExpT3, ExpT1), r, Fma(Fma(r2, ExpT4, ExpT2), r2, ExpT0));
        var power = Avx512.Lookup(PowersOfTwo, rounded);
        return Avx512.Scale(Fma(power, Fma(tail, r2, r), power), n);
    }

    [MethodImpl(Inline)]
    private static Lanes<T> Exp2ByTable<T>(Lanes<T> x)
        where T : struct
    {
        var rounded = x + (Rounder / 16);
        var n = rounded - (Rounder / 16);
        var r = x - n;
        var r2 = r * r;
        var even = Fma(Fma(Fma(r2, TwoT6, TwoT4), r2, TwoT2), r2, Ln2);
        var odd = Fma(Fma(r2, TwoT5, TwoT3), r2, TwoT1);
        var series = Fma(odd, r, even);
        var power = Avx512.Lookup(PowersOfTwo, rounded);
        return Avx512.Scale(Fma(power * r, series, power), n);
    }
#endif

    [MethodImpl(Inline)]
    private static Lanes<T> ExpBySeries<T>(Lanes<T> x)
        where T : struct
    {
        var rounded = Fma(x, Log2E, Rounder + (2 * Bias));
        return Scale(ExpFraction(x, rounded - (Rounder + (2 * Bias))) + 1.0, rounded);
    }

    [MethodImpl(Inline)]
    private static Lanes<T> Exp2BySeries<T>(Lanes<T> x)
        where T : struct
    {
        var rounded = x + (Rounder + (2 * Bias));
        return Scale(Exp2OfFraction(x - (rounded - (Rounder + (2 * Bias)))), rounded);
    }

    [MethodImpl(Inline)]
    private static Lanes<T> ExpOfModestBySeries<T>(Lanes<T> x)
        where T : struct
    {
        var rounded = Fma(x, Log2E, Rounder + Bias);
        var scale = Bits.ShiftLeft(rounded, 52);
        return Fma(scale, ExpFraction(x, rounded - (Rounder + Bias)), scale);
    }

    [MethodImpl(Inline)]
    private static Lanes<T> Exp2OfModestBySeries<T>(Lanes<T> x)
        where T : struct
    {
        var rounded = x + (Rounder + Bias);
        return Exp2OfFraction(x - (rounded - (Rounder + Bias))) * Bits.ShiftLeft(rounded, 52);
    }

    [MethodImpl(Inline)]
    private static Lanes<T> Exp2OfFraction<T>(Lanes<T> r)
        where T : struct
    {
        var r2 = r * r;
        var even = Fma(Fma(Fma(Fma(r2, TwoS9, TwoS7), r2, TwoS5), r2, TwoS3), r2, TwoS1);
        var odd = Fma(Fma(Fma(Fma(Fma(r2, TwoS10, TwoS8), r2, TwoS6), r2, TwoS4), r2, TwoS2), r2, Ln2);
        return Fma(Fma(even, r, odd), r, 1.0);
    }

    // Multiplies by 2^n, given n + 2 Bias in the low bits. Of its two steps the first is exact, so that a subnormal
    // result is rounded once.
    [MethodImpl(Inline)]
    private static Lanes<T> Scale<T>(Lanes<T> x, Lanes<T> rounded)
        where T : struct
    {
        var half = Bits.ShiftRight(rounded, 1);
        return x * Bits.ShiftLeft(half, 52) * Bits.ShiftLeft(Bits.Subtract(rounded, half), 52);
    }

    // Where the scale overflows before the result does, this is NaN.
    [MethodImpl(Inline)]
    private static Lanes<T> ExpM1OfModest<T>(Lanes<T> x)
        where T : struct
    {
        var rounded = Fma(x, Log2E, Rounder + Bias);
        var scale = Bits.ShiftLeft(rounded, 52);
        return Fma(scale, ExpFraction(x, rounded - (Rounder + Bias)), scale - 1.0);
    }

    // exp(x) / 2^n - 1.
    [MethodImpl(Inline)]
    private static Lanes<T> ExpFraction<T>(Lanes<T> x, Lanes<T> n)
        where T : struct
    {
        var r = Fma(n, -Ln2Low, Fma(n, -Ln2High, x));
        var r2 = r * r;
        var even = Fma(Fma(Fma(Fma(r2, ExpS8, ExpS6), r2, ExpS4), r2, ExpS2), r2, ExpS0);
        var odd = Fma(Fma(Fma(Fma(r2, ExpS9, ExpS7), r2, ExpS5), r2, ExpS3), r2, ExpS1);
        return Fma(Fma(odd, r, even), r2, r);
    }
}
