namespace FormulaGen.Runtime;

/// <summary>Treats each lane as the signed 64-bit integer that has the same bits.</summary>
internal static class Bits
{
    [MethodImpl(Inline)]
    internal static Lanes<T> And<T>(Lanes<T> a, Lanes<T> b)
        where T : struct => Of<T>(Read(a) & Read(b));

    [MethodImpl(Inline)]
    internal static Lanes<T> Or<T>(Lanes<T> a, Lanes<T> b)
        where T : struct => Of<T>(Read(a) | Read(b));

    [MethodImpl(Inline)]
    internal static Lanes<T> Xor<T>(Lanes<T> a, Lanes<T> b)
        where T : struct => Of<T>(Read(a) ^ Read(b));

    [MethodImpl(Inline)]
    internal static Lanes<T> Add<T>(Lanes<T> a, Lanes<T> b)
        where T : struct => Of<T>(Read(a) + Read(b));

    [MethodImpl(Inline)]
    internal static Lanes<T> Subtract<T>(Lanes<T> a, Lanes<T> b)
        where T : struct => Of<T>(Read(a) - Read(b));

    [MethodImpl(Inline)]
    internal static Lanes<T> ShiftLeft<T>(Lanes<T> x, int count)
        where T : struct => Of<T>(Read(x) << count);

    [MethodImpl(Inline)]
    internal static Lanes<T> ShiftRight<T>(Lanes<T> x, int count)
        where T : struct => Of<T>(Read(x) >>> count);

    [MethodImpl(Inline)]
    internal static Lanes<T> Of<T>(long bits)
        where T : struct => BitConverter.Int64BitsToDouble(bits);

    [MethodImpl(Inline)]
    internal static Mask<T> Greater<T>(Lanes<T> a, Lanes<T> b)
        where T : struct => Read(a) > Read(b);

    [MethodImpl(Inline)]
    private static long Read<T>(Lanes<T> x)
        where T : struct => BitConverter.DoubleToInt64Bits(x.Value);

    [MethodImpl(Inline)]
    internal static Lanes<T> Of<T>(Mask<T> mask)
        where T : struct => Of<T>(mask.Any ? -1 : 0);
}
