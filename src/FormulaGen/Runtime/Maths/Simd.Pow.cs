using static FormulaGen.Runtime.Constants;

namespace FormulaGen.Runtime;

public static partial class Simd
{
    /// <summary>
    /// x to the power y, as exp(y ln x). Zero, negative and non-finite inputs give what Math.Pow gives.
    /// </summary>
    [MethodImpl(Separate)]
    public static Lanes<T> Pow<T>(Lanes<T> x, Lanes<T> y)
        where T : struct => Pow(x, y, Log(x));

    /// <summary>The same, given ln(x), which several powers of one base can share.</summary>
    [MethodImpl(Inline)]
    public static Lanes<T> Pow<T>(Lanes<T> x, Lanes<T> y, Lanes<T> log)
        where T : struct
    {
        // Every special case makes this product infinite or NaN, so the test that exp needs anyway finds them all.
        var exponent = y * log;
        return
#if NET
            Unsafe.SizeOf<T>() == 64
                ? Lanes<T>.From(HasNormalExp(exponent) ? ExpOfNormal(exponent).V512 : PowOfAny(x, y, exponent).V512)
            : Unsafe.SizeOf<T>() == 32
                ? Lanes<T>.From(HasNormalExp(exponent) ? ExpOfNormal(exponent).V256 : PowOfAny(x, y, exponent).V256)
            : Unsafe.SizeOf<T>() == 16
                ? Lanes<T>.From(HasNormalExp(exponent) ? ExpOfNormal(exponent).V128 : PowOfAny(x, y, exponent).V128)
            :
#endif
            PowOfAny(x, y, exponent);
    }

    /// <summary>
    /// Math.Pow, one lane at a time, for a power that is compared or rounded and so must be exact when it can.
    /// </summary>
    [MethodImpl(Inline)]
    public static unsafe Lanes<T> ExactPow<T>(Lanes<T> x, Lanes<T> y)
        where T : struct => Patch(x, true, x, y, &Math.Pow);

    /// <summary>A power of x, made exact by Math.Pow in the lanes where it may be meant to be a whole number.</summary>
    [MethodImpl(Inline)]
    public static Lanes<T> ExactIfWhole<T>(Lanes<T> power, Lanes<T> x, Lanes<T> y)
        where T : struct
    {
        var near = Abs(power - Round(power)) < power * PowError;
        return near.Any ? ExactWhere(near, power, x, y) : power;
    }

    // Every large number is near a whole one. There the power can be whole only if its operands are round.
    [MethodImpl(Separate)]
    private static unsafe Lanes<T> ExactWhere<T>(Mask<T> near, Lanes<T> power, Lanes<T> x, Lanes<T> y)
        where T : struct
    {
        var whole = Select(x < 1.0, 1.0 / x, x);
        var round = (Round(whole) == whole) & (Round(y * 1024.0) == y * 1024.0);
        var doubtful = near & (round | (power < 1e9));
        return doubtful.Any ? Patch(power, doubtful, x, y, &Math.Pow) : power;
    }

    /// <summary>The cube root, exact for perfect cubes.</summary>
    [MethodImpl(Separate)]
    public static Lanes<T> Cbrt<T>(Lanes<T> x)
        where T : struct => CbrtInLine(x);

    [MethodImpl(Inline)]
    internal static Lanes<T> CbrtInLine<T>(Lanes<T> x)
        where T : struct
    {
        var size = Abs(x);
        var m = Split(size, One, out var exponent);
        var rounded = Fma(exponent - 1.0, 1.0 / 3, Rounder);
        var rest = Fma(rounded - Rounder, -3.0, exponent);
        var m2 = m * m;
        var upper = Fma(
            Fma(m, 0.005072953325277491, -0.04831832068166114),
            m2,
            Fma(m, 0.19665479701360078, -0.4602977267696209)
        );
        var estimate = Fma(upper, m2, Fma(m, 0.8317431442479309, 0.47514693623890253));

        // The parabolas give 2^(rest/3) and 2^rest at 0, 1 and 2. With 26 bits, y has an exact square.
        var y = Bits.And(
            estimate * Fma(Fma(rest, 0.03377947608922654, 0.22614157380564665), rest, 1.0),
            Bits.Of<T>(-1L << 27)
        );
        var target = m * Fma(Fma(rest, 0.5, 0.5), rest, 1.0);
        var excess = Fma(y * y, y, -target);
        var root = y - (y * excess / Fma(excess, 2.0, target * 3.0));
        var ordinary = (size > 0.0) & (size < double.PositiveInfinity);
        return Select(ordinary, CopySign(Bits.Add(root, Bits.ShiftLeft(rounded, 52)), x), x);
    }

    /// <summary>sqrt(x^2 + y^2), without overflow or underflow on the way.</summary>
    [MethodImpl(Separate)]
    public static Lanes<T> Hypot<T>(Lanes<T> x, Lanes<T> y)
        where T : struct
    {
        var a = Abs(x);
        var b = Abs(y);
        var huge = (a > 1e150) | (b > 1e150);
        var tiny = (a < 1e-140) & (b < 1e-140);
        var up = Bits.Of<T>(One + (600 * ExponentUnit));
        var down = Bits.Of<T>(One - (600 * ExponentUnit));
        var scale = Select(huge, down, Select(tiny, up, 1.0));
        var u = a * scale;
        var v = b * scale;
        var length = Sqrt((u * u) + (v * v)) * Select(huge, up, Select(tiny, down, 1.0));
        return Select((a == double.PositiveInfinity) | (b == double.PositiveInfinity), double.PositiveInfinity, length);
    }

#if NET
    [MethodImpl(Inline)]
    private static Lanes<T> ExpOfNormal<T>(Lanes<T> x)
        where T : struct => Avx512.InUse ? ExpByTable(x) : ExpBySeries(x);
#endif

    [MethodImpl(Separate)]
    private static unsafe Lanes<T> PowOfAny<T>(Lanes<T> x, Lanes<T> y, Lanes<T> exponent)
        where T : struct
    {
        // A base of +0 is common (a smooth pipe), and exp gets it right, so it stays in vector code.
        var result = Exp(exponent);
        var plain =
            (Abs(exponent) < ExpLimit)
            | (Bits.Greater(Bits.Of<T>(1), x) & Bits.Greater(x, Bits.Of<T>(-1)) & (Abs(y) > 0.0));
        return plain.All ? result : Patch(result, !plain, x, y, &Math.Pow);
    }
}
