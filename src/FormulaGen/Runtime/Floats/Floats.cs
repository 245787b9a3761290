#if NET
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
#endif

namespace FormulaGen.Runtime;

/// <summary>
/// What the first steps of a solve are made of, on vectors of floats and on single floats, with the same bits from
/// both. An exact step in doubles always follows, so neither their errors nor their narrow range reach a result.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static partial class Floats
{
    /// <summary>-1, 0 or 1.</summary>
    [MethodImpl(Inline)]
    public static Singles<T> Sign<T>(Singles<T> x)
        where T : struct => Select(x > 0f, 1f, Select(x < 0f, -1f, x));

    /// <summary>True in the lanes that are not NaN.</summary>
    [MethodImpl(Inline)]
#pragma warning disable CS1718 // Only NaN differs from itself.
    public static Mask<T> IsNumber<T>(Singles<T> x)
        where T : struct => x == x;
#pragma warning restore CS1718

    /// <summary>A cast. The usual instruction would wait for whatever its result register held.</summary>
    [MethodImpl(Inline)]
    public static float Narrow(double x) =>
#if NET
        Sse2.IsSupported ? Sse2.ConvertToVector128Single(Vector128.CreateScalarUnsafe(x)).ToScalar() :
#endif
            (float)x;

    /// <summary>The reverse.</summary>
    [MethodImpl(Inline)]
    public static double Widen(float x) =>
#if NET
        Sse2.IsSupported ? Sse2.ConvertToVector128Double(Vector128.CreateScalarUnsafe(x)).ToScalar() :
#endif
            x;

    /// <inheritdoc cref="Sign{T}"/>
    [MethodImpl(Inline)]
    public static float Sign(float x) =>
        x > 0 ? 1
        : x < 0 ? -1
        : x;

    /// <inheritdoc cref="Fma{T}"/>
    [MethodImpl(Inline)]
    public static float Fma(float a, float b, float c) =>
#if NET
        Simd.HasFma ? MathF.FusedMultiplyAdd(a, b, c) :
#endif
            (a * b) + c;

    /// <inheritdoc cref="Abs{T}"/>
    [MethodImpl(Inline)]
    public static float Abs(float x) => Math.Abs(x);

    /// <inheritdoc cref="Sqrt{T}"/>
    [MethodImpl(Inline)]
    public static float Sqrt(float x) => (float)Scalar.Sqrt(x);

    /// <inheritdoc cref="Larger{T}"/>
    [MethodImpl(Inline)]
    public static float Larger(float a, float b) =>
        Scalar.HasVectors ? First(Larger(Repeat(a), Repeat(b)))
        : a > b ? a
        : b;

    /// <inheritdoc cref="RoughReciprocal{T}"/>
    [MethodImpl(Inline)]
    public static float RoughReciprocal(float x) => Scalar.HasVectors ? First(RoughReciprocal(Repeat(x))) : 1 / x;

    /// <inheritdoc cref="RoughLog{T}"/>
    [MethodImpl(Inline)]
    public static float RoughLog(float x) => Scalar.HasVectors ? First(RoughLog(Repeat(x))) : MathF.Log(x);

    /// <inheritdoc cref="CrudeLog{T}"/>
    [MethodImpl(Inline)]
    public static float CrudeLog(float x) => Scalar.HasVectors ? First(CrudeLog(Repeat(x))) : MathF.Log(x);

    /// <inheritdoc cref="RoughExp{T}"/>
    [MethodImpl(Inline)]
    public static float RoughExp(float x) => Scalar.HasVectors ? First(RoughExp(Repeat(x))) : MathF.Exp(x);

    /// <inheritdoc cref="RoughSin{T}"/>
    [MethodImpl(Inline)]
    public static float RoughSin(float x) => Scalar.HasVectors ? First(RoughSin(Repeat(x))) : MathF.Sin(x);

    /// <inheritdoc cref="RoughCos{T}"/>
    [MethodImpl(Inline)]
    public static float RoughCos(float x) => Scalar.HasVectors ? First(RoughCos(Repeat(x))) : MathF.Cos(x);
}
