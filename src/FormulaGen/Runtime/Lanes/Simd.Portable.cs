namespace FormulaGen.Runtime;

// The functions that are one instruction.
public static partial class Simd
{
    internal static bool HasFma => false;

    /// <summary>Computes <c>a*b + c</c>, with one rounding where the hardware can.</summary>
    [MethodImpl(Inline)]
    public static Lanes<T> Fma<T>(Lanes<T> a, Lanes<T> b, Lanes<T> c)
        where T : struct => (a * b) + c;

    /// <summary>Takes each lane from one of two vectors. Nothing of the other leaks through.</summary>
    [MethodImpl(Inline)]
    public static Lanes<T> Select<T>(Mask<T> mask, Lanes<T> a, Lanes<T> b)
        where T : struct => mask.Any ? a : b;

    /// <summary>The square root.</summary>
    [MethodImpl(Inline)]
    public static Lanes<T> Sqrt<T>(Lanes<T> x)
        where T : struct => Math.Sqrt(x.Value);

    /// <summary>The absolute value.</summary>
    [MethodImpl(Inline)]
    public static Lanes<T> Abs<T>(Lanes<T> x)
        where T : struct => Math.Abs(x.Value);

    /// <summary>The smaller value, or NaN if either is.</summary>
    [MethodImpl(Inline)]
    public static Lanes<T> Min<T>(Lanes<T> a, Lanes<T> b)
        where T : struct => Math.Min(a.Value, b.Value);

    /// <summary>The larger value, or NaN if either is.</summary>
    [MethodImpl(Inline)]
    public static Lanes<T> Max<T>(Lanes<T> a, Lanes<T> b)
        where T : struct => Math.Max(a.Value, b.Value);

    /// <summary>Rounds down.</summary>
    [MethodImpl(Inline)]
    public static Lanes<T> Floor<T>(Lanes<T> x)
        where T : struct => Math.Floor(x.Value);

    /// <summary>Rounds up.</summary>
    [MethodImpl(Inline)]
    public static Lanes<T> Ceiling<T>(Lanes<T> x)
        where T : struct => Math.Ceiling(x.Value);

    /// <summary>Rounds to the nearest integer, and halves to the even one.</summary>
    [MethodImpl(Inline)]
    public static Lanes<T> Round<T>(Lanes<T> x)
        where T : struct => Math.Round(x.Value);

    /// <summary>Rounds towards zero.</summary>
    [MethodImpl(Inline)]
    public static Lanes<T> Truncate<T>(Lanes<T> x)
        where T : struct => Math.Truncate(x.Value);

    /// <summary>a > b ? a : b.</summary>
    [MethodImpl(Inline)]
    public static Lanes<T> Larger<T>(Lanes<T> a, Lanes<T> b)
        where T : struct => Select(a > b, a, b);

    /// <summary>a &lt; b ? a : b.</summary>
    [MethodImpl(Inline)]
    public static Lanes<T> Smaller<T>(Lanes<T> a, Lanes<T> b)
        where T : struct => Select(a < b, a, b);
}
