using static FormulaGen.Runtime.Constants;

namespace FormulaGen.Runtime;

public static partial class Simd
{
    // Beyond this, the products of the quadrant count with the parts of pi/2 are no longer exact.
    private const double ReductionLimit = 1e6;
    private const double HalfPiLow = 6.123233995736766e-17;

    /// <summary>The sine.</summary>
    [MethodImpl(Separate)]
    public static unsafe Lanes<T> Sin<T>(Lanes<T> x)
        where T : struct
    {
        var quadrant = SinCosOfRemainder(x, out var sin, out var cos);
        var result = Select(x == 0.0, x, InQuadrant(quadrant, sin, cos));
        return Bits.AllGreater(ReductionLimit, Abs(x))
            ? result
            : Patch(result, !(Abs(x) < ReductionLimit), x, x, &SystemSin);

        static double SystemSin(double angle, double unused) => Math.Sin(angle);
    }

    /// <summary>The cosine.</summary>
    [MethodImpl(Separate)]
    public static unsafe Lanes<T> Cos<T>(Lanes<T> x)
        where T : struct
    {
        var quadrant = SinCosOfRemainder(x, out var sin, out var cos);
        var result = InQuadrant(quadrant + 1.0, sin, cos);
        return Bits.AllGreater(ReductionLimit, Abs(x))
            ? result
            : Patch(result, !(Abs(x) < ReductionLimit), x, x, &SystemCos);

        static double SystemCos(double angle, double unused) => Math.Cos(angle);
    }

    /// <summary>The tangent.</summary>
    [MethodImpl(Separate)]
    public static unsafe Lanes<T> Tan<T>(Lanes<T> x)
        where T : struct
    {
        var quadrant = SinCosOfRemainder(x, out var sin, out var cos);
        var result = Select(x == 0.0, x, InQuadrant(quadrant, sin, cos) / InQuadrant(quadrant + 1.0, sin, cos));
        return Bits.AllGreater(ReductionLimit, Abs(x))
            ? result
            : Patch(result, !(Abs(x) < ReductionLimit), x, x, &SystemTan);

        static double SystemTan(double angle, double unused) => Math.Tan(angle);
    }

    /// <summary>The inverse sine.</summary>
    [MethodImpl(Separate)]
    public static Lanes<T> Asin<T>(Lanes<T> x)
        where T : struct => Atan2(x, Sqrt((1.0 - x) * (1.0 + x)));

    /// <summary>The inverse cosine.</summary>
    [MethodImpl(Separate)]
    public static Lanes<T> Acos<T>(Lanes<T> x)
        where T : struct => Atan2(Sqrt((1.0 - x) * (1.0 + x)), x);

    /// <summary>The inverse tangent.</summary>
    [MethodImpl(Inline)]
    public static Lanes<T> Atan<T>(Lanes<T> x)
        where T : struct => Atan2(x, 1.0);

    /// <summary>The angle of the point (x, y).</summary>
    [MethodImpl(Separate)]
    public static unsafe Lanes<T> Atan2<T>(Lanes<T> y, Lanes<T> x)
        where T : struct
    {
        // Reflect into the first octant, then turn by 45 degrees if that brings the tangent below 1/2.
        var steep = Abs(y) > Abs(x);
        var rise = Select(steep, Abs(x), Abs(y));
        var run = Select(steep, Abs(y), Abs(x));
        var turned = rise + rise > run;
        var small = AtanOfSmall(Select(turned, rise - run, rise) / Select(turned, rise + run, run));
        var octant = Select(turned, small + (HalfPiLow / 2) + (Math.PI / 4), small);
        var quadrant = Select(steep, (Math.PI / 2) - (octant - HalfPiLow), octant);
        var result = CopySign(Select(x < 0.0, Math.PI - (quadrant - (2 * HalfPiLow)), quadrant), y);
        var ordinary = (run > 0.0) & (run < 1e307);
        return ordinary.All ? result : Patch(result, !ordinary, y, x, &Math.Atan2);
    }

    [MethodImpl(Inline)]
    private static Lanes<T> AtanOfSmall<T>(Lanes<T> t)
        where T : struct
    {
        var z = t * t;
        var w = z * z;
        var even = Fma(
            Fma(Fma(w, -0.009215792047089858, -0.03806653672057366), w, -0.05240099507994713),
            w,
            -0.06666435677235948
        );
        even = Fma(Fma(Fma(even, w, -0.09090908620322523), w, -0.14285714285599188), w, -0.3333333333333333);
        var odd = Fma(
            Fma(Fma(w, 0.025006503566489507, 0.04628024868570153), w, 0.05879578429582425),
            w,
            0.07692294712540285
        );
        odd = Fma(Fma(odd, w, 0.11111111100917376), w, 0.19999999999999488);
        return Fma(t * z, Fma(odd, z, even), t);
    }

    // x = n pi/2 + r. Returns a number whose low bits are those of n.
    [MethodImpl(Inline)]
    private static Lanes<T> SinCosOfRemainder<T>(Lanes<T> x, out Lanes<T> sin, out Lanes<T> cos)
        where T : struct
    {
        var rounded = Fma(x, 2 / Math.PI, Rounder);
        var n = rounded - Rounder;
        var r = Fma(n, -6.077100506303966e-11, Fma(n, -1.5707963267341256, x));
        r = Fma(n, -8.4784276603689e-32, Fma(n, -2.0222662487111665e-21, r));
        var z = r * r;
        var w = z * z;
        var s = Fma(
            Fma(z, 1.5918129294866608e-10, -2.5051131845003624e-08),
            w,
            Fma(z, 2.755731610255244e-06, -0.00019841269836758574)
        );
        sin = Fma(r * z, Fma(s, w, Fma(z, 0.008333333333330948, -0.16666666666666666)), r);
        var c = Fma(
            Fma(z, -1.1382632425521717e-11, 2.08761462684032e-09),
            w,
            Fma(z, -2.7557317271729793e-07, 2.480158729876569e-05)
        );
        cos = Fma(z, Fma(z, Fma(c, w, Fma(z, -0.0013888888888887398, 0.041666666666666664)), -0.5), 1.0);
        return rounded;
    }

    // sin(n pi/2 + r): bit 0 of n picks the function, and bit 1 the sign.
    [MethodImpl(Inline)]
    private static Lanes<T> InQuadrant<T>(Lanes<T> quadrant, Lanes<T> sin, Lanes<T> cos)
        where T : struct
    {
        var odd = Bits.Greater(0.0, Bits.ShiftLeft(quadrant, 63));
        return Bits.Xor(Select(odd, cos, sin), Bits.And(Bits.ShiftLeft(quadrant, 62), Bits.Of<T>(long.MinValue)));
    }
}
