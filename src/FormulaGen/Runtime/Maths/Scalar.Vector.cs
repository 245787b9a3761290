using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using static FormulaGen.Runtime.Constants;

namespace FormulaGen.Runtime;

// Log and exp are spelled out on doubles, operation for operation as in Simd. They dominate most formulas, and
// this form is small enough to inline into users' methods.
public static partial class Scalar
{
    /// <inheritdoc cref="Simd.Fma"/>
    [MethodImpl(Inline)]
    public static double Fma(double a, double b, double c) => double.MultiplyAddEstimate(a, b, c);

    /// <inheritdoc cref="Simd.Sqrt"/>
    /// <remarks>
    /// Math.Sqrt compiles to an instruction that waits for whatever its result register held, which chains one call to
    /// the next.
    /// </remarks>
    [MethodImpl(Inline)]
    public static double Sqrt(double x) => Sse2.IsSupported ? Sse2.Sqrt(Vector128.Create(x)).ToScalar() : Math.Sqrt(x);

    /// <inheritdoc cref="Simd.Log"/>
    [MethodImpl(Inline)]
    public static double Log(double x)
    {
        if (Avx512.InUse)
        {
            return LogByTable(Vector128.CreateScalarUnsafe(x));
        }

        var bits = BitConverter.DoubleToInt64Bits(x);
        return bits + ExponentUnit >= 2 * ExponentUnit ? LogBySeries(bits) : LogOfAny(x);
    }

    /// <inheritdoc cref="Simd.Exp"/>
    [MethodImpl(Inline)]
    public static double Exp(double x) => Math.Abs(x) < ExpLimit ? ExpOfNormal(x) : ExpOfAny(x);

    /// <inheritdoc cref="Simd.Pow{T}(Lanes{T}, Lanes{T}, Lanes{T})"/>
    [MethodImpl(Inline)]
    public static double Pow(double x, double y, double log)
    {
        var exponent = y * log;
        return Math.Abs(exponent) < ExpLimit ? ExpOfNormal(exponent) : Math.Pow(x, y);
    }

    [MethodImpl(Inline)]
    private static double LogByTable(Vector128<double> x)
    {
        var mantissa = Avx512F.VL.GetMantissa(x, Avx512.AroundOne);
        var k = Avx512F.VL.GetExponent(x).ToScalar() - Avx512F.VL.GetExponent(mantissa).ToScalar();
        var row = (int)BitConverter.DoubleToInt64Bits(Fma(mantissa.ToScalar(), LogRowsPerUnit, Rounder)) & 15;
        var r = Fma(mantissa.ToScalar(), LogInverses[row], -1.0);
        var r2 = r * r;
        var upper = Fma(Fma(r, LogT7, LogT6), r2, Fma(r, LogT5, LogT4));
        var tail = Fma(Fma(upper, r2, Fma(r, LogT3, LogT2)), r2, Fma(r, LogT1, LogT0));
        return Fma(k, Ln2, Logs[row]) + Fma(tail, r2, r);
    }

    [MethodImpl(Inline)]
    private static double LogBySeries(long bits)
    {
        var offset = bits - LogSeriesStart;
        var f = BitConverter.Int64BitsToDouble(bits - (offset & SignAndExponent)) - 1.0;
        var s = f / (f + 2.0);
        var z = s * s;
        var z2 = z * z;
        var high = Fma(z2, LogS6, Fma(z, LogS5, LogS4));
        var series = Fma(Fma(high, z2, Fma(z, LogS3, LogS2)), z2, Fma(z, LogS1, LogS0));
        return Fma(offset >> 52, Ln2, Fma(s, Fma(z, series, -f), f));
    }

    [MethodImpl(Inline)]
    private static double ExpOfNormal(double x) => Avx512.InUse ? ExpByTable(x) : ExpBySeries(x);

    [MethodImpl(Inline)]
    private static double ExpByTable(double x)
    {
        var rounded = Fma(x, Log2E, Rounder / 16);
        var n = rounded - (Rounder / 16);
        var r = Fma(n, -Ln2Low, Fma(n, -Ln2High, x));
        var r2 = r * r;
        var tail = Fma(Fma(r2, ExpT4, Fma(r, ExpT3, ExpT2)), r2, Fma(r, ExpT1, ExpT0));
        var power = PowersOfTwo[(int)BitConverter.DoubleToInt64Bits(rounded) & 15];
        var unscaled = Vector128.CreateScalarUnsafe(Fma(power, Fma(tail, r2, r), power));
        return Avx512F.ScaleScalar(unscaled, Vector128.CreateScalarUnsafe(n)).ToScalar();
    }

    [MethodImpl(Inline)]
    private static double ExpBySeries(double x)
    {
        var rounded = Fma(x, Log2E, Rounder);
        var n = rounded - Rounder;
        var r = Fma(n, -Ln2Low, Fma(n, -Ln2High, x));
        var r2 = r * r;
        var r4 = r2 * r2;
        var high = Fma(Fma(r2, ExpS10, Fma(r, ExpS9, ExpS8)), r4, Fma(Fma(r, ExpS7, ExpS6), r2, Fma(r, ExpS5, ExpS4)));
        var scale = BitConverter.Int64BitsToDouble((BitConverter.DoubleToInt64Bits(rounded) << 52) + One);
        return (Fma(Fma(high, r4, Fma(Fma(r, ExpS3, ExpS2), r2, Fma(r, ExpS1, ExpS0))), r2, r) + 1.0) * scale;
    }

    [MethodImpl(Separate)]
    private static double LogOfAny(double x) => x == 0 ? double.NegativeInfinity : First(Simd.Log(Widen(x)));

    [MethodImpl(Separate)]
    private static double ExpOfAny(double x) => First(Simd.Exp(Widen(x)));

    [MethodImpl(Inline)]
    private static Lanes<Vector128<double>> Widen(double x) => x;

    [MethodImpl(Inline)]
    private static double First(Lanes<Vector128<double>> x) => x.V128.ToScalar();
}
