#if NET
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
#endif

namespace FormulaGen.Runtime;

internal static class Partial
{
    /// <summary>Loads fewer values than a vector holds, and takes the other lanes from the padding.</summary>
    [MethodImpl(Inline)]
    public static unsafe Lanes<T> Load<T>(ReadOnlySpan<double> values, Lanes<T> padding)
        where T : struct
    {
#if NET
        // Writing lanes one by one would stall the vector load that follows.
        fixed (double* first = values)
        {
#if NET10_0_OR_GREATER
            if (Unsafe.SizeOf<T>() == 64 && Avx512F.IsSupported)
            {
                var wanted = Vector512
                    .LessThan(Vector512<long>.Indices, Vector512.Create((long)values.Length))
                    .AsDouble();
                return Lanes<T>.From(Avx512F.MaskLoad(first, wanted, padding.V512));
            }
#endif
            if (Unsafe.SizeOf<T>() == 32 && Avx.IsSupported)
            {
                var wanted = Vector256
                    .LessThan(Vector256.Create(0, 1, 2, 3L), Vector256.Create((long)values.Length))
                    .AsDouble();
                return Lanes<T>.From(Avx.BlendVariable(padding.V256, Avx.MaskLoad(first, wanted), wanted));
            }
        }
#endif
        for (var lane = 0; lane < values.Length; lane++)
        {
            padding = padding.With(lane, values[lane]);
        }

        return padding;
    }
}
