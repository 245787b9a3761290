using static FormulaGen.Runtime.Constants;
using static FormulaGen.Runtime.Simd;

namespace FormulaGen.Runtime;

public static partial class Fast
{
    /// <summary>The inverse sine. It never gives up.</summary>
    [MethodImpl(Inline)]
    public static Lanes<T> Asin<T>(Lanes<T> x)
        where T : struct
    {
        var size = Abs(x);
        var angle = AsinOrHalfAcos(size);
        return WithSignOf(x, Select(size > 0.5, Fma(angle, -2.0, Math.PI / 2), angle));
    }

    /// <summary>The inverse cosine. It never gives up.</summary>
    [MethodImpl(Inline)]
    public static Lanes<T> Acos<T>(Lanes<T> x)
        where T : struct
    {
        var size = Abs(x);
        var angle = WithSignOf(x, AsinOrHalfAcos(size));
        return Select(size > 0.5, Fma(angle, 2.0, Bits.And(Bits.Of(x < 0.0), Math.PI)), (Math.PI / 2) - angle);
    }

    /// <summary>The inverse tangent. It never gives up.</summary>
    [MethodImpl(Inline)]
    public static Lanes<T> Atan<T>(Lanes<T> x)
        where T : struct => WithSignOf(x, FirstQuadrant(Abs(x), 1.0));

    /// <summary>The angle of the point (x, y). It gives up at the origin, and near overflow.</summary>
    [MethodImpl(Inline)]
    public static Lanes<T> Atan2<T>(Lanes<T> y, Lanes<T> x)
        where T : struct
    {
        var rise = Abs(y);
        var run = Abs(x);
        var angle = FirstQuadrant(rise, run);
        var turned = Select(x < 0.0, Math.PI - (angle - (2 * HalfPiLow)), angle);
        return GiveUpWhere(rise + run > 1e307, WithSignOf(y, turned));
    }

    // Up to a half, asin(x). Above it, asin(sqrt((1 - x)/2)), which is half of acos(x).
    [MethodImpl(Inline)]
    private static Lanes<T> AsinOrHalfAcos<T>(Lanes<T> x)
        where T : struct
    {
        var rest = Fma(x, -0.5, 0.5);
        var z = Smaller(x * x, rest);
        var s = Smaller(x, Sqrt(rest));
        var w = z * z;
        var even = Fma(
            Fma(
                Fma(
                    Fma(Fma(w, -0.010749050339697808, 0.0078029494773533175), w, 0.013929652902326633),
                    w,
                    0.02237204763174451
                ),
                w,
                0.044642857103423646
            ),
            w,
            0.1666666666666665
        );
        var odd = Fma(
            Fma(
                Fma(
                    Fma(Fma(w, 0.028169218060881414, 0.01603551434914882), w, 0.011875494382636922),
                    w,
                    0.017355259955786323
                ),
                w,
                0.03038194736709848
            ),
            w,
            0.07500000000020764
        );
        return Fma(s * z, Fma(odd, z, even), s);
    }

    // Turning back by 45 or 90 degrees brings the tangent within a half.
    [MethodImpl(Inline)]
    private static Lanes<T> FirstQuadrant<T>(Lanes<T> rise, Lanes<T> run)
        where T : struct
    {
        var turned = Bits.Of(rise + rise > run);
        var steep = rise > run + run;
        var t = Select(steep, -run, rise - Bits.And(turned, run)) / Select(steep, rise, run + Bits.And(turned, rise));
        return AtanOfSmall(t) + Select(steep, Math.PI / 2, Bits.And(turned, Math.PI / 4));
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
}
