namespace FormulaGen.Runtime;

// The functions for every argument, as assemblies of the first release call them.
public static partial class Scalar
{
    /// <inheritdoc cref="Simd.Log"/>
    [MethodImpl(Inline)]
    public static double Log(double x) => Complete(Fast.LogOfBase(x), x, x, Operation.Log);

    /// <inheritdoc cref="Simd.Log2"/>
    [MethodImpl(Inline)]
    public static double Log2(double x) => Complete(Fast.Log2(x), x, x, Operation.Log2);

    /// <inheritdoc cref="Simd.Log10"/>
    [MethodImpl(Inline)]
    public static double Log10(double x) => Complete(Fast.Log10(x), x, x, Operation.Log10);

    /// <inheritdoc cref="Simd.Log1P"/>
    [MethodImpl(Inline)]
    public static double Log1P(double x) => Complete(Fast.Log1P(x), x, x, Operation.Log1P);

    /// <inheritdoc cref="Simd.Exp"/>
    [MethodImpl(Inline)]
    public static double Exp(double x) => Fast.Exp(x);

    /// <inheritdoc cref="Simd.ExpM1"/>
    [MethodImpl(Inline)]
    public static double ExpM1(double x) => Complete(Fast.ExpM1(x), x, x, Operation.ExpM1);

    /// <inheritdoc cref="Simd.Sinh"/>
    [MethodImpl(Inline)]
    public static double Sinh(double x) => Complete(Fast.Sinh(x), x, x, Operation.Sinh);

    /// <inheritdoc cref="Simd.Cosh"/>
    [MethodImpl(Inline)]
    public static double Cosh(double x) => Complete(Fast.Cosh(x), x, x, Operation.Cosh);

    /// <inheritdoc cref="Simd.Tanh"/>
    [MethodImpl(Inline)]
    public static double Tanh(double x) => Fast.Tanh(x);

    /// <inheritdoc cref="Simd.Asinh"/>
    [MethodImpl(Inline)]
    public static double Asinh(double x) => Complete(Fast.Asinh(x), x, x, Operation.Asinh);

    /// <inheritdoc cref="Simd.Acosh"/>
    [MethodImpl(Inline)]
    public static double Acosh(double x) => Complete(Fast.Acosh(x), x, x, Operation.Acosh);

    /// <inheritdoc cref="Simd.Atanh"/>
    [MethodImpl(Inline)]
    public static double Atanh(double x) => Complete(Fast.Atanh(x), x, x, Operation.Atanh);

    /// <inheritdoc cref="Simd.Cbrt"/>
    [MethodImpl(Inline)]
    public static double Cbrt(double x) => Complete(Fast.Cbrt(x), x, x, Operation.Cbrt);

    /// <inheritdoc cref="Simd.Sin"/>
    [MethodImpl(Inline)]
    public static double Sin(double x) => Complete(Fast.Sin(x), x, x, Operation.Sin);

    /// <inheritdoc cref="Simd.Cos"/>
    [MethodImpl(Inline)]
    public static double Cos(double x) => Complete(Fast.Cos(x), x, x, Operation.Cos);

    /// <inheritdoc cref="Simd.Tan"/>
    [MethodImpl(Inline)]
    public static double Tan(double x) => Complete(Fast.Tan(x), x, x, Operation.Tan);

    /// <inheritdoc cref="Simd.Asin"/>
    [MethodImpl(Inline)]
    public static double Asin(double x) => Fast.Asin(x);

    /// <inheritdoc cref="Simd.Acos"/>
    [MethodImpl(Inline)]
    public static double Acos(double x) => Fast.Acos(x);

    /// <inheritdoc cref="Simd.Atan"/>
    [MethodImpl(Inline)]
    public static double Atan(double x) => Fast.Atan(x);

    /// <inheritdoc cref="Simd.Hypot"/>
    [MethodImpl(Inline)]
    public static double Hypot(double x, double y) => Complete(Fast.Hypot(x, y), x, y, Operation.Hypot);

    /// <inheritdoc cref="Simd.Atan2"/>
    [MethodImpl(Inline)]
    public static double Atan2(double y, double x) => Complete(Fast.Atan2(y, x), y, x, Operation.Atan2);

    /// <inheritdoc cref="Simd.Pow{T}(Lanes{T}, Lanes{T})"/>
    [MethodImpl(Separate)]
    public static double Pow(double x, double y) => Pow(x, y, Log(x));

    /// <inheritdoc cref="Simd.Pow{T}(Lanes{T}, Lanes{T}, Lanes{T})"/>
    [MethodImpl(Inline)]
    public static double Pow(double x, double y, double log) =>
        Complete(BitConverter.DoubleToInt64Bits(x) < 0 ? double.NaN : Fast.Exp(y * log), x, y, Operation.Pow);

    /// <inheritdoc cref="Simd.ExactPow"/>
    [MethodImpl(Inline)]
    public static double ExactPow(double x, double y) => Math.Pow(x, y);

    [MethodImpl(Inline)]
    private static double Complete(double fast, double x, double y, Operation operation) =>
        double.IsNaN(fast) ? LiteralMath.Apply(operation, x, y) : fast;
}
