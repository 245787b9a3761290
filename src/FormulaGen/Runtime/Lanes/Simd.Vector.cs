using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;
using X86 = System.Runtime.Intrinsics.X86;

namespace FormulaGen.Runtime;

// The functions that are one instruction.
public static partial class Simd
{
    internal static bool HasFma
    {
        [MethodImpl(Inline)]
        get => X86.Fma.IsSupported || AdvSimd.Arm64.IsSupported;
    }

    /// <summary>Takes each lane from one of two vectors. Nothing of the other leaks through.</summary>
    [MethodImpl(Inline)]
    public static Lanes<T> Select<T>(Mask<T> mask, Lanes<T> a, Lanes<T> b)
        where T : struct =>
        Unsafe.SizeOf<T>() == 64 && Avx512F.IsSupported
            ? Lanes<T>.From(Avx512F.BlendVariable(b.V512, a.V512, mask.V512))
        : Unsafe.SizeOf<T>() == 32 && Avx.IsSupported ? Lanes<T>.From(Avx.BlendVariable(b.V256, a.V256, mask.V256))
        : Unsafe.SizeOf<T>() == 64 ? Lanes<T>.From(Vector512.ConditionalSelect(mask.V512, a.V512, b.V512))
        : Unsafe.SizeOf<T>() == 32 ? Lanes<T>.From(Vector256.ConditionalSelect(mask.V256, a.V256, b.V256))
        : Lanes<T>.From(Vector128.ConditionalSelect(mask.V128, a.V128, b.V128));

    /// <summary>The square root.</summary>
    [MethodImpl(Inline)]
    public static Lanes<T> Sqrt<T>(Lanes<T> x)
        where T : struct =>
        Unsafe.SizeOf<T>() == 64 ? Lanes<T>.From(Vector512.Sqrt(x.V512))
        : Unsafe.SizeOf<T>() == 32 ? Lanes<T>.From(Vector256.Sqrt(x.V256))
        : Lanes<T>.From(Vector128.Sqrt(x.V128));

    /// <summary>The absolute value.</summary>
    [MethodImpl(Inline)]
    public static Lanes<T> Abs<T>(Lanes<T> x)
        where T : struct =>
        Unsafe.SizeOf<T>() == 64 ? Lanes<T>.From(Vector512.Abs(x.V512))
        : Unsafe.SizeOf<T>() == 32 ? Lanes<T>.From(Vector256.Abs(x.V256))
        : Lanes<T>.From(Vector128.Abs(x.V128));

    /// <summary>Rounds down.</summary>
    [MethodImpl(Inline)]
    public static Lanes<T> Floor<T>(Lanes<T> x)
        where T : struct =>
        Unsafe.SizeOf<T>() == 64 ? Lanes<T>.From(Vector512.Floor(x.V512))
        : Unsafe.SizeOf<T>() == 32 ? Lanes<T>.From(Vector256.Floor(x.V256))
        : Lanes<T>.From(Vector128.Floor(x.V128));

    /// <summary>Rounds up.</summary>
    [MethodImpl(Inline)]
    public static Lanes<T> Ceiling<T>(Lanes<T> x)
        where T : struct =>
        Unsafe.SizeOf<T>() == 64 ? Lanes<T>.From(Vector512.Ceiling(x.V512))
        : Unsafe.SizeOf<T>() == 32 ? Lanes<T>.From(Vector256.Ceiling(x.V256))
        : Lanes<T>.From(Vector128.Ceiling(x.V128));

    /// <summary>a > b ? a : b. It does not treat NaN and zeros as Max does, and so is one instruction.</summary>
    [MethodImpl(Inline)]
    public static Lanes<T> Larger<T>(Lanes<T> a, Lanes<T> b)
        where T : struct =>
        Unsafe.SizeOf<T>() == 64 && Avx512F.IsSupported ? Lanes<T>.From(Avx512F.Max(a.V512, b.V512))
        : Unsafe.SizeOf<T>() == 32 && Avx.IsSupported ? Lanes<T>.From(Avx.Max(a.V256, b.V256))
        : Unsafe.SizeOf<T>() == 16 && Sse2.IsSupported ? Lanes<T>.From(Sse2.Max(a.V128, b.V128))
        : Select(a > b, a, b);

    /// <summary>a &lt; b ? a : b. It does not treat NaN and zeros as Min does, and so is one instruction.</summary>
    [MethodImpl(Inline)]
    public static Lanes<T> Smaller<T>(Lanes<T> a, Lanes<T> b)
        where T : struct =>
        Unsafe.SizeOf<T>() == 64 && Avx512F.IsSupported ? Lanes<T>.From(Avx512F.Min(a.V512, b.V512))
        : Unsafe.SizeOf<T>() == 32 && Avx.IsSupported ? Lanes<T>.From(Avx.Min(a.V256, b.V256))
        : Unsafe.SizeOf<T>() == 16 && Sse2.IsSupported ? Lanes<T>.From(Sse2.Min(a.V128, b.V128))
        : Select(a < b, a, b);
}
