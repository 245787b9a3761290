using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;
using X86 = System.Runtime.Intrinsics.X86;

namespace FormulaGen.Runtime;

// The instructions that .NET 8 has no portable name for, or none with these rules for NaN and zeros.
public static partial class Simd
{
    /// <summary>Computes <c>a*b + c</c>, with one rounding where the hardware can.</summary>
    [MethodImpl(Inline)]
    public static Lanes<T> Fma<T>(Lanes<T> a, Lanes<T> b, Lanes<T> c)
        where T : struct =>
        !X86.Fma.IsSupported && !AdvSimd.Arm64.IsSupported ? (a * b) + c
        : Unsafe.SizeOf<T>() == 64 ? Lanes<T>.From(Fused(a.V512, b.V512, c.V512))
        : Unsafe.SizeOf<T>() == 32 ? Lanes<T>.From(Fused(a.V256, b.V256, c.V256))
        : Lanes<T>.From(Fused(a.V128, b.V128, c.V128));

    /// <summary>The smaller value, or NaN if either is.</summary>
    [MethodImpl(Inline)]
    public static Lanes<T> Min<T>(Lanes<T> a, Lanes<T> b)
        where T : struct => Bits.Or(Smaller(a, b), Smaller(b, a));

    /// <summary>The larger value, or NaN if either is.</summary>
    [MethodImpl(Inline)]
    public static Lanes<T> Max<T>(Lanes<T> a, Lanes<T> b)
        where T : struct => -Min(-a, -b);

    /// <summary>Rounds to the nearest integer, and halves to the even one.</summary>
    [MethodImpl(Inline)]
    public static Lanes<T> Round<T>(Lanes<T> x)
        where T : struct =>
        Select(Abs(x) < Constants.TwoTo52, CopySign(Abs(x) + Constants.TwoTo52 - Constants.TwoTo52, x), x);

    /// <summary>Rounds towards zero.</summary>
    [MethodImpl(Inline)]
    public static Lanes<T> Truncate<T>(Lanes<T> x)
        where T : struct => CopySign(Floor(Abs(x)), x);

    [MethodImpl(Inline)]
    private static Vector512<double> Fused(Vector512<double> a, Vector512<double> b, Vector512<double> c) =>
        Avx512F.IsSupported
            ? Avx512F.FusedMultiplyAdd(a, b, c)
            : Vector512.Create(
                Fused(a.GetLower(), b.GetLower(), c.GetLower()),
                Fused(a.GetUpper(), b.GetUpper(), c.GetUpper())
            );

    [MethodImpl(Inline)]
    private static Vector256<double> Fused(Vector256<double> a, Vector256<double> b, Vector256<double> c) =>
        X86.Fma.IsSupported
            ? X86.Fma.MultiplyAdd(a, b, c)
            : Vector256.Create(
                Fused(a.GetLower(), b.GetLower(), c.GetLower()),
                Fused(a.GetUpper(), b.GetUpper(), c.GetUpper())
            );

    [MethodImpl(Inline)]
    private static Vector128<double> Fused(Vector128<double> a, Vector128<double> b, Vector128<double> c) =>
        X86.Fma.IsSupported ? X86.Fma.MultiplyAdd(a, b, c) : AdvSimd.Arm64.FusedMultiplyAdd(c, a, b);
}
