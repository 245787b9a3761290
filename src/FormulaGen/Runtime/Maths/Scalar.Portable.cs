namespace FormulaGen.Runtime;

// Without a fused multiply-add, System.Math is faster than a polynomial of our own.
public static partial class Scalar
{
    /// <inheritdoc cref="Simd.Fma"/>
    [MethodImpl(Inline)]
    public static double Fma(double a, double b, double c) => (a * b) + c;

    /// <inheritdoc cref="Simd.Sqrt"/>
    [MethodImpl(Inline)]
    public static double Sqrt(double x) => Math.Sqrt(x);

    /// <inheritdoc cref="Simd.Log"/>
    [MethodImpl(Inline)]
    public static double Log(double x) => Math.Log(x);

    /// <inheritdoc cref="Simd.Exp"/>
    [MethodImpl(Inline)]
    public static double Exp(double x) => Math.Exp(x);

    /// <inheritdoc cref="Simd.Pow{T}(Lanes{T}, Lanes{T}, Lanes{T})"/>
    [MethodImpl(Inline)]
    public static double Pow(double x, double y, double log) =>
        Math.Abs(y * log) < Constants.ExpLimit ? Math.Exp(y * log) : Math.Pow(x, y);

    [MethodImpl(Inline)]
    private static Lanes<double> Widen(double x) => x;

    [MethodImpl(Inline)]
    private static double First(Lanes<double> x) => x.Value;
}
