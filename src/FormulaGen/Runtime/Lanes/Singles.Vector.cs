using System.Runtime.Intrinsics;

namespace FormulaGen.Runtime;

public readonly partial struct Singles<T>
{
#pragma warning disable CS0169, IDE0051, CA1823 // Read by reinterpreting the whole struct.
    private readonly T _storage;
#pragma warning restore CS0169, IDE0051, CA1823

    internal Vector512<float> V512
    {
        [MethodImpl(Inline)]
        get => Unsafe.BitCast<Singles<T>, Vector512<float>>(this);
    }

    internal Vector256<float> V256
    {
        [MethodImpl(Inline)]
        get => Unsafe.BitCast<Singles<T>, Vector256<float>>(this);
    }

    internal Vector128<float> V128
    {
        [MethodImpl(Inline)]
        get => Unsafe.BitCast<Singles<T>, Vector128<float>>(this);
    }

    /// <summary>Repeats a value in every lane.</summary>
    [MethodImpl(Inline)]
    public static implicit operator Singles<T>(float value) =>
        Unsafe.SizeOf<T>() == 64 ? From(Vector512.Create(value))
        : Unsafe.SizeOf<T>() == 32 ? From(Vector256.Create(value))
        : From(Vector128.Create(value));

    /// <summary>Adds lane by lane.</summary>
    [MethodImpl(Inline)]
    public static Singles<T> operator +(Singles<T> a, Singles<T> b) =>
        Unsafe.SizeOf<T>() == 64 ? From(a.V512 + b.V512)
        : Unsafe.SizeOf<T>() == 32 ? From(a.V256 + b.V256)
        : From(a.V128 + b.V128);

    /// <summary>Subtracts lane by lane.</summary>
    [MethodImpl(Inline)]
    public static Singles<T> operator -(Singles<T> a, Singles<T> b) =>
        Unsafe.SizeOf<T>() == 64 ? From(a.V512 - b.V512)
        : Unsafe.SizeOf<T>() == 32 ? From(a.V256 - b.V256)
        : From(a.V128 - b.V128);

    /// <summary>Multiplies lane by lane.</summary>
    [MethodImpl(Inline)]
    public static Singles<T> operator *(Singles<T> a, Singles<T> b) =>
        Unsafe.SizeOf<T>() == 64 ? From(a.V512 * b.V512)
        : Unsafe.SizeOf<T>() == 32 ? From(a.V256 * b.V256)
        : From(a.V128 * b.V128);

    /// <summary>Divides lane by lane.</summary>
    [MethodImpl(Inline)]
    public static Singles<T> operator /(Singles<T> a, Singles<T> b) =>
        Unsafe.SizeOf<T>() == 64 ? From(a.V512 / b.V512)
        : Unsafe.SizeOf<T>() == 32 ? From(a.V256 / b.V256)
        : From(a.V128 / b.V128);

    /// <summary>Negates every lane.</summary>
    [MethodImpl(Inline)]
    public static Singles<T> operator -(Singles<T> a) =>
        Unsafe.SizeOf<T>() == 64 ? From(-a.V512)
        : Unsafe.SizeOf<T>() == 32 ? From(-a.V256)
        : From(-a.V128);

    /// <summary>Compares lane by lane.</summary>
    [MethodImpl(Inline)]
    public static Mask<T> operator <(Singles<T> a, Singles<T> b) =>
        Unsafe.SizeOf<T>() == 64 ? Mask<T>.From(Vector512.LessThan(a.V512, b.V512).AsDouble())
        : Unsafe.SizeOf<T>() == 32 ? Mask<T>.From(Vector256.LessThan(a.V256, b.V256).AsDouble())
        : Mask<T>.From(Vector128.LessThan(a.V128, b.V128).AsDouble());

    /// <summary>Compares lane by lane.</summary>
    [MethodImpl(Inline)]
    public static Mask<T> operator <=(Singles<T> a, Singles<T> b) =>
        Unsafe.SizeOf<T>() == 64 ? Mask<T>.From(Vector512.LessThanOrEqual(a.V512, b.V512).AsDouble())
        : Unsafe.SizeOf<T>() == 32 ? Mask<T>.From(Vector256.LessThanOrEqual(a.V256, b.V256).AsDouble())
        : Mask<T>.From(Vector128.LessThanOrEqual(a.V128, b.V128).AsDouble());

    /// <summary>Compares lane by lane.</summary>
    [MethodImpl(Inline)]
    public static Mask<T> operator ==(Singles<T> a, Singles<T> b) =>
        Unsafe.SizeOf<T>() == 64 ? Mask<T>.From(Vector512.Equals(a.V512, b.V512).AsDouble())
        : Unsafe.SizeOf<T>() == 32 ? Mask<T>.From(Vector256.Equals(a.V256, b.V256).AsDouble())
        : Mask<T>.From(Vector128.Equals(a.V128, b.V128).AsDouble());

    [MethodImpl(Inline)]
    internal static Singles<T> From(Vector512<float> vector) => Unsafe.BitCast<Vector512<float>, Singles<T>>(vector);

    [MethodImpl(Inline)]
    internal static Singles<T> From(Vector256<float> vector) => Unsafe.BitCast<Vector256<float>, Singles<T>>(vector);

    [MethodImpl(Inline)]
    internal static Singles<T> From(Vector128<float> vector) => Unsafe.BitCast<Vector128<float>, Singles<T>>(vector);
}
