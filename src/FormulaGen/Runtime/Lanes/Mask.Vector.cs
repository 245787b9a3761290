using System.Runtime.Intrinsics;

namespace FormulaGen.Runtime;

public readonly partial struct Mask<T>
{
#pragma warning disable CS0169, IDE0051, CA1823 // Read by reinterpreting the whole struct.
    private readonly T _storage;
#pragma warning restore CS0169, IDE0051, CA1823

    internal Vector512<double> V512
    {
        [MethodImpl(Inline)]
        get => Unsafe.BitCast<Mask<T>, Vector512<double>>(this);
    }

    internal Vector256<double> V256
    {
        [MethodImpl(Inline)]
        get => Unsafe.BitCast<Mask<T>, Vector256<double>>(this);
    }

    internal Vector128<double> V128
    {
        [MethodImpl(Inline)]
        get => Unsafe.BitCast<Mask<T>, Vector128<double>>(this);
    }

    // One bit for each lane, lowest first.
    internal uint Bits
    {
        [MethodImpl(Inline)]
        get =>
            Unsafe.SizeOf<T>() == 64 ? (uint)V512.ExtractMostSignificantBits()
            : Unsafe.SizeOf<T>() == 32 ? V256.ExtractMostSignificantBits()
            : V128.ExtractMostSignificantBits();
    }

    /// <summary>True where both are.</summary>
    [MethodImpl(Inline)]
    public static Mask<T> operator &(Mask<T> a, Mask<T> b) =>
        Unsafe.SizeOf<T>() == 64 ? From(a.V512 & b.V512)
        : Unsafe.SizeOf<T>() == 32 ? From(a.V256 & b.V256)
        : From(a.V128 & b.V128);

    /// <summary>True where either is.</summary>
    [MethodImpl(Inline)]
    public static Mask<T> operator |(Mask<T> a, Mask<T> b) =>
        Unsafe.SizeOf<T>() == 64 ? From(a.V512 | b.V512)
        : Unsafe.SizeOf<T>() == 32 ? From(a.V256 | b.V256)
        : From(a.V128 | b.V128);

    /// <summary>Inverts every lane.</summary>
    [MethodImpl(Inline)]
    public static Mask<T> operator !(Mask<T> a) =>
        Unsafe.SizeOf<T>() == 64 ? From(~a.V512)
        : Unsafe.SizeOf<T>() == 32 ? From(~a.V256)
        : From(~a.V128);

    /// <summary>Repeats a value in every lane.</summary>
    [MethodImpl(Inline)]
    public static implicit operator Mask<T>(bool value) =>
        Unsafe.SizeOf<T>() == 64 ? From(value ? Vector512<double>.AllBitsSet : Vector512<double>.Zero)
        : Unsafe.SizeOf<T>() == 32 ? From(value ? Vector256<double>.AllBitsSet : Vector256<double>.Zero)
        : From(value ? Vector128<double>.AllBitsSet : Vector128<double>.Zero);

    [MethodImpl(Inline)]
    internal static Mask<T> From(Vector512<double> vector) => Unsafe.BitCast<Vector512<double>, Mask<T>>(vector);

    [MethodImpl(Inline)]
    internal static Mask<T> From(Vector256<double> vector) => Unsafe.BitCast<Vector256<double>, Mask<T>>(vector);

    [MethodImpl(Inline)]
    internal static Mask<T> From(Vector128<double> vector) => Unsafe.BitCast<Vector128<double>, Mask<T>>(vector);
}
