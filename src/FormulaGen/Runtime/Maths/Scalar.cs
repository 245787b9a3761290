namespace FormulaGen.Runtime;

/// <summary>
/// The scalar operations that generated code calls. Each gives the same bits as a lane of its namesake in
/// <see cref="Simd"/>, so a formula's value does not depend on which member computed it.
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

    /// <inheritdoc cref="Simd.ToSingle"/>
    [MethodImpl(Inline)]
    public static double ToSingle(double x) => (float)x;

    /// <inheritdoc cref="Simd.ExactIfWhole"/>
    [MethodImpl(Inline)]
    public static double ExactIfWhole(double power, double x, double y) =>
        Math.Abs(power - Math.Round(power)) < Math.Abs(power) * Constants.PowError ? ExactWhere(power, x, y) : power;

    /// <inheritdoc cref="Simd.IsFinite"/>
    [MethodImpl(Inline)]
    public static bool IsFinite(double x) => Doubles.IsFinite(x);

    /// <inheritdoc cref="Simd.Select"/>
    [MethodImpl(Inline)]
    public static double Select(bool condition, double a, double b) => condition ? a : b;

    /// <inheritdoc cref="Simd.IsOrdinary"/>
    [MethodImpl(Inline)]
    public static bool IsOrdinary(double x) =>
        ((BitConverter.DoubleToInt64Bits(x) - Constants.SmallestOrdinary) & Constants.BeyondOrdinary) == 0
        || !(Math.Abs(x) > 0);

    /// <inheritdoc cref="Simd.AsWritten"/>
    [MethodImpl(Inline)]
    public static double AsWritten(int function, double x, double y = 0) =>
        LiteralMath.Apply((Operation)function, x, y);

    /// <inheritdoc cref="Simd.Smaller"/>
    [MethodImpl(Inline)]
    public static double Smaller(double a, double b) =>
        HasVectors ? First(Simd.Smaller(Widen(a), Widen(b)))
        : a < b ? a
        : b;

    /// <inheritdoc cref="Simd.ShortQuotient"/>
    [MethodImpl(Inline)]
    public static double ShortQuotient(double x, double divisor, double high, double low) =>
        Simd.HasFma ? Fma(x, high, x * low) : x / divisor;

    /// <inheritdoc cref="Simd.CrudeReciprocal"/>
    [MethodImpl(Inline)]
    public static double CrudeReciprocal(double x) =>
        BitConverter.Int64BitsToDouble((2 * Constants.One) - BitConverter.DoubleToInt64Bits(Math.Abs(x)));

    /// <inheritdoc cref="Simd.Larger"/>
    [MethodImpl(Inline)]
    public static double Larger(double a, double b) =>
        HasVectors ? First(Simd.Larger(Widen(a), Widen(b)))
        : a > b ? a
        : b;

    /// <inheritdoc cref="Simd.CopySign"/>
    [MethodImpl(Inline)]
    public static double CopySign(double magnitude, double sign) =>
#if NET
        double.IsNaN(sign) ? -Math.Abs(magnitude) : Math.CopySign(magnitude, sign);
#else
        LiteralMath.CopySign(magnitude, sign);
#endif

    /// <inheritdoc cref="Simd.RoughLog"/>
    [MethodImpl(Inline)]
    public static double RoughLog(double x) => HasVectors ? First(Simd.RoughLog(Widen(x))) : Math.Log(x);

    /// <inheritdoc cref="Simd.RoughExp"/>
    [MethodImpl(Inline)]
    public static double RoughExp(double x) => HasVectors ? First(Simd.RoughExp(Widen(x))) : Math.Exp(x);

    /// <inheritdoc cref="Simd.RoughSin"/>
    [MethodImpl(Inline)]
    public static double RoughSin(double x) => HasVectors ? First(Simd.RoughSin(Widen(x))) : Math.Sin(x);

    /// <inheritdoc cref="Simd.RoughCos"/>
    [MethodImpl(Inline)]
    public static double RoughCos(double x) => HasVectors ? First(Simd.RoughCos(Widen(x))) : Math.Cos(x);

    /// <inheritdoc cref="Simd.RoughReciprocal"/>
    [MethodImpl(Inline)]
    public static double RoughReciprocal(double x) => HasVectors ? First(Simd.RoughReciprocal(Widen(x))) : 1 / x;

    [MethodImpl(Separate)]
    private static double ExactWhere(double power, double x, double y) =>
        HasVectors ? First(Simd.ExactIfWhole(Widen(power), Widen(x), Widen(y))) : Math.Pow(x, y);
}
