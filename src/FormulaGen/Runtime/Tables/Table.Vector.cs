using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace FormulaGen.Runtime;

public static partial class Table
{
    // Separate loads need no pinning, and work on every processor. An index beyond the column means its last.
    [MethodImpl(Inline)]
    private static Lanes<T> Gather<T>(ReadOnlySpan<double> column, Lanes<T> index)
        where T : struct
    {
        // This sum has the whole number in its lowest bits.
        var shifted = Limited(index + Constants.TwoTo52, (uint)column.Length - 1);
        ref var first = ref Unsafe.As<double, byte>(ref MemoryMarshal.GetReference(column));
        return Unsafe.SizeOf<T>() == 64
                ? Lanes<T>.From(
                    Vector512.Create(Four(ref first, shifted.V512.GetLower()), Four(ref first, shifted.V512.GetUpper()))
                )
            : Unsafe.SizeOf<T>() == 32 ? Lanes<T>.From(Four(ref first, shifted.V256))
            : Lanes<T>.From(Two(ref first, shifted.V128));
    }

    [MethodImpl(Inline)]
    private static Lanes<T> Limited<T>(Lanes<T> shifted, uint last)
        where T : struct =>
        Unsafe.SizeOf<T>() == 64
            ? Lanes<T>.From(Vector512.Min(shifted.V512.AsUInt32(), Vector512.Create(last)).AsDouble())
        : Unsafe.SizeOf<T>() == 32
            ? Lanes<T>.From(Vector256.Min(shifted.V256.AsUInt32(), Vector256.Create(last)).AsDouble())
        : Lanes<T>.From(Vector128.Min(shifted.V128.AsUInt32(), Vector128.Create(last)).AsDouble());

    [MethodImpl(Inline)]
    private static Vector256<double> Four(ref byte first, Vector256<double> shifted) =>
        Vector256.Create(Two(ref first, shifted.GetLower()), Two(ref first, shifted.GetUpper()));

    [MethodImpl(Inline)]
    private static Vector128<double> Two(ref byte first, Vector128<double> shifted) =>
        Vector128.Create(
            Unsafe.ReadUnaligned<double>(ref Unsafe.Add(ref first, (nuint)shifted.AsUInt32()[0] * sizeof(double))),
            Unsafe.ReadUnaligned<double>(ref Unsafe.Add(ref first, (nuint)shifted.AsUInt32()[2] * sizeof(double)))
        );
}
