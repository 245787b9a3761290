namespace FormulaGen.Runtime;

/// <summary>
/// The scalar maths that generated code calls. Each function gives the same bits as a lane of its namesake in
/// <see cref="Simd"/>, so a formula's value does not depend on which member computed it. Most run the vector code
/// itself at the narrowest width, which costs the same as scalar instructions.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static partial class Scalar
{
    /// <inheritdoc cref="Simd.Sign"/>
    [MethodImpl(Inline)]
    public static double Sign(double x) =>
        x > 0 ? 1
        : x < 0 ? -1
        : x + 0.0;

    /// <summary>The remainder that C#'s <c>%</c> gives.</summary>
    [MethodImpl(Inline)]
    public static double Remainder(double x, double y) => x % y;

    /// <inheritdoc cref="Simd.ExactPow"/>
    [MethodImpl(Inline)]
    public static double ExactPow(double x, double y) => Math.Pow(x, y);

    /// <inheritdoc cref="Simd.ExactIfWhole"/>
    [MethodImpl(Inline)]
    public static double ExactIfWhole(double power, double x, double y) =>
        Math.Abs(power - Math.Round(power)) < power * Constants.PowError ? ExactWhere(power, x, y) : power;

    /// <inheritdoc cref="Simd.IsFinite"/>
    [MethodImpl(Inline)]
    public static bool IsFinite(double x) => Doubles.IsFinite(x);

    /// <inheritdoc cref="Simd.CrudeReciprocal"/>
    [MethodImpl(Inline)]
    public static double CrudeReciprocal(double x) =>
        BitConverter.Int64BitsToDouble((2 * Constants.One) - BitConverter.DoubleToInt64Bits(Math.Abs(x)));

    /// <inheritdoc cref="Simd.Asinh"/>
    [MethodImpl(Inline)]
    public static double Asinh(double x) => First(Simd.Asinh(Widen(x)));

    /// <inheritdoc cref="Simd.Acosh"/>
    [MethodImpl(Inline)]
    public static double Acosh(double x) => First(Simd.Acosh(Widen(x)));

    /// <inheritdoc cref="Simd.Atanh"/>
    [MethodImpl(Inline)]
    public static double Atanh(double x) => First(Simd.Atanh(Widen(x)));

    /// <inheritdoc cref="Simd.Larger"/>
    [MethodImpl(Inline)]
    public static double Larger(double a, double b) => a > b ? a : b;

    /// <inheritdoc cref="Simd.CopySign"/>
    [MethodImpl(Inline)]
    public static double CopySign(double magnitude, double sign) => First(Simd.CopySign(Widen(magnitude), Widen(sign)));

    /// <inheritdoc cref="Simd.Hypot"/>
    [MethodImpl(Inline)]
    public static double Hypot(double x, double y) => First(Simd.Hypot(Widen(x), Widen(y)));

    /// <inheritdoc cref="Simd.Atan2"/>
    [MethodImpl(Inline)]
    public static double Atan2(double y, double x) => First(Simd.Atan2(Widen(y), Widen(x)));

    /// <inheritdoc cref="Simd.Pow{T}(Lanes{T}, Lanes{T})"/>
    [MethodImpl(Separate)]
    public static double Pow(double x, double y) => Pow(x, y, Log(x));

    /// <inheritdoc cref="Simd.Log2"/>
    [MethodImpl(Inline)]
    public static double Log2(double x) => First(Simd.Log2(Widen(x)));

    /// <inheritdoc cref="Simd.Log10"/>
    [MethodImpl(Inline)]
    public static double Log10(double x) => First(Simd.Log10(Widen(x)));

    /// <inheritdoc cref="Simd.Log1P"/>
    [MethodImpl(Inline)]
    public static double Log1P(double x) => First(Simd.Log1P(Widen(x)));

    /// <inheritdoc cref="Simd.ExpM1"/>
    [MethodImpl(Inline)]
    public static double ExpM1(double x) => First(Simd.ExpM1(Widen(x)));

    /// <inheritdoc cref="Simd.Sinh"/>
    [MethodImpl(Inline)]
    public static double Sinh(double x) => First(Simd.Sinh(Widen(x)));

    /// <inheritdoc cref="Simd.Cosh"/>
    [MethodImpl(Inline)]
    public static double Cosh(double x) => First(Simd.Cosh(Widen(x)));

    /// <inheritdoc cref="Simd.Tanh"/>
    [MethodImpl(Inline)]
    public static double Tanh(double x) => First(Simd.Tanh(Widen(x)));

    /// <inheritdoc cref="Simd.Cbrt"/>
    [MethodImpl(Separate)]
    public static double Cbrt(double x) => First(Simd.CbrtInLine(Widen(x)));

    /// <inheritdoc cref="Simd.Sin"/>
    [MethodImpl(Inline)]
    public static double Sin(double x) => First(Simd.Sin(Widen(x)));

    /// <inheritdoc cref="Simd.Cos"/>
    [MethodImpl(Inline)]
    public static double Cos(double x) => First(Simd.Cos(Widen(x)));

    /// <inheritdoc cref="Simd.Tan"/>
    [MethodImpl(Inline)]
    public static double Tan(double x) => First(Simd.Tan(Widen(x)));

    /// <inheritdoc cref="Simd.Asin"/>
    [MethodImpl(Inline)]
    public static double Asin(double x) => First(Simd.Asin(Widen(x)));

    /// <inheritdoc cref="Simd.Acos"/>
    [MethodImpl(Inline)]
    public static double Acos(double x) => First(Simd.Acos(Widen(x)));

    /// <inheritdoc cref="Simd.Atan"/>
    [MethodImpl(Inline)]
    public static double Atan(double x) => First(Simd.Atan(Widen(x)));

    /// <inheritdoc cref="Simd.RoughLog"/>
    [MethodImpl(Inline)]
    public static double RoughLog(double x) => First(Simd.RoughLog(Widen(x)));

    /// <inheritdoc cref="Simd.RoughExp"/>
    [MethodImpl(Inline)]
    public static double RoughExp(double x) => First(Simd.RoughExp(Widen(x)));

    /// <inheritdoc cref="Simd.RoughSin"/>
    [MethodImpl(Inline)]
    public static double RoughSin(double x) => First(Simd.RoughSin(Widen(x)));

    /// <inheritdoc cref="Simd.RoughCos"/>
    [MethodImpl(Inline)]
    public static double RoughCos(double x) => First(Simd.RoughCos(Widen(x)));

    /// <inheritdoc cref="Simd.RoughReciprocal"/>
    [MethodImpl(Inline)]
    public static double RoughReciprocal(double x) => First(Simd.RoughReciprocal(Widen(x)));

    [MethodImpl(Separate)]
    private static double ExactWhere(double power, double x, double y) =>
        First(Simd.ExactIfWhole(Widen(power), Widen(x), Widen(y)));
}
