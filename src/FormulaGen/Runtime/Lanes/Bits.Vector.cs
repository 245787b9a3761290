using System.Runtime.Intrinsics;

namespace FormulaGen.Runtime;

/// <summary>Treats each lane as the signed 64-bit integer that has the same bits.</summary>
internal static class Bits
{
    [MethodImpl(Inline)]
    internal static Lanes<T> And<T>(Lanes<T> a, Lanes<T> b)
        where T : struct =>
        Unsafe.SizeOf<T>() == 64 ? Lanes<T>.From(a.V512 & b.V512)
        : Unsafe.SizeOf<T>() == 32 ? Lanes<T>.From(a.V256 & b.V256)
        : Lanes<T>.From(a.V128 & b.V128);

    [MethodImpl(Inline)]
    internal static Lanes<T> Or<T>(Lanes<T> a, Lanes<T> b)
        where T : struct =>
        Unsafe.SizeOf<T>() == 64 ? Lanes<T>.From(a.V512 | b.V512)
        : Unsafe.SizeOf<T>() == 32 ? Lanes<T>.From(a.V256 | b.V256)
        : Lanes<T>.From(a.V128 | b.V128);

    [MethodImpl(Inline)]
    internal static Lanes<T> Xor<T>(Lanes<T> a, Lanes<T> b)
        where T : struct =>
        Unsafe.SizeOf<T>() == 64 ? Lanes<T>.From(a.V512 ^ b.V512)
        : Unsafe.SizeOf<T>() == 32 ? Lanes<T>.From(a.V256 ^ b.V256)
        : Lanes<T>.From(a.V128 ^ b.V128);

    [MethodImpl(Inline)]
    internal static Lanes<T> Add<T>(Lanes<T> a, Lanes<T> b)
        where T : struct =>
        Unsafe.SizeOf<T>() == 64 ? Lanes<T>.From((a.V512.AsInt64() + b.V512.AsInt64()).AsDouble())
        : Unsafe.SizeOf<T>() == 32 ? Lanes<T>.From((a.V256.AsInt64() + b.V256.AsInt64()).AsDouble())
        : Lanes<T>.From((a.V128.AsInt64() + b.V128.AsInt64()).AsDouble());

    [MethodImpl(Inline)]
    internal static Lanes<T> Subtract<T>(Lanes<T> a, Lanes<T> b)
        where T : struct =>
        Unsafe.SizeOf<T>() == 64 ? Lanes<T>.From((a.V512.AsInt64() - b.V512.AsInt64()).AsDouble())
        : Unsafe.SizeOf<T>() == 32 ? Lanes<T>.From((a.V256.AsInt64() - b.V256.AsInt64()).AsDouble())
        : Lanes<T>.From((a.V128.AsInt64() - b.V128.AsInt64()).AsDouble());

    [MethodImpl(Inline)]
    internal static Lanes<T> ShiftLeft<T>(Lanes<T> x, int count)
        where T : struct =>
        Unsafe.SizeOf<T>() == 64 ? Lanes<T>.From((x.V512.AsInt64() << count).AsDouble())
        : Unsafe.SizeOf<T>() == 32 ? Lanes<T>.From((x.V256.AsInt64() << count).AsDouble())
        : Lanes<T>.From((x.V128.AsInt64() << count).AsDouble());

    [MethodImpl(Inline)]
    internal static Lanes<T> ShiftRight<T>(Lanes<T> x, int count)
        where T : struct =>
        Unsafe.SizeOf<T>() == 64 ? Lanes<T>.From((x.V512.AsInt64() >>> count).AsDouble())
        : Unsafe.SizeOf<T>() == 32 ? Lanes<T>.From((x.V256.AsInt64() >>> count).AsDouble())
        : Lanes<T>.From((x.V128.AsInt64() >>> count).AsDouble());

    [MethodImpl(Inline)]
    internal static Lanes<T> Of<T>(long bits)
        where T : struct =>
        Unsafe.SizeOf<T>() == 64 ? Lanes<T>.From(Vector512.Create(bits).AsDouble())
        : Unsafe.SizeOf<T>() == 32 ? Lanes<T>.From(Vector256.Create(bits).AsDouble())
        : Lanes<T>.From(Vector128.Create(bits).AsDouble());

    [MethodImpl(Inline)]
    internal static Mask<T> Greater<T>(Lanes<T> a, Lanes<T> b)
        where T : struct =>
        Unsafe.SizeOf<T>() == 64 ? Mask<T>.From(Vector512.GreaterThan(a.V512.AsInt64(), b.V512.AsInt64()).AsDouble())
        : Unsafe.SizeOf<T>() == 32 ? Mask<T>.From(Vector256.GreaterThan(a.V256.AsInt64(), b.V256.AsInt64()).AsDouble())
        : Mask<T>.From(Vector128.GreaterThan(a.V128.AsInt64(), b.V128.AsInt64()).AsDouble());

    [MethodImpl(Inline)]
    internal static Lanes<T> Of<T>(Mask<T> mask)
        where T : struct =>
        Unsafe.SizeOf<T>() == 64 ? Lanes<T>.From(mask.V512)
        : Unsafe.SizeOf<T>() == 32 ? Lanes<T>.From(mask.V256)
        : Lanes<T>.From(mask.V128);
}
