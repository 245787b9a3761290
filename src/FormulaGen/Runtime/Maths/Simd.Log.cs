using static FormulaGen.Runtime.Constants;

namespace FormulaGen.Runtime;

public static partial class Simd
{
    /// <summary>The natural logarithm.</summary>
    [MethodImpl(Inline)]
    public static Lanes<T> Log<T>(Lanes<T> x)
        where T : struct =>
#if NET
        Avx512.InUse ? LogByTable(x)
        // The paths meet as a bare vector, because the JIT would join wrapped ones through memory.
        : Unsafe.SizeOf<T>() == 32 ? Lanes<T>.From(IsPositiveNormal(x) ? LogBySeries(x, 0).V256 : LogOfAny(x).V256)
        : Unsafe.SizeOf<T>() == 16 ? Lanes<T>.From(IsPositiveNormal(x) ? LogBySeries(x, 0).V128 : LogOfAny(x).V128)
        :
#endif
        LogOfAny(x);

    /// <summary>The logarithm to base 2, exact for powers of two.</summary>
    [MethodImpl(Separate)]
    public static Lanes<T> Log2<T>(Lanes<T> x)
        where T : struct
    {
        var mantissa = Split(x, LogSeriesStart, out var exponent);
        return WithLogLimits(x, Fma(LogBySeries(mantissa, 0), Log2E, exponent));
    }

    /// <summary>The logarithm to base 10, exact for powers of ten.</summary>
    [MethodImpl(Separate)]
    public static Lanes<T> Log10<T>(Lanes<T> x)
        where T : struct
    {
        var mantissa = Split(x, LogSeriesStart, out var exponent);
        var low = Fma(LogBySeries(mantissa, 0), 0.4342944819032518, exponent * 1.1451100898021838e-10);
        return WithLogLimits(x, Fma(exponent, 0.3010299955494702, low));
    }

    /// <summary>ln(1 + x), accurate for small x.</summary>
    [MethodImpl(Separate)]
    public static Lanes<T> Log1P<T>(Lanes<T> x)
        where T : struct
    {
        var sum = x + 1.0;
        var lost = (x - (sum - 1.0)) / sum;
        return Select(x == 0.0, x, Log(sum) + Select(IsNaN(lost), 0.0, lost));
    }

    /// <summary>The inverse hyperbolic sine.</summary>
    [MethodImpl(Separate)]
    public static Lanes<T> Asinh<T>(Lanes<T> x)
        where T : struct
    {
        var size = Abs(x);
        return WithSignOf(x, LogOfTwiceWhereHuge(size, size + (x * x / (1.0 + Sqrt(Fma(x, x, 1.0))))));
    }

    /// <summary>The inverse hyperbolic cosine.</summary>
    [MethodImpl(Separate)]
    public static Lanes<T> Acosh<T>(Lanes<T> x)
        where T : struct
    {
        var excess = Select(x < 1.0, double.NaN, x - 1.0);
        return LogOfTwiceWhereHuge(x, excess + Sqrt(excess * (x + 1.0)));
    }

    /// <summary>The inverse hyperbolic tangent.</summary>
    [MethodImpl(Separate)]
    public static Lanes<T> Atanh<T>(Lanes<T> x)
        where T : struct
    {
        var size = Abs(x);
        return WithSignOf(x, Log1P((size + size) / (1.0 - size)) * 0.5);
    }

    // ln(2x) where a square would overflow or hide a 1, and elsewhere ln(1 + small).
    [MethodImpl(Inline)]
    private static Lanes<T> LogOfTwiceWhereHuge<T>(Lanes<T> x, Lanes<T> small)
        where T : struct
    {
        var huge = x > 1e16;
        return Log1P(Select(huge, x, small)) + Select(huge, Ln2, 0.0);
    }

#if NET
    // Adding one to the exponent field makes infinity and NaN negative, so one comparison tests both ends.
    [MethodImpl(Inline)]
    private static bool IsPositiveNormal<T>(Lanes<T> x)
        where T : struct => Bits.AllGreater(Bits.Add(x, Bits.Of<T>(ExponentUnit)), Bits.Of<T>((2 * ExponentUnit) - 1));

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
        var upper = Fma(Fma(r, LogT7, LogT6), r2, Fma(r, LogT5, LogT4));
        var tail = Fma(Fma(upper, r2, Fma(r, LogT3, LogT2)), r2, Fma(r, LogT1, LogT0));
        return Fma(k, Ln2, Avx512.Lookup(Logs, row)) + Fma(tail, r2, r);
    }
#endif

    // ln(x * 2^-scaling) for a positive normal x.
    [MethodImpl(Inline)]
    private static Lanes<T> LogBySeries<T>(Lanes<T> x, Lanes<T> scaling)
        where T : struct
    {
        // x = 2^k * (1 + f), and ln(1 + f) = 2 atanh(s) = f - s * (f - s^2 * series).
        var f = SplitNormal(x, LogSeriesStart, out var k) - 1.0;
        var s = f / (f + 2.0);
        var z = s * s;
        var z2 = z * z;
        var high = Fma(z2, LogS6, Fma(z, LogS5, LogS4));
        var series = Fma(Fma(high, z2, Fma(z, LogS3, LogS2)), z2, Fma(z, LogS1, LogS0));
        return Fma(k - scaling, Ln2, Fma(s, Fma(z, series, -f), f));
    }

    [MethodImpl(Separate)]
    private static Lanes<T> LogOfAny<T>(Lanes<T> x)
        where T : struct
    {
        var subnormal = x < MinNormal;
        return WithLogLimits(x, LogBySeries(Select(subnormal, x * TwoTo54, x), Select(subnormal, 54.0, 0.0)));
    }

    [MethodImpl(Inline)]
    private static Lanes<T> WithLogLimits<T>(Lanes<T> x, Lanes<T> log)
        where T : struct =>
        Select(
            x > 0.0,
            Select(x < double.PositiveInfinity, log, x),
            Select(x == 0.0, double.NegativeInfinity, double.NaN)
        );

    // Writes a positive normal x as mantissa * 2^exponent, with the mantissa in the octave that begins at start.
    [MethodImpl(Inline)]
    private static Lanes<T> SplitNormal<T>(Lanes<T> x, long start, out Lanes<T> exponent)
        where T : struct
    {
        var moved = Bits.Add(x, Bits.Of<T>(One - start));
        exponent = Bits.Or(Bits.ShiftRight(moved, 52), TwoTo52) - (TwoTo52 + 1023);
        return Bits.Add(Bits.And(moved, Bits.Of<T>(ExponentUnit - 1)), Bits.Of<T>(start));
    }

    // The same, for subnormal numbers too.
    [MethodImpl(Inline)]
    private static Lanes<T> Split<T>(Lanes<T> x, long start, out Lanes<T> exponent)
        where T : struct
    {
        var subnormal = x < MinNormal;
        var mantissa = SplitNormal(Select(subnormal, x * TwoTo54, x), start, out var scaled);
        exponent = scaled - Select(subnormal, 54.0, 0.0);
        return mantissa;
    }
}
