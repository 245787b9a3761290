using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace FormulaGen.Runtime;

// The functions that are one instruction.
public static partial class Simd
{
    /// <summary>Computes <c>a*b + c</c>, with one rounding where the hardware can.</summary>
    [MethodImpl(Inline)]
    public static Lanes<T> Fma<T>(Lanes<T> a, Lanes<T> b, Lanes<T> c)
        where T : struct =>
        Unsafe.SizeOf<T>() == 64 ? Lanes<T>.From(Vector512.MultiplyAddEstimate(a.V512, b.V512, c.V512))
        : Unsafe.SizeOf<T>() == 32 ? Lanes<T>.From(Vector256.MultiplyAddEstimate(a.V256, b.V256, c.V256))
        : Lanes<T>.From(Vector128.MultiplyAddEstimate(a.V128, b.V128, c.V128));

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

    /// <summary>The smaller value, or NaN if either is.</summary>
    [MethodImpl(Inline)]
    public static Lanes<T> Min<T>(Lanes<T> a, Lanes<T> b)
        where T : struct =>
        Unsafe.SizeOf<T>() == 64 ? Lanes<T>.From(Vector512.Min(a.V512, b.V512))
        : Unsafe.SizeOf<T>() == 32 ? Lanes<T>.From(Vector256.Min(a.V256, b.V256))
        : Lanes<T>.From(Vector128.Min(a.V128, b.V128));

    /// <summary>The larger value, or NaN if either is.</summary>
    [MethodImpl(Inline)]
    public static Lanes<T> Max<T>(Lanes<T> a, Lanes<T> b)
        where T : struct =>
        Unsafe.SizeOf<T>() == 64 ? Lanes<T>.From(Vector512.Max(a.V512, b.V512))
        : Unsafe.SizeOf<T>() == 32 ? Lanes<T>.From(Vector256.Max(a.V256, b.V256))
        : Lanes<T>.From(Vector128.Max(a.V128, b.V128));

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

    /// <summary>Rounds to the nearest integer, and halves to the even one.</summary>
    [MethodImpl(Inline)]
    public static Lanes<T> Round<T>(Lanes<T> x)
        where T : struct =>
        Unsafe.SizeOf<T>() == 64 ? Lanes<T>.From(Vector512.Round(x.V512))
        : Unsafe.SizeOf<T>() == 32 ? Lanes<T>.From(Vector256.Round(x.V256))
        : Lanes<T>.From(Vector128.Round(x.V128));

    /// <summary>Rounds towards zero.</summary>
    [MethodImpl(Inline)]
    public static Lanes<T> Truncate<T>(Lanes<T> x)
        where T : struct =>
        Unsafe.SizeOf<T>() == 64 ? Lanes<T>.From(Vector512.Truncate(x.V512))
        : Unsafe.SizeOf<T>() == 32 ? Lanes<T>.From(Vector256.Truncate(x.V256))
        : Lanes<T>.From(Vector128.Truncate(x.V128));
}
