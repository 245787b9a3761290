using static FormulaGen.Runtime.Constants;

namespace FormulaGen.Runtime;

public static partial class Simd
{
    /// <summary>e to the power x.</summary>
    [MethodImpl(Inline)]
    public static Lanes<T> Exp<T>(Lanes<T> x)
        where T : struct =>
#if NET
        Avx512.InUse ? ExpByTable(Avx512.Limit(x, 750.0))
        : Unsafe.SizeOf<T>() == 32 ? Lanes<T>.From(HasNormalExp(x) ? ExpBySeries(x).V256 : ExpOfAny(x).V256)
        : Unsafe.SizeOf<T>() == 16 ? Lanes<T>.From(HasNormalExp(x) ? ExpBySeries(x).V128 : ExpOfAny(x).V128)
        :
#endif
        ExpOfAny(x);

    /// <summary>exp(x) - 1, accurate for small x.</summary>
    [MethodImpl(Separate)]
    public static Lanes<T> ExpM1<T>(Lanes<T> x)
        where T : struct
    {
        var fraction = ExpFraction(Select(x < -40.0, -40.0, x), out var shift);
        var scale = Bits.Add(shift, 1.0);
        var result = Select(x == 0.0, x, Fma(scale, fraction, scale - 1.0));
        var moderate = x < ExpLimit;
        return moderate.All ? result : Select(moderate, result, ExpOfAny(x));
    }

    /// <summary>The hyperbolic sine.</summary>
    [MethodImpl(Separate)]
    public static Lanes<T> Sinh<T>(Lanes<T> x)
        where T : struct
    {
        var size = Abs(x);
        var t = ExpM1(size);
        return WithSignOf(x, WithHalfExpWhereHuge(size, (t + (t / (t + 1.0))) * 0.5));
    }

    /// <summary>The hyperbolic cosine.</summary>
    [MethodImpl(Separate)]
    public static Lanes<T> Cosh<T>(Lanes<T> x)
        where T : struct
    {
        var size = Abs(x);
        var e = Exp(size);
        return WithHalfExpWhereHuge(size, Fma(e, 0.5, 0.5 / e));
    }

    /// <summary>The hyperbolic tangent.</summary>
    [MethodImpl(Separate)]
    public static Lanes<T> Tanh<T>(Lanes<T> x)
        where T : struct
    {
        var size = Abs(x);
        var t = ExpM1(Select(size > 20.0, 40.0, size + size));
        return WithSignOf(x, t / (t + 2.0));
    }

    // exp(x)/2 is finite a little further than exp(x) is.
    [MethodImpl(Inline)]
    private static Lanes<T> WithHalfExpWhereHuge<T>(Lanes<T> x, Lanes<T> otherwise)
        where T : struct
    {
        var huge = x > ExpLimit;
        if (!huge.Any)
        {
            return otherwise;
        }

        var root = ExpOfAny(x * 0.5);
        return Select(huge, root * 0.5 * root, otherwise);
    }

#if NET
    // Comparing the bits sends NaN down the slow path too.
    [MethodImpl(Inline)]
    private static bool HasNormalExp<T>(Lanes<T> x)
        where T : struct => Bits.AllGreater(ExpLimit, Abs(x));

    // x = n ln(2) + r, with n in sixteenths. The scaling instruction deals with overflow and subnormal results.
    [MethodImpl(Inline)]
    private static Lanes<T> ExpByTable<T>(Lanes<T> x)
        where T : struct
    {
        var rounded = Fma(x, Log2E, Rounder / 16);
        var n = rounded - (Rounder / 16);
        var r = Fma(n, -Ln2Low, Fma(n, -Ln2High, x));
        var r2 = r * r;
        var tail = Fma(Fma(r2, ExpT4, Fma(r, ExpT3, ExpT2)), r2, Fma(r, ExpT1, ExpT0));
        var power = Avx512.Lookup(PowersOfTwo, rounded);
        return Avx512.Scale(Fma(power, Fma(tail, r2, r), power), n);
    }

    [MethodImpl(Inline)]
    private static Lanes<T> ExpBySeries<T>(Lanes<T> x)
        where T : struct => Bits.Add(ExpFraction(x, out var shift) + 1.0, shift);
#endif

    [MethodImpl(Separate)]
    private static Lanes<T> ExpOfAny<T>(Lanes<T> x)
        where T : struct
    {
        var clamped = Select(x < -750.0, -750.0, Select(x > 710.0, 710.0, x));

        // Scale in two steps. The first is exact, so a subnormal result is rounded once.
        var fraction = ExpFraction(clamped, out var shift);
        var step = Select(
            clamped < 0.0,
            Bits.Of<T>(One - (100 * ExponentUnit)),
            Bits.Of<T>(One + (100 * ExponentUnit))
        );
        var partly = Bits.Subtract(Bits.Add(fraction + 1.0, shift), Bits.Subtract(step, 1.0));
        return Select(IsNaN(x), x, partly * step);
    }

    // exp(x) = 2^n * (1 + result). Adding the shift to a number's bits multiplies it by 2^n.
    [MethodImpl(Inline)]
    private static Lanes<T> ExpFraction<T>(Lanes<T> x, out Lanes<T> shift)
        where T : struct
    {
        var rounded = Fma(x, Log2E, Rounder);
        var n = rounded - Rounder;
        shift = Bits.ShiftLeft(rounded, 52);
        var r = Fma(n, -Ln2Low, Fma(n, -Ln2High, x));
        var r2 = r * r;
        var r4 = r2 * r2;
        var high = Fma(Fma(r2, ExpS10, Fma(r, ExpS9, ExpS8)), r4, Fma(Fma(r, ExpS7, ExpS6), r2, Fma(r, ExpS5, ExpS4)));
        return Fma(Fma(high, r4, Fma(Fma(r, ExpS3, ExpS2), r2, Fma(r, ExpS1, ExpS0))), r2, r);
    }
}
