using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using static FormulaGen.Runtime.Constants;
using static FormulaGen.Runtime.Scalar;

namespace FormulaGen.Runtime;

// Log and exp are spelled out on doubles, operation for operation as on vectors. They dominate most formulas, and
// this form is small enough to inline into users' methods.
public static partial class Fast
{
    /// <inheritdoc cref="Log{T}"/>
    [MethodImpl(Inline)]
    public static double Log(double x) =>
        !HasVectors ? Math.Log(x)
        : Avx512.InUse ? LogByTable(Vector128.CreateScalarUnsafe(x))
        : LogBySeries(x, double.NaN);

    /// <inheritdoc cref="LogOfBase{T}"/>
    [MethodImpl(Inline)]
    public static double LogOfBase(double x) =>
        !HasVectors ? Math.Log(x)
        : Avx512.InUse ? LogByTable(Vector128.CreateScalarUnsafe(x))
        : LogBySeries(x, double.NegativeInfinity);

    /// <inheritdoc cref="Exp{T}"/>
    [MethodImpl(Inline)]
    public static double Exp(double x) =>
        !HasVectors ? Math.Exp(x)
        : Math.Abs(x) < ExpLimit ? (Avx512.InUse ? ExpByTable(x) : ExpBySeries(x))
        : ExpOfAny(x);

    /// <inheritdoc cref="Exp2{T}"/>
    [MethodImpl(Inline)]
    public static double Exp2(double x) =>
        !HasVectors ? Math.Exp(x * Ln2)
        : Math.Abs(x) < ExpLimit ? (Avx512.InUse ? Exp2ByTable(x) : Exp2BySeries(x))
        : Exp2OfAny(x);

    [MethodImpl(Inline)]
    private static double LogByTable(Vector128<double> x)
    {
        var mantissa = Avx512F.VL.GetMantissa(x, Avx512.AroundOne);
        var k = Avx512F.VL.GetExponent(x).ToScalar() - Avx512F.VL.GetExponent(mantissa).ToScalar();
        var row = (int)BitConverter.DoubleToInt64Bits(Fma(mantissa.ToScalar(), LogRowsPerUnit, Rounder)) & 15;
        var r = Fma(mantissa.ToScalar(), LogInverses[row], -1.0);
        var r2 = r * r;
        var even = Fma(Fma(Fma(r2, LogT6, LogT4), r2, LogT2), r2, LogT0);
        var odd = Fma(Fma(Fma(r2, LogT7, LogT5), r2, LogT3), r2, LogT1);
        var tail = Fma(odd, r, even);
        return Fma(k, Ln2, Logs[row]) + Fma(tail, r2, r);
    }

    [MethodImpl(Inline)]
    private static double LogBySeries(double x, double atZero)
    {
        var shifted = BitConverter.DoubleToInt64Bits(x) + LogShift;
        if (shifted >= ExponentUnit + LogShift)
        {
            var m = BitConverter.Int64BitsToDouble((shifted & (ExponentUnit - 1)) + LogSeriesStart);
            var f = m - 1.0;
            var s = f / (-1.0 - m);
            var z = s * s;
            var z2 = z * z;
            var even = Fma(Fma(Fma(z2, -LogS6, -LogS4), z2, -LogS2), z2, -LogS0);
            var odd = Fma(Fma(z2, -LogS5, -LogS3), z2, -LogS1);
            var series = Fma(odd, z, even);
            return Fma((shifted >> 52) - (long)(Bias + 1), Ln2, Fma(s, Fma(z, series, f), f));
        }

        return x == 0 ? atZero : double.NaN;
    }

    [MethodImpl(Inline)]
    private static double ExpByTable(double x)
    {
        var rounded = Fma(x, Log2E, Rounder / 16);
        var n = rounded - (Rounder / 16);
        var r = Fma(n, -Ln2Low, Fma(n, -Ln2High, x));
        var r2 = r * r;
        var tail = Fma(Fma(r2, ExpT3, ExpT1), r, Fma(Fma(r2, ExpT4, ExpT2), r2, ExpT0));
        var power = PowersOfTwo[(int)BitConverter.DoubleToInt64Bits(rounded) & 15];
        var unscaled = Vector128.CreateScalarUnsafe(Fma(power, Fma(tail, r2, r), power));
        return Avx512F.ScaleScalar(unscaled, Vector128.CreateScalarUnsafe(n)).ToScalar();
    }

    [MethodImpl(Inline)]
    private static double Exp2ByTable(double x)
    {
        var rounded = x + (Rounder / 16);
        var n = rounded - (Rounder / 16);
        var r = x - n;
        var r2 = r * r;
        var even = Fma(Fma(Fma(r2, TwoT6, TwoT4), r2, TwoT2), r2, Ln2);
        var odd = Fma(Fma(r2, TwoT5, TwoT3), r2, TwoT1);
        var series = Fma(odd, r, even);
        var power = PowersOfTwo[(int)BitConverter.DoubleToInt64Bits(rounded) & 15];
        var unscaled = Vector128.CreateScalarUnsafe(Fma(power * r, series, power));
        return Avx512F.ScaleScalar(unscaled, Vector128.CreateScalarUnsafe(n)).ToScalar();
    }

    [MethodImpl(Inline)]
    private static double ExpBySeries(double x)
    {
        var rounded = Fma(x, Log2E, Rounder + (2 * Bias));
        var n = rounded - (Rounder + (2 * Bias));
        var r = Fma(n, -Ln2Low, Fma(n, -Ln2High, x));
        var r2 = r * r;
        var even = Fma(Fma(Fma(Fma(r2, ExpS8, ExpS6), r2, ExpS4), r2, ExpS2), r2, ExpS0);
        var odd = Fma(Fma(Fma(Fma(r2, ExpS9, ExpS7), r2, ExpS5), r2, ExpS3), r2, ExpS1);
        return (Fma(Fma(odd, r, even), r2, r) + 1.0) * PowerOfTwo(rounded);
    }

    [MethodImpl(Inline)]
    private static double Exp2BySeries(double x)
    {
        var rounded = x + (Rounder + (2 * Bias));
        var r = x - (rounded - (Rounder + (2 * Bias)));
        var r2 = r * r;
        var even = Fma(Fma(Fma(Fma(r2, TwoS9, TwoS7), r2, TwoS5), r2, TwoS3), r2, TwoS1);
        var odd = Fma(Fma(Fma(Fma(Fma(r2, TwoS10, TwoS8), r2, TwoS6), r2, TwoS4), r2, TwoS2), r2, Ln2);
        return Fma(Fma(even, r, odd), r, 1.0) * PowerOfTwo(rounded);
    }

    // 2^n, given n + 2 Bias in the low bits.
    [MethodImpl(Inline)]
    private static double PowerOfTwo(double rounded) =>
        BitConverter.Int64BitsToDouble((BitConverter.DoubleToInt64Bits(rounded) << 52) - One);

    [MethodImpl(Separate)]
    private static double ExpOfAny(double x) => First(Exp(Widen(x)));

    [MethodImpl(Separate)]
    private static double Exp2OfAny(double x) => First(Exp2(Widen(x)));
}
