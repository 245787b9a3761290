using System.Runtime.Intrinsics;

namespace FormulaGen.Runtime;

// The instructions that .NET 8 has no portable name for.
public static partial class Simd
{
    /// <summary>Computes <c>a*b + c</c>, with one rounding where the hardware can.</summary>
    [MethodImpl(Inline)]
    public static Lanes<T> Fma<T>(Lanes<T> a, Lanes<T> b, Lanes<T> c)
        where T : struct =>
        Unsafe.SizeOf<T>() == 64 ? Lanes<T>.From(Vector512.MultiplyAddEstimate(a.V512, b.V512, c.V512))
        : Unsafe.SizeOf<T>() == 32 ? Lanes<T>.From(Vector256.MultiplyAddEstimate(a.V256, b.V256, c.V256))
        : Lanes<T>.From(Vector128.MultiplyAddEstimate(a.V128, b.V128, c.V128));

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
