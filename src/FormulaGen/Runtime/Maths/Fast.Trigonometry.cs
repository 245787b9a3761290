using static FormulaGen.Runtime.Constants;
using static FormulaGen.Runtime.Simd;
#if NET
using System.Runtime.Intrinsics.Arm;
using X86 = System.Runtime.Intrinsics.X86;
#endif

namespace FormulaGen.Runtime;

public static partial class Fast
{
    // Beyond this, without a fused multiply-add, the products with the parts of pi/2 are no longer exact.
    private const double ReductionLimit = 1e6;

    /// <summary>The sine. It gives up beyond a million.</summary>
    [MethodImpl(Inline)]
    public static Lanes<T> Sin<T>(Lanes<T> x)
        where T : struct
    {
        var size = Abs(x);
        var rounded = Fma(size, 1 / Math.PI, Rounder);
        var r = Reduce(size, rounded - Rounder, 2);
        var sign = Bits.Xor(Bits.ShiftLeft(rounded, 63), SignBit(x));
        return GiveUpWhere(size > ReductionLimit, Bits.Xor(SinOfHalfTurn(r), sign));
    }

    /// <summary>The cosine. It gives up beyond a million.</summary>
    [MethodImpl(Inline)]
    public static Lanes<T> Cos<T>(Lanes<T> x)
        where T : struct
    {
        var size = Abs(x);
        var rounded = Fma(size, 1 / Math.PI, 0.5) + Rounder;
        var r = Reduce(size, rounded - Rounder - 0.5, 2);
        return GiveUpWhere(size > ReductionLimit, Bits.Xor(SinOfHalfTurn(r), Bits.ShiftLeft(rounded, 63)));
    }

    /// <summary>The tangent. It gives up beyond a million.</summary>
    [MethodImpl(Inline)]
    public static Lanes<T> Tan<T>(Lanes<T> x)
        where T : struct
    {
        var size = Abs(x);
        var rounded = Fma(size, 2 / Math.PI, Rounder);
        var r = Reduce(size, rounded - Rounder, 1);
        var z = r * r;
        var s = Fma(
            Fma(
                Fma(
                    Fma(Fma(z, 1.5918129294866608e-10, -2.5051131845003624e-08), z, 2.755731610255244e-06),
                    z,
                    -0.00019841269836758574
                ),
                z,
                0.008333333333330948
            ),
            z,
            -0.16666666666666666
        );
        var c = Fma(
            Fma(
                Fma(
                    Fma(Fma(z, -1.1382632425521717e-11, 2.08761462684032e-09), z, -2.7557317271729793e-07),
                    z,
                    2.480158729876569e-05
                ),
                z,
                -0.0013888888888887398
            ),
            z,
            0.041666666666666664
        );
        var sin = Fma(r * z, s, r);
        var cos = Fma(z * z, c, Fma(z, -0.5, 1.0));
        var odd = Bits.Greater(0.0, Bits.ShiftLeft(rounded, 63));
        var tan = Select(odd, -cos, sin) / Select(odd, sin, cos);
        return GiveUpWhere(size > ReductionLimit, Bits.Xor(tan, SignBit(x)));
    }

    // x - n * quarters * pi/2.
    [MethodImpl(Inline)]
    private static Lanes<T> Reduce<T>(Lanes<T> x, Lanes<T> n, double quarters)
        where T : struct =>
#if NET
        X86.Fma.IsSupported || AdvSimd.Arm64.IsSupported
            ? ReduceFused(x, n, -quarters)
            :
#endif
            ReduceUnfused(x, n * -quarters);

#if NET
    [MethodImpl(Inline)]
    private static Lanes<T> ReduceFused<T>(Lanes<T> x, Lanes<T> n, double scale)
        where T : struct =>
        Fma(n, scale * -1.4973849048591698e-33, Fma(n, scale * HalfPiLow, Fma(n, scale * (Math.PI / 2), x)));
#endif

    [MethodImpl(Inline)]
    private static Lanes<T> ReduceUnfused<T>(Lanes<T> x, Lanes<T> n)
        where T : struct =>
        x
        + (n * 1.5707963267341256)
        + (n * 6.077100506303966e-11)
        + (n * 2.0222662487111665e-21)
        + (n * 8.4784276603689e-32);

    // For |r| up to pi/2. Rounding must not take it past 1.
    [MethodImpl(Inline)]
    private static Lanes<T> SinOfHalfTurn<T>(Lanes<T> r)
        where T : struct
    {
        var z = r * r;
        var w = z * z;
        var even = Fma(
            Fma(Fma(w, -7.643970296798572e-13, -2.5052107616996182e-08), w, -0.00019841269841254974),
            w,
            -0.16666666666666666
        );
        var odd = Fma(
            Fma(Fma(w, 2.7314447669863995e-15, 1.6058977312464087e-10), w, 2.7557319219163234e-06),
            w,
            0.008333333333333316
        );
        return Limit(Fma(r * z, Fma(odd, z, even), r), -1.0, 1.0);
    }
}
