using static FormulaGen.Runtime.Constants;
using static FormulaGen.Runtime.Simd;
#if NET
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
#endif

namespace FormulaGen.Runtime;

public static partial class Fast
{
    /// <summary>The natural logarithm. It may give up on subnormal numbers, and from 6e307 on.</summary>
    [MethodImpl(Inline)]
    public static Lanes<T> Log<T>(Lanes<T> x)
        where T : struct =>
#if NET
        Vector512.IsHardwareAccelerated && Avx512F.IsSupported
            ? LogByTable(x)
            :
#endif
            GiveUpWhere(IsHardForLog(x), LogBySeries(x));

    /// <summary>The same for an argument that is known to be a positive, normal number.</summary>
    [MethodImpl(Inline)]
    public static Lanes<T> LogOfNormal<T>(Lanes<T> x)
        where T : struct =>
#if NET
        Vector512.IsHardwareAccelerated && Avx512F.IsSupported ? LogByTable(x) :
#endif
            LogBySeries(x);

    /// <summary>The same, but sure to give minus infinity at zero, which is a common base of a power.</summary>
    [MethodImpl(Inline)]
    public static Lanes<T> LogOfBase<T>(Lanes<T> x)
        where T : struct =>
#if NET
        Vector512.IsHardwareAccelerated && Avx512F.IsSupported
            ? LogByTable(x)
            :
#endif
            Select(IsHardForLog(x), GiveUpWhere(x != 0.0, double.NegativeInfinity), LogBySeries(x));

    /// <summary>The logarithm to base 2, exact for powers of two. It gives up where ln may.</summary>
    [MethodImpl(Inline)]
    public static Lanes<T> Log2<T>(Lanes<T> x)
        where T : struct => GiveUpWhere(IsHardForLog(x), Fma(LogOfMantissa(x), Log2E, LogExponent(x)));

    /// <summary>The logarithm to base 10, exact for powers of ten. It gives up where ln may.</summary>
    [MethodImpl(Inline)]
    public static Lanes<T> Log10<T>(Lanes<T> x)
        where T : struct
    {
        var k = LogExponent(x);
        var low = Fma(LogOfMantissa(x), 0.4342944819032518, k * 1.1451100898021838e-10);
        return GiveUpWhere(IsHardForLog(x), Fma(k, 0.3010299955494702, low));
    }

    /// <summary>ln(1 + x), accurate for small x. It gives up at -1, and where ln may.</summary>
    [MethodImpl(Inline)]
    public static Lanes<T> Log1P<T>(Lanes<T> x)
        where T : struct => WithSignOf(x, LogOfOnePlus(x));

    /// <summary>The inverse hyperbolic sine. It gives up where the square of x overflows.</summary>
    [MethodImpl(Inline)]
    public static Lanes<T> Asinh<T>(Lanes<T> x)
        where T : struct => WithSignOf(x, LogOfOnePlus(Abs(x) + (x * x / (1.0 + Sqrt(Fma(x, x, 1.0))))));

    /// <summary>The inverse hyperbolic cosine. It gives up where the square of x overflows.</summary>
    [MethodImpl(Inline)]
    public static Lanes<T> Acosh<T>(Lanes<T> x)
        where T : struct
    {
        var excess = x - 1.0;
        return GiveUpWhere(x < 1.0, LogOfOnePlus(excess + Sqrt(excess * (x + 1.0))));
    }

    /// <summary>The inverse hyperbolic tangent. It gives up at 1 and -1.</summary>
    [MethodImpl(Inline)]
    public static Lanes<T> Atanh<T>(Lanes<T> x)
        where T : struct
    {
        var size = Abs(x);
        return WithSignOf(x, LogOfOnePlus((size + size) / (1.0 - size)) * 0.5);
    }

    // The rounding error of the sum is so small that a crude derivative is enough to correct for it.
    [MethodImpl(Inline)]
    private static Lanes<T> LogOfOnePlus<T>(Lanes<T> x)
        where T : struct
    {
        var sum = x + 1.0;
        return Fma(x - (sum - 1.0), CrudeReciprocal(sum), Log(sum));
    }

#if NET
    // x = 2^k * c * (1 + r), with c from a table that fits in two registers. The instructions that split x also
    // deal with every special value, so there is no branch.
    [MethodImpl(Inline)]
    private static Lanes<T> LogByTable<T>(Lanes<T> x)
        where T : struct
    {
        var mantissa = Avx512.Mantissa(x);
        var k = Avx512.Exponent(x) - Avx512.Exponent(mantissa);
        var row = Fma(mantissa, LogRowsPerUnit, Rounder);
        var r = Fma(mantissa, Avx512.Lookup(LogInverses, row), -1.0);
        var r2 = r * r;
        var even = Fma(Fma(Fma(r2, LogT6, LogT4), r2, LogT2), r2, LogT0);
        var odd = Fma(Fma(Fma(r2, LogT7, LogT5), r2, LogT3), r2, LogT1);
        var tail = Fma(odd, r, even);
        return Fma(k, Ln2, Avx512.Lookup(Logs, row)) + Fma(tail, r2, r);
    }
#endif

    [MethodImpl(Inline)]
    private static Lanes<T> LogBySeries<T>(Lanes<T> x)
        where T : struct => Fma(LogExponent(x), Ln2, LogOfMantissa(x));

    // The shift carries the largest numbers, infinity and NaN into the sign, so one comparison tests both ends.
    [MethodImpl(Inline)]
    private static Mask<T> IsHardForLog<T>(Lanes<T> x)
        where T : struct => Bits.Greater(Bits.Of<T>(ExponentUnit + LogShift), Bits.Add(x, Bits.Of<T>(LogShift)));

    // x = 2^k * m, with m in the octave around 1. This is k.
    [MethodImpl(Inline)]
    private static Lanes<T> LogExponent<T>(Lanes<T> x)
        where T : struct =>
        Bits.Or(Bits.ShiftRight(Bits.Add(x, Bits.Of<T>(LogShift)), 52), TwoTo52) - (TwoTo52 + Bias + 1);

    // ln(m) = ln(1 + f) = f + s * (f - s^2 * series), where s = -f / (2 + f).
    [MethodImpl(Inline)]
    private static Lanes<T> LogOfMantissa<T>(Lanes<T> x)
        where T : struct
    {
        var fraction = Bits.And(Bits.Add(x, Bits.Of<T>(LogShift)), Bits.Of<T>(ExponentUnit - 1));
        var m = Bits.Add(fraction, Bits.Of<T>(LogSeriesStart));
        var f = m - 1.0;
        var s = f / (-1.0 - m);
        var z = s * s;
        var z2 = z * z;
        var even = Fma(Fma(Fma(z2, -LogS6, -LogS4), z2, -LogS2), z2, -LogS0);
        var odd = Fma(Fma(z2, -LogS5, -LogS3), z2, -LogS1);
        var series = Fma(odd, z, even);
        return Fma(s, Fma(z, series, f), f);
    }
}
