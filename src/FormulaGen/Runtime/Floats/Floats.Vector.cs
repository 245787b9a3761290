using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;
using X86 = System.Runtime.Intrinsics.X86;

namespace FormulaGen.Runtime;

// The operations that are one instruction, or nearly.
public static partial class Floats
{
    /// <summary>Two vectors of a column of doubles, as one of floats.</summary>
    [MethodImpl(Inline)]
    public static Singles<T> Narrow<T>(Column<T> column, long first, long second)
        where T : struct =>
        Unsafe.SizeOf<T>() == 64 ? Singles<T>.From(Vector512.Narrow(column[first].V512, column[second].V512))
        : Unsafe.SizeOf<T>() == 32 ? Singles<T>.From(Vector256.Narrow(column[first].V256, column[second].V256))
        : Singles<T>.From(Vector128.Narrow(column[first].V128, column[second].V128));

    /// <summary>The reverse.</summary>
    [MethodImpl(Inline)]
    public static void Widen<T>(Column<T> column, long first, long second, Singles<T> x)
        where T : struct
    {
        column[first] =
            Unsafe.SizeOf<T>() == 64 ? Lanes<T>.From(Vector512.WidenLower(x.V512))
            : Unsafe.SizeOf<T>() == 32 ? Lanes<T>.From(Vector256.WidenLower(x.V256))
            : Lanes<T>.From(Vector128.WidenLower(x.V128));
        column[second] =
            Unsafe.SizeOf<T>() == 64 ? Lanes<T>.From(Vector512.WidenUpper(x.V512))
            : Unsafe.SizeOf<T>() == 32 ? Lanes<T>.From(Vector256.WidenUpper(x.V256))
            : Lanes<T>.From(Vector128.WidenUpper(x.V128));
    }

    /// <summary>Computes <c>a*b + c</c>, with one rounding where the hardware can.</summary>
    [MethodImpl(Inline)]
    public static Singles<T> Fma<T>(Singles<T> a, Singles<T> b, Singles<T> c)
        where T : struct =>
        Unsafe.SizeOf<T>() == 64 && Avx512F.IsSupported
            ? Singles<T>.From(Avx512F.FusedMultiplyAdd(a.V512, b.V512, c.V512))
        : Unsafe.SizeOf<T>() == 64
            ? Singles<T>.From(
                Vector512.Create(
                    Fused(a.V512.GetLower(), b.V512.GetLower(), c.V512.GetLower()),
                    Fused(a.V512.GetUpper(), b.V512.GetUpper(), c.V512.GetUpper())
                )
            )
        : Unsafe.SizeOf<T>() == 32 ? Singles<T>.From(Fused(a.V256, b.V256, c.V256))
        : Singles<T>.From(Fused(a.V128, b.V128, c.V128));

    /// <summary>Takes each lane from one of two vectors.</summary>
    [MethodImpl(Inline)]
    public static Singles<T> Select<T>(Mask<T> mask, Singles<T> a, Singles<T> b)
        where T : struct =>
        Unsafe.SizeOf<T>() == 64 ? Singles<T>.From(Vector512.ConditionalSelect(mask.V512.AsSingle(), a.V512, b.V512))
        : Unsafe.SizeOf<T>() == 32 ? Singles<T>.From(Vector256.ConditionalSelect(mask.V256.AsSingle(), a.V256, b.V256))
        : Singles<T>.From(Vector128.ConditionalSelect(mask.V128.AsSingle(), a.V128, b.V128));

    /// <summary>The absolute value.</summary>
    [MethodImpl(Inline)]
    public static Singles<T> Abs<T>(Singles<T> x)
        where T : struct =>
        Unsafe.SizeOf<T>() == 64 ? Singles<T>.From(Vector512.Abs(x.V512))
        : Unsafe.SizeOf<T>() == 32 ? Singles<T>.From(Vector256.Abs(x.V256))
        : Singles<T>.From(Vector128.Abs(x.V128));

    /// <summary>The square root.</summary>
    [MethodImpl(Inline)]
    public static Singles<T> Sqrt<T>(Singles<T> x)
        where T : struct =>
        Unsafe.SizeOf<T>() == 64 ? Singles<T>.From(Vector512.Sqrt(x.V512))
        : Unsafe.SizeOf<T>() == 32 ? Singles<T>.From(Vector256.Sqrt(x.V256))
        : Singles<T>.From(Vector128.Sqrt(x.V128));

    /// <summary>a > b ? a : b.</summary>
    [MethodImpl(Inline)]
    public static Singles<T> Larger<T>(Singles<T> a, Singles<T> b)
        where T : struct =>
        Unsafe.SizeOf<T>() == 64 && Avx512F.IsSupported ? Singles<T>.From(Avx512F.Max(a.V512, b.V512))
        : Unsafe.SizeOf<T>() == 32 && Avx.IsSupported ? Singles<T>.From(Avx.Max(a.V256, b.V256))
        : Unsafe.SizeOf<T>() == 16 && Sse.IsSupported ? Singles<T>.From(Sse.Max(a.V128, b.V128))
        : Select(a > b, a, b);

    /// <summary>1/x to at least three digits.</summary>
    [MethodImpl(Inline)]
    public static Singles<T> RoughReciprocal<T>(Singles<T> x)
        where T : struct =>
        !Avx.IsSupported ? 1f / x
        : Unsafe.SizeOf<T>() == 64
            ? Singles<T>.From(
                Vector512.IsHardwareAccelerated && Avx512F.IsSupported
                    ? Avx512F.Reciprocal14(x.V512)
                    : Vector512.Create(Avx.Reciprocal(x.V512.GetLower()), Avx.Reciprocal(x.V512.GetUpper()))
            )
        : Unsafe.SizeOf<T>() == 32
            ? Singles<T>.From(
                Vector512.IsHardwareAccelerated && Avx512F.IsSupported
                    ? Avx512F.VL.Reciprocal14(x.V256)
                    : Avx.Reciprocal(x.V256)
            )
        : Singles<T>.From(
            Vector512.IsHardwareAccelerated && Avx512F.IsSupported
                ? Avx512F.VL.Reciprocal14(x.V128)
                : Sse.Reciprocal(x.V128)
        );

    [MethodImpl(Inline)]
    private static Vector256<float> Fused(Vector256<float> a, Vector256<float> b, Vector256<float> c) =>
        X86.Fma.IsSupported
            ? X86.Fma.MultiplyAdd(a, b, c)
            : Vector256.Create(
                Fused(a.GetLower(), b.GetLower(), c.GetLower()),
                Fused(a.GetUpper(), b.GetUpper(), c.GetUpper())
            );

    [MethodImpl(Inline)]
    private static Vector128<float> Fused(Vector128<float> a, Vector128<float> b, Vector128<float> c) =>
        X86.Fma.IsSupported ? X86.Fma.MultiplyAdd(a, b, c)
        : AdvSimd.Arm64.IsSupported ? AdvSimd.FusedMultiplyAdd(c, a, b)
        : (a * b) + c;

    // These treat each lane as the 32-bit integer that has the same bits.
    [MethodImpl(Inline)]
    private static Singles<T> AddBits<T>(Singles<T> a, Singles<T> b)
        where T : struct =>
        Unsafe.SizeOf<T>() == 64 ? Singles<T>.From((a.V512.AsInt32() + b.V512.AsInt32()).AsSingle())
        : Unsafe.SizeOf<T>() == 32 ? Singles<T>.From((a.V256.AsInt32() + b.V256.AsInt32()).AsSingle())
        : Singles<T>.From((a.V128.AsInt32() + b.V128.AsInt32()).AsSingle());

    [MethodImpl(Inline)]
    private static Singles<T> SubtractBits<T>(Singles<T> a, Singles<T> b)
        where T : struct =>
        Unsafe.SizeOf<T>() == 64 ? Singles<T>.From((a.V512.AsInt32() - b.V512.AsInt32()).AsSingle())
        : Unsafe.SizeOf<T>() == 32 ? Singles<T>.From((a.V256.AsInt32() - b.V256.AsInt32()).AsSingle())
        : Singles<T>.From((a.V128.AsInt32() - b.V128.AsInt32()).AsSingle());

    [MethodImpl(Inline)]
    private static Singles<T> Xor<T>(Singles<T> a, Singles<T> b)
        where T : struct =>
        Unsafe.SizeOf<T>() == 64 ? Singles<T>.From((a.V512.AsInt32() ^ b.V512.AsInt32()).AsSingle())
        : Unsafe.SizeOf<T>() == 32 ? Singles<T>.From((a.V256.AsInt32() ^ b.V256.AsInt32()).AsSingle())
        : Singles<T>.From((a.V128.AsInt32() ^ b.V128.AsInt32()).AsSingle());

    [MethodImpl(Inline)]
    private static Singles<T> ShiftLeft<T>(Singles<T> x, int count)
        where T : struct =>
        Unsafe.SizeOf<T>() == 64 ? Singles<T>.From((x.V512.AsInt32() << count).AsSingle())
        : Unsafe.SizeOf<T>() == 32 ? Singles<T>.From((x.V256.AsInt32() << count).AsSingle())
        : Singles<T>.From((x.V128.AsInt32() << count).AsSingle());

    [MethodImpl(Inline)]
    private static Singles<T> ShiftRight<T>(Singles<T> x, int count)
        where T : struct =>
        Unsafe.SizeOf<T>() == 64 ? Singles<T>.From((x.V512.AsInt32() >> count).AsSingle())
        : Unsafe.SizeOf<T>() == 32 ? Singles<T>.From((x.V256.AsInt32() >> count).AsSingle())
        : Singles<T>.From((x.V128.AsInt32() >> count).AsSingle());

    [MethodImpl(Inline)]
    private static Singles<T> ValueOfBits<T>(Singles<T> x)
        where T : struct =>
        Unsafe.SizeOf<T>() == 64 ? Singles<T>.From(Vector512.ConvertToSingle(x.V512.AsInt32()))
        : Unsafe.SizeOf<T>() == 32 ? Singles<T>.From(Vector256.ConvertToSingle(x.V256.AsInt32()))
        : Singles<T>.From(Vector128.ConvertToSingle(x.V128.AsInt32()));

    [MethodImpl(Inline)]
    private static Singles<T> NaNWhere<T>(Mask<T> mask, Singles<T> x)
        where T : struct =>
        Unsafe.SizeOf<T>() == 64 ? Singles<T>.From(mask.V512.AsSingle() | x.V512)
        : Unsafe.SizeOf<T>() == 32 ? Singles<T>.From(mask.V256.AsSingle() | x.V256)
        : Singles<T>.From(mask.V128.AsSingle() | x.V128);

    [MethodImpl(Inline)]
    private static Singles<Vector128<double>> Repeat(float x) => x;

    [MethodImpl(Inline)]
    private static float First(Singles<Vector128<double>> x) => x.V128.ToScalar();
}
