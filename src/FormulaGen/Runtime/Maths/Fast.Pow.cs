using static FormulaGen.Runtime.Constants;
using static FormulaGen.Runtime.Simd;

namespace FormulaGen.Runtime;

public static partial class Fast
{
    /// <summary>
    /// x to the power y, given ln|x|, which several powers of one base can share. It gives up where zero meets
    /// infinity.
    /// </summary>
    [MethodImpl(Inline)]
    public static Lanes<T> Pow<T>(Lanes<T> x, Lanes<T> y, Lanes<T> logOfSize)
        where T : struct
    {
        var half = y * 0.5;
        var whole = Floor(y) == y;
        var odd = whole & (Floor(half) < half);
        var signed = Bits.Or(Exp(y * logOfSize), Bits.And(SignBit(x), Bits.Of(odd)));
        return GiveUpWhere((x < 0.0) & !whole, signed);
    }

    /// <summary>The cube root, exact for perfect cubes. It gives up on subnormal numbers, and from 6e307 on.</summary>
    [MethodImpl(Inline)]
    public static Lanes<T> Cbrt<T>(Lanes<T> x)
        where T : struct
    {
        var size = Abs(x);
        var m = Bits.Or(Bits.And(size, Bits.Of<T>(ExponentUnit - 1)), 1.0);
        var exponent = Bits.Or(Bits.ShiftRight(size, 52), TwoTo52) - (TwoTo52 + Bias);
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
        var scaled = WithSignOf(x, Bits.Add(root, Bits.ShiftLeft(rounded, 52)));
        return Select(IsHardForLog(size), GiveUpWhere(x != 0.0, x), scaled);
    }

    /// <summary>sqrt(x^2 + y^2). It gives up where the squares overflow or underflow.</summary>
    [MethodImpl(Inline)]
    public static Lanes<T> Hypot<T>(Lanes<T> x, Lanes<T> y)
        where T : struct
    {
        var square = (x * x) + (y * y);
        var lost = (square < 1e-290) & (Bits.Or(x, y) != 0.0);
        return GiveUpWhere(lost | (square > 1e300), Sqrt(square));
    }
}
