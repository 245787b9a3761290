using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace FormulaGen.Runtime;

/// <summary>
/// Instructions that only AVX-512 has. Where it is in use, every width runs the algorithms built on them, so that
/// scalar and vector results agree to the bit.
/// </summary>
internal static class Avx512
{
    // Normalise to [0.75, 1.5), give 1 for zero and infinity, and NaN for a negative input.
    public const byte AroundOne = 0b1111;

    public static bool InUse
    {
        [MethodImpl(Inline)]
        get => Vector512.IsHardwareAccelerated && Avx512F.VL.IsSupported;
    }

    /// <summary>Looks up the low four bits of each lane in a table of 16.</summary>
    [MethodImpl(Inline)]
    public static Lanes<T> Lookup<T>(ReadOnlySpan<double> table, Lanes<T> index)
        where T : struct
    {
        ref var first = ref MemoryMarshal.GetReference(table);
        var wide =
            Unsafe.SizeOf<T>() == 64 ? index.V512
            : Unsafe.SizeOf<T>() == 32 ? index.V256.ToVector512Unsafe()
            : index.V128.ToVector256Unsafe().ToVector512Unsafe();
        var found = Avx512F.PermuteVar8x64x2(
            Vector512.LoadUnsafe(ref first),
            wide.AsInt64(),
            Vector512.LoadUnsafe(ref first, 8)
        );
        return Unsafe.SizeOf<T>() == 64 ? Lanes<T>.From(found)
            : Unsafe.SizeOf<T>() == 32 ? Lanes<T>.From(found.GetLower())
            : Lanes<T>.From(found.GetLower().GetLower());
    }

    /// <summary>floor(log2(|x|)).</summary>
    [MethodImpl(Inline)]
    public static Lanes<T> Exponent<T>(Lanes<T> x)
        where T : struct =>
        Unsafe.SizeOf<T>() == 64 ? Lanes<T>.From(Avx512F.GetExponent(x.V512))
        : Unsafe.SizeOf<T>() == 32 ? Lanes<T>.From(Avx512F.VL.GetExponent(x.V256))
        : Lanes<T>.From(Avx512F.VL.GetExponent(x.V128));

    /// <summary>x scaled by a power of two into [0.75, 1.5), or NaN if x is negative.</summary>
    [MethodImpl(Inline)]
    public static Lanes<T> Mantissa<T>(Lanes<T> x)
        where T : struct =>
        Unsafe.SizeOf<T>() == 64 ? Lanes<T>.From(Avx512F.GetMantissa(x.V512, AroundOne))
        : Unsafe.SizeOf<T>() == 32 ? Lanes<T>.From(Avx512F.VL.GetMantissa(x.V256, AroundOne))
        : Lanes<T>.From(Avx512F.VL.GetMantissa(x.V128, AroundOne));

    /// <summary>x * 2^floor(n).</summary>
    [MethodImpl(Inline)]
    public static Lanes<T> Scale<T>(Lanes<T> x, Lanes<T> n)
        where T : struct =>
        Unsafe.SizeOf<T>() == 64 ? Lanes<T>.From(Avx512F.Scale(x.V512, n.V512))
        : Unsafe.SizeOf<T>() == 32 ? Lanes<T>.From(Avx512F.VL.Scale(x.V256, n.V256))
        : Lanes<T>.From(Avx512F.VL.Scale(x.V128, n.V128));

    /// <summary>1/x to 14 bits.</summary>
    [MethodImpl(Inline)]
    public static Lanes<T> Reciprocal<T>(Lanes<T> x)
        where T : struct =>
        Unsafe.SizeOf<T>() == 64 ? Lanes<T>.From(Avx512F.Reciprocal14(x.V512))
        : Unsafe.SizeOf<T>() == 32 ? Lanes<T>.From(Avx512F.VL.Reciprocal14(x.V256))
        : Lanes<T>.From(Avx512F.VL.Reciprocal14(x.V128));
}
