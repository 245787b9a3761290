using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using NCalc;

namespace FormulaGen.Benchmarks.Peers;

/// <summary>What a C# programmer would write instead.</summary>
internal static class HandWritten
{
    private const double Ln10 = 2.302585092994046;

    // Newton's method doubles the digits, so a step this small leaves full precision.
    private const double Tolerance = 1e-8;

    private static readonly Expression _haaland = new("1 / Pow(1.8 * Log10(Pow(eD / 3.7, 1.11) + 6.9 / re), 2)");

    public static double NewtonColebrook(double re, double eD)
    {
        double x = TypedCatalogue.Haaland(re, eD),
            step;
        do
        {
            var root = Math.Sqrt(x);
            var inner = eD / 3.7 + 2.51 / (re * root);
            x -= step = (1 / root + 2 * Math.Log10(inner)) / (-0.5 / (x * root) * (1 + 2 / Ln10 * 2.51 / (re * inner)));
        } while (Math.Abs(step) > Tolerance * Math.Abs(x));

        return x;
    }

    public static double Kepler(double m, double e)
    {
        double x = m,
            step;
        do
        {
            var (sin, cos) = Math.SinCos(x);
            x -= step = (x - e * sin - m) / (1 - e * cos);
        } while (Math.Abs(step) > Tolerance * Math.Abs(x));

        return x;
    }

    public static double RedlichKwong(double t, double p)
    {
        const double B = 2.97e-5;
        double rt = 8.314 * t,
            a = 6.46 / Math.Sqrt(t),
            x = rt / p,
            step;
        do
        {
            var (free, product) = (x - B, x * (x + B));
            x -= step = (rt / free - a / product - p) / (a * (2 * x + B) / (product * product) - rt / (free * free));
        } while (Math.Abs(step) > Tolerance * Math.Abs(x));

        return x;
    }

    public static double SolarCell(double v, double light)
    {
        double x = light,
            step;
        do
        {
            var junction = v + 0.005 * x;
            var diode = 1e-9 * Math.Exp(junction / 0.0308);
            x -= step = (x - light + diode - 1e-9 + junction / 20) / (1 + diode * (0.005 / 0.0308) + 0.005 / 20);
        } while (Math.Abs(step) > Tolerance * Math.Abs(x));

        return x;
    }

    public static void TensorHaaland(
        ReadOnlySpan<double> re,
        ReadOnlySpan<double> eD,
        Span<double> result,
        Span<double> scratch
    )
    {
        TensorPrimitives.Multiply(eD, 1 / 3.7, result);
        TensorPrimitives.Pow(result, 1.11, result);
        TensorPrimitives.Divide(6.9, re, scratch);
        TensorPrimitives.Add<double>(result, scratch, result);
        TensorPrimitives.Log<double>(result, result);
        TensorPrimitives.Multiply<double>(result, result, result);
        TensorPrimitives.Divide(Ln10 * Ln10 / (1.8 * 1.8), result, result);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static void VectorProduct(ReadOnlySpan<double> a, ReadOnlySpan<double> b, Span<double> result)
    {
        var i = 0;
        for (; i <= result.Length - Vector<double>.Count; i += Vector<double>.Count)
        {
            (new Vector<double>(a[i..]) * new Vector<double>(b[i..])).CopyTo(result[i..]);
        }

        for (; i < result.Length; i++)
        {
            result[i] = a[i] * b[i];
        }
    }

    public static double InterpretedHaaland(double re, double eD)
    {
        (_haaland.Parameters["re"], _haaland.Parameters["eD"]) = (re, eD);
        return (double)_haaland.Evaluate();
    }
}
