using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace FormulaGen.Runtime;

public static partial class Scalar
{
    internal static bool HasVectors
    {
        [MethodImpl(Inline)]
        get => Vector128.IsHardwareAccelerated;
    }

    /// <inheritdoc cref="Simd.Fma"/>
    [MethodImpl(Inline)]
    public static double Fma(double a, double b, double c) =>
        Simd.HasFma ? Math.FusedMultiplyAdd(a, b, c) : (a * b) + c;

    /// <inheritdoc cref="Simd.Sqrt"/>
    /// <remarks>
    /// Math.Sqrt compiles to an instruction that waits for whatever its result register held, which chains one call to
    /// the next.
    /// </remarks>
    [MethodImpl(Inline)]
    public static double Sqrt(double x) => Sse2.IsSupported ? Sse2.Sqrt(Vector128.Create(x)).ToScalar() : Math.Sqrt(x);

    [MethodImpl(Inline)]
    internal static Lanes<Vector128<double>> Widen(double x) => x;

    [MethodImpl(Inline)]
    internal static double First(Lanes<Vector128<double>> x) => x.V128.ToScalar();
}
