using System.Runtime.Intrinsics;

namespace FormulaGen.Runtime;

// The JIT resolves each test of the size while it reads the method, so only one instruction remains.
public readonly partial struct Lanes<T>
{
#pragma warning disable CS0169, IDE0051, CA1823 // Read by reinterpreting the whole struct.
    private readonly T _storage;
#pragma warning restore CS0169, IDE0051, CA1823

    internal Vector512<double> V512
    {
        [MethodImpl(Inline)]
        get => Unsafe.BitCast<Lanes<T>, Vector512<double>>(this);
    }

    internal Vector256<double> V256
    {
        [MethodImpl(Inline)]
        get => Unsafe.BitCast<Lanes<T>, Vector256<double>>(this);
    }

    internal Vector128<double> V128
    {
        [MethodImpl(Inline)]
        get => Unsafe.BitCast<Lanes<T>, Vector128<double>>(this);
    }

    /// <summary>Repeats a value in every lane.</summary>
    [MethodImpl(Inline)]
    public static implicit operator Lanes<T>(double value) =>
        Unsafe.SizeOf<T>() == 64 ? From(Vector512.Create(value))
        : Unsafe.SizeOf<T>() == 32 ? From(Vector256.Create(value))
        : From(Vector128.Create(value));

    /// <summary>Adds lane by lane.</summary>
    [MethodImpl(Inline)]
    public static Lanes<T> operator +(Lanes<T> a, Lanes<T> b) =>
        Unsafe.SizeOf<T>() == 64 ? From(a.V512 + b.V512)
        : Unsafe.SizeOf<T>() == 32 ? From(a.V256 + b.V256)
        : From(a.V128 + b.V128);

    /// <summary>Subtracts lane by lane.</summary>
    [MethodImpl(Inline)]
    public static Lanes<T> operator -(Lanes<T> a, Lanes<T> b) =>
        Unsafe.SizeOf<T>() == 64 ? From(a.V512 - b.V512)
        : Unsafe.SizeOf<T>() == 32 ? From(a.V256 - b.V256)
        : From(a.V128 - b.V128);

    /// <summary>Multiplies lane by lane.</summary>
    [MethodImpl(Inline)]
    public static Lanes<T> operator *(Lanes<T> a, Lanes<T> b) =>
        Unsafe.SizeOf<T>() == 64 ? From(a.V512 * b.V512)
        : Unsafe.SizeOf<T>() == 32 ? From(a.V256 * b.V256)
        : From(a.V128 * b.V128);

    /// <summary>Divides lane by lane.</summary>
    [MethodImpl(Inline)]
    public static Lanes<T> operator /(Lanes<T> a, Lanes<T> b) =>
        Unsafe.SizeOf<T>() == 64 ? From(a.V512 / b.V512)
        : Unsafe.SizeOf<T>() == 32 ? From(a.V256 / b.V256)
        : From(a.V128 / b.V128);

    /// <summary>Negates every lane.</summary>
    [MethodImpl(Inline)]
    public static Lanes<T> operator -(Lanes<T> a) =>
        Unsafe.SizeOf<T>() == 64 ? From(-a.V512)
        : Unsafe.SizeOf<T>() == 32 ? From(-a.V256)
        : From(-a.V128);

    /// <summary>Compares lane by lane.</summary>
    [MethodImpl(Inline)]
    public static Mask<T> operator <(Lanes<T> a, Lanes<T> b) =>
        Unsafe.SizeOf<T>() == 64 ? Mask<T>.From(Vector512.LessThan(a.V512, b.V512))
        : Unsafe.SizeOf<T>() == 32 ? Mask<T>.From(Vector256.LessThan(a.V256, b.V256))
        : Mask<T>.From(Vector128.LessThan(a.V128, b.V128));

    /// <summary>Compares lane by lane.</summary>
    [MethodImpl(Inline)]
    public static Mask<T> operator <=(Lanes<T> a, Lanes<T> b) =>
        Unsafe.SizeOf<T>() == 64 ? Mask<T>.From(Vector512.LessThanOrEqual(a.V512, b.V512))
        : Unsafe.SizeOf<T>() == 32 ? Mask<T>.From(Vector256.LessThanOrEqual(a.V256, b.V256))
        : Mask<T>.From(Vector128.LessThanOrEqual(a.V128, b.V128));

    /// <summary>Compares lane by lane.</summary>
    [MethodImpl(Inline)]
    public static Mask<T> operator ==(Lanes<T> a, Lanes<T> b) =>
        Unsafe.SizeOf<T>() == 64 ? Mask<T>.From(Vector512.Equals(a.V512, b.V512))
        : Unsafe.SizeOf<T>() == 32 ? Mask<T>.From(Vector256.Equals(a.V256, b.V256))
        : Mask<T>.From(Vector128.Equals(a.V128, b.V128));

    [MethodImpl(Inline)]
    internal static Lanes<T> From(Vector512<double> vector) => Unsafe.BitCast<Vector512<double>, Lanes<T>>(vector);

    [MethodImpl(Inline)]
    internal static Lanes<T> From(Vector256<double> vector) => Unsafe.BitCast<Vector256<double>, Lanes<T>>(vector);

    [MethodImpl(Inline)]
    internal static Lanes<T> From(Vector128<double> vector) => Unsafe.BitCast<Vector128<double>, Lanes<T>>(vector);
}
