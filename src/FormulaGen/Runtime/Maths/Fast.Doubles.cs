using static FormulaGen.Runtime.Scalar;

namespace FormulaGen.Runtime;

// Each runs the vector code at the narrowest width, which costs the same as scalar instructions. Where there are no
// vectors, there is no span code to agree with, and System.Math is faster.
public static partial class Fast
{
    /// <inheritdoc cref="LogOfNormal{T}"/>
    [MethodImpl(Inline)]
    public static double LogOfNormal(double x) => Log(x);

    /// <inheritdoc cref="ExpOfModest{T}"/>
    [MethodImpl(Inline)]
    public static double ExpOfModest(double x) => Exp(x);

    /// <inheritdoc cref="Exp2OfModest{T}"/>
    [MethodImpl(Inline)]
    public static double Exp2OfModest(double x) => Exp2(x);

    /// <inheritdoc cref="Log2{T}"/>
    [MethodImpl(Separate)]
    public static double Log2(double x) => HasVectors ? First(Log2(Widen(x))) : NewerMath.Log2(x);

    /// <inheritdoc cref="Log10{T}"/>
    [MethodImpl(Separate)]
    public static double Log10(double x) => HasVectors ? First(Log10(Widen(x))) : Math.Log10(x);

    /// <inheritdoc cref="Log1P{T}"/>
    [MethodImpl(Separate)]
    public static double Log1P(double x) => HasVectors ? First(Log1P(Widen(x))) : LiteralMath.Log1P(x);

    /// <inheritdoc cref="ExpM1{T}"/>
    [MethodImpl(Separate)]
    public static double ExpM1(double x) => HasVectors ? First(ExpM1(Widen(x))) : LiteralMath.ExpM1(x);

    /// <inheritdoc cref="Sinh{T}"/>
    [MethodImpl(Separate)]
    public static double Sinh(double x) => HasVectors ? First(Sinh(Widen(x))) : Math.Sinh(x);

    /// <inheritdoc cref="Cosh{T}"/>
    [MethodImpl(Separate)]
    public static double Cosh(double x) => HasVectors ? First(Cosh(Widen(x))) : Math.Cosh(x);

    /// <inheritdoc cref="Tanh{T}"/>
    [MethodImpl(Separate)]
    public static double Tanh(double x) => HasVectors ? First(Tanh(Widen(x))) : Math.Tanh(x);

    /// <inheritdoc cref="Asinh{T}"/>
    [MethodImpl(Separate)]
    public static double Asinh(double x) => HasVectors ? First(Asinh(Widen(x))) : NewerMath.Asinh(x);

    /// <inheritdoc cref="Acosh{T}"/>
    [MethodImpl(Separate)]
    public static double Acosh(double x) => HasVectors ? First(Acosh(Widen(x))) : NewerMath.Acosh(x);

    /// <inheritdoc cref="Atanh{T}"/>
    [MethodImpl(Separate)]
    public static double Atanh(double x) => HasVectors ? First(Atanh(Widen(x))) : NewerMath.Atanh(x);

    /// <inheritdoc cref="Cbrt{T}"/>
    [MethodImpl(Separate)]
    public static double Cbrt(double x) => HasVectors ? First(Cbrt(Widen(x))) : ExactAtCubes(x, NewerMath.Cbrt(x));

    /// <inheritdoc cref="Sin{T}"/>
    [MethodImpl(Separate)]
    public static double Sin(double x) => HasVectors ? First(Sin(Widen(x))) : Math.Sin(x);

    /// <inheritdoc cref="Cos{T}"/>
    [MethodImpl(Separate)]
    public static double Cos(double x) => HasVectors ? First(Cos(Widen(x))) : Math.Cos(x);

    /// <inheritdoc cref="Tan{T}"/>
    [MethodImpl(Separate)]
    public static double Tan(double x) => HasVectors ? First(Tan(Widen(x))) : Math.Tan(x);

    /// <inheritdoc cref="Asin{T}"/>
    [MethodImpl(Separate)]
    public static double Asin(double x) => HasVectors ? First(Asin(Widen(x))) : Math.Asin(x);

    /// <inheritdoc cref="Acos{T}"/>
    [MethodImpl(Separate)]
    public static double Acos(double x) => HasVectors ? First(Acos(Widen(x))) : Math.Acos(x);

    /// <inheritdoc cref="Atan{T}"/>
    [MethodImpl(Separate)]
    public static double Atan(double x) => HasVectors ? First(Atan(Widen(x))) : Math.Atan(x);

    /// <inheritdoc cref="Atan2{T}"/>
    [MethodImpl(Separate)]
    public static double Atan2(double y, double x) => HasVectors ? First(Atan2(Widen(y), Widen(x))) : Math.Atan2(y, x);

    /// <inheritdoc cref="Hypot{T}"/>
    [MethodImpl(Separate)]
    public static double Hypot(double x, double y) =>
        HasVectors ? First(Hypot(Widen(x), Widen(y))) : NewerMath.Hypot(x, y);

    /// <inheritdoc cref="Pow{T}"/>
    [MethodImpl(Inline)]
    public static double Pow(double x, double y, double logOfSize) =>
        x > 0 ? Exp(y * logOfSize) : PowOfAny(x, y, logOfSize);

    [MethodImpl(Separate)]
    private static double PowOfAny(double x, double y, double logOfSize) =>
        HasVectors ? First(Pow(Widen(x), Widen(y), Widen(logOfSize))) : Math.Pow(x, y);

    // A platform's cube root can miss a whole number by an ulp.
    private static double ExactAtCubes(double x, double root) =>
        Math.Round(root) is var whole && whole * whole * whole == x ? whole : root;
}
