namespace FormulaGen.Runtime;

public static partial class Scalar
{
    internal static bool HasVectors => false;

    /// <inheritdoc cref="Simd.Fma"/>
    [MethodImpl(Inline)]
    public static double Fma(double a, double b, double c) => (a * b) + c;

    /// <inheritdoc cref="Simd.Sqrt"/>
    [MethodImpl(Inline)]
    public static double Sqrt(double x) => Math.Sqrt(x);

    [MethodImpl(Inline)]
    internal static Lanes<double> Widen(double x) => x;

    [MethodImpl(Inline)]
    internal static double First(Lanes<double> x) => x.Value;
}
