namespace FormulaGen.Runtime;

// The operations that are one instruction, or nearly.
public static partial class Floats
{
    /// <summary>Two vectors of a column of doubles, as one of floats.</summary>
    [MethodImpl(Inline)]
    public static Singles<T> Narrow<T>(Column<T> column, long first, long second)
        where T : struct => (float)column[first].Value;

    /// <summary>The reverse.</summary>
    [MethodImpl(Inline)]
    public static void Widen<T>(Column<T> column, long first, long second, Singles<T> x)
        where T : struct => column[first] = x.Value;

    /// <summary>Computes <c>a*b + c</c>, with one rounding where the hardware can.</summary>
    [MethodImpl(Inline)]
    public static Singles<T> Fma<T>(Singles<T> a, Singles<T> b, Singles<T> c)
        where T : struct => (a * b) + c;

    /// <summary>Takes each lane from one of two vectors.</summary>
    [MethodImpl(Inline)]
    public static Singles<T> Select<T>(Mask<T> mask, Singles<T> a, Singles<T> b)
        where T : struct => mask.Any ? a : b;

    /// <summary>The absolute value.</summary>
    [MethodImpl(Inline)]
    public static Singles<T> Abs<T>(Singles<T> x)
        where T : struct => Abs(x.Value);

    /// <summary>The square root.</summary>
    [MethodImpl(Inline)]
    public static Singles<T> Sqrt<T>(Singles<T> x)
        where T : struct => Sqrt(x.Value);

    /// <summary>a > b ? a : b.</summary>
    [MethodImpl(Inline)]
    public static Singles<T> Larger<T>(Singles<T> a, Singles<T> b)
        where T : struct => Select(a > b, a, b);

    /// <summary>1/x to at least three digits.</summary>
    [MethodImpl(Inline)]
    public static Singles<T> RoughReciprocal<T>(Singles<T> x)
        where T : struct => 1f / x;

    /// <summary>Math.Log.</summary>
    [MethodImpl(Inline)]
    public static Singles<T> RoughLog<T>(Singles<T> x)
        where T : struct => (float)Math.Log(x.Value);

    /// <summary>Math.Log.</summary>
    [MethodImpl(Inline)]
    public static Singles<T> CrudeLog<T>(Singles<T> x)
        where T : struct => RoughLog(x);

    /// <summary>Math.Exp.</summary>
    [MethodImpl(Inline)]
    public static Singles<T> RoughExp<T>(Singles<T> x)
        where T : struct => (float)Math.Exp(x.Value);

    /// <summary>Math.Sin.</summary>
    [MethodImpl(Inline)]
    public static Singles<T> RoughSin<T>(Singles<T> x)
        where T : struct => (float)Math.Sin(x.Value);

    /// <summary>Math.Cos.</summary>
    [MethodImpl(Inline)]
    public static Singles<T> RoughCos<T>(Singles<T> x)
        where T : struct => (float)Math.Cos(x.Value);

    [MethodImpl(Inline)]
    private static Singles<double> Repeat(float x) => x;

    [MethodImpl(Inline)]
    private static float First(Singles<double> x) => x.Value;
}
