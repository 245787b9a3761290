namespace FormulaGen.Runtime;

/// <summary>
/// The functions of System.Math that netstandard2.0 lacks. Code built for it takes the real ones where the running
/// framework has them, and otherwise stand-ins that are good to a few ulps.
/// </summary>
internal static class NewerMath
{
#if NET
    public static double Cbrt(double x) => Math.Cbrt(x);

    public static double Log2(double x) => Math.Log2(x);

    public static double Asinh(double x) => Math.Asinh(x);

    public static double Acosh(double x) => Math.Acosh(x);

    public static double Atanh(double x) => Math.Atanh(x);

    public static double Hypot(double x, double y) => double.Hypot(x, y);
#else
    public static Func<double, double> Cbrt { get; } = Find(nameof(Cbrt), OwnCbrt);

    public static Func<double, double> Log2 { get; } = Find(nameof(Log2), OwnLog2);

    public static Func<double, double> Asinh { get; } = Find(nameof(Asinh), OwnAsinh);

    public static Func<double, double> Acosh { get; } = Find(nameof(Acosh), OwnAcosh);

    public static Func<double, double> Atanh { get; } = Find(nameof(Atanh), OwnAtanh);

    public static Func<double, double, double> Hypot { get; } =
        typeof(double).GetMethod(nameof(Hypot), [typeof(double), typeof(double)]) is { } method
            ? (Func<double, double, double>)method.CreateDelegate(typeof(Func<double, double, double>))
            : OwnHypot;

    private static Func<double, double> Find(string name, Func<double, double> standIn) =>
        typeof(Math).GetMethod(name, [typeof(double)]) is { } method
            ? (Func<double, double>)method.CreateDelegate(typeof(Func<double, double>))
            : standIn;

    private static double OwnCbrt(double x)
    {
        if (x == 0 || double.IsInfinity(x))
        {
            return x;
        }

        var root = LiteralMath.CopySign(Math.Pow(Math.Abs(x), 1.0 / 3), x);
        return root + (((x / root / root) - root) / 3);
    }

    private static double OwnLog2(double x)
    {
        var log = Math.Log(x) / Math.Log(2);
        return Math.Pow(2, Math.Round(log)) == x ? Math.Round(log) : log;
    }

    private static double OwnAsinh(double x)
    {
        var size = Math.Abs(x);
        var result =
            size < 1e8
                ? LiteralMath.Log1P(size + (x * x / (1 + Math.Sqrt(1 + (x * x)))))
                : Math.Log(2) + Math.Log(size);
        return LiteralMath.CopySign(result, x);
    }

    private static double OwnAcosh(double x) =>
        x < 1e8 ? LiteralMath.Log1P(x - 1 + (Math.Sqrt(x - 1) * Math.Sqrt(x + 1))) : Math.Log(2) + Math.Log(x);

    private static double OwnAtanh(double x) => 0.5 * (LiteralMath.Log1P(x) - LiteralMath.Log1P(-x));

    private static double OwnHypot(double x, double y)
    {
        if (double.IsInfinity(x) || double.IsInfinity(y))
        {
            return double.PositiveInfinity;
        }

        var scale = Math.Max(Math.Abs(x), Math.Abs(y)) switch
        {
            > 1e150 => Math.Pow(2, -600),
            < 1e-140 => Math.Pow(2, 600),
            _ => 1,
        };
        var u = x * scale;
        var v = y * scale;
        return Math.Sqrt((u * u) + (v * v)) / scale;
    }
#endif
}
