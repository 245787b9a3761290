namespace FormulaGen.Compiler.Functions;

/// <summary>The functions that System.Math lacks on netstandard2.0, to within a few ulps.</summary>
internal static class PortableMath
{
    public static double Sign(double x) =>
        x > 0 ? 1
        : x < 0 ? -1
        : x + 0.0;

    public static double CopySign(double x, double sign) => BitConverter.DoubleToInt64Bits(sign) < 0 ? -Math.Abs(x) : Math.Abs(x);

    public static double Cbrt(double x)
    {
        if (x == 0 || double.IsInfinity(x))
        {
            return x;
        }

        var root = CopySign(Math.Pow(Math.Abs(x), 1.0 / 3), x);
        return root + (((x / root / root) - root) / 3);
    }

    public static double Log2(double x)
    {
        var log = Math.Log(x) / Math.Log(2);
        return Math.Pow(2, Math.Round(log)) == x ? Math.Round(log) : log;
    }

    // Kahan's corrections: the rounding error of u cancels between the two factors.
    public static double Log1P(double x)
    {
        var u = 1 + x;
        return u == 1 ? x
            : u > 1e16 ? Math.Log(u)
            : Math.Log(u) * (x / (u - 1));
    }

    public static double ExpM1(double x)
    {
        var u = Math.Exp(x);
        return u == 1 ? x
            : Math.Abs(x) > 0.7 ? u - 1
            : (u - 1) * (x / Math.Log(u));
    }

    public static double Hypot(double x, double y)
    {
        var largest = Math.Max(Math.Abs(x), Math.Abs(y));
        var scale = Math.Pow(
            2,
            largest > 1e150 ? -600
                : largest < 1e-140 ? 600
                : 0
        );
        var (u, v) = (x * scale, y * scale);
        return double.IsInfinity(x) || double.IsInfinity(y) ? double.PositiveInfinity : Math.Sqrt((u * u) + (v * v)) / scale;
    }
}
