namespace FormulaGen.Runtime;

// The functions for every argument, as assemblies of the first release call them: the fast ones, and the literal
// reading in the lanes where those give up.
public static partial class Simd
{
    /// <summary><see cref="Fast.Log{T}"/> for every argument.</summary>
    [MethodImpl(Inline)]
    public static Lanes<T> Log<T>(Lanes<T> x)
        where T : struct => Complete(Fast.LogOfBase(x), x, x, Operation.Log);

    /// <summary><see cref="Fast.Log2{T}"/> for every argument.</summary>
    [MethodImpl(Separate)]
    public static Lanes<T> Log2<T>(Lanes<T> x)
        where T : struct => Complete(Fast.Log2(x), x, x, Operation.Log2);

    /// <summary><see cref="Fast.Log10{T}"/> for every argument.</summary>
    [MethodImpl(Separate)]
    public static Lanes<T> Log10<T>(Lanes<T> x)
        where T : struct => Complete(Fast.Log10(x), x, x, Operation.Log10);

    /// <summary><see cref="Fast.Log1P{T}"/> for every argument.</summary>
    [MethodImpl(Separate)]
    public static Lanes<T> Log1P<T>(Lanes<T> x)
        where T : struct => Complete(Fast.Log1P(x), x, x, Operation.Log1P);

    /// <summary><see cref="Fast.Exp{T}"/> for every argument.</summary>
    [MethodImpl(Inline)]
    public static Lanes<T> Exp<T>(Lanes<T> x)
        where T : struct => Fast.Exp(x);

    /// <summary><see cref="Fast.ExpM1{T}"/> for every argument.</summary>
    [MethodImpl(Separate)]
    public static Lanes<T> ExpM1<T>(Lanes<T> x)
        where T : struct => Complete(Fast.ExpM1(x), x, x, Operation.ExpM1);

    /// <summary><see cref="Fast.Sinh{T}"/> for every argument.</summary>
    [MethodImpl(Separate)]
    public static Lanes<T> Sinh<T>(Lanes<T> x)
        where T : struct => Complete(Fast.Sinh(x), x, x, Operation.Sinh);

    /// <summary><see cref="Fast.Cosh{T}"/> for every argument.</summary>
    [MethodImpl(Separate)]
    public static Lanes<T> Cosh<T>(Lanes<T> x)
        where T : struct => Complete(Fast.Cosh(x), x, x, Operation.Cosh);

    /// <summary><see cref="Fast.Tanh{T}"/> for every argument.</summary>
    [MethodImpl(Separate)]
    public static Lanes<T> Tanh<T>(Lanes<T> x)
        where T : struct => Fast.Tanh(x);

    /// <summary><see cref="Fast.Asinh{T}"/> for every argument.</summary>
    [MethodImpl(Separate)]
    public static Lanes<T> Asinh<T>(Lanes<T> x)
        where T : struct => Complete(Fast.Asinh(x), x, x, Operation.Asinh);

    /// <summary><see cref="Fast.Acosh{T}"/> for every argument.</summary>
    [MethodImpl(Separate)]
    public static Lanes<T> Acosh<T>(Lanes<T> x)
        where T : struct => Complete(Fast.Acosh(x), x, x, Operation.Acosh);

    /// <summary><see cref="Fast.Atanh{T}"/> for every argument.</summary>
    [MethodImpl(Separate)]
    public static Lanes<T> Atanh<T>(Lanes<T> x)
        where T : struct => Complete(Fast.Atanh(x), x, x, Operation.Atanh);

    /// <summary><see cref="Fast.Cbrt{T}"/> for every argument.</summary>
    [MethodImpl(Separate)]
    public static Lanes<T> Cbrt<T>(Lanes<T> x)
        where T : struct => Complete(Fast.Cbrt(x), x, x, Operation.Cbrt);

    /// <summary><see cref="Fast.Sin{T}"/> for every argument.</summary>
    [MethodImpl(Separate)]
    public static Lanes<T> Sin<T>(Lanes<T> x)
        where T : struct => Complete(Fast.Sin(x), x, x, Operation.Sin);

    /// <summary><see cref="Fast.Cos{T}"/> for every argument.</summary>
    [MethodImpl(Separate)]
    public static Lanes<T> Cos<T>(Lanes<T> x)
        where T : struct => Complete(Fast.Cos(x), x, x, Operation.Cos);

    /// <summary><see cref="Fast.Tan{T}"/> for every argument.</summary>
    [MethodImpl(Separate)]
    public static Lanes<T> Tan<T>(Lanes<T> x)
        where T : struct => Complete(Fast.Tan(x), x, x, Operation.Tan);

    /// <summary><see cref="Fast.Asin{T}"/> for every argument.</summary>
    [MethodImpl(Separate)]
    public static Lanes<T> Asin<T>(Lanes<T> x)
        where T : struct => Fast.Asin(x);

    /// <summary><see cref="Fast.Acos{T}"/> for every argument.</summary>
    [MethodImpl(Separate)]
    public static Lanes<T> Acos<T>(Lanes<T> x)
        where T : struct => Fast.Acos(x);

    /// <summary><see cref="Fast.Atan{T}"/> for every argument.</summary>
    [MethodImpl(Separate)]
    public static Lanes<T> Atan<T>(Lanes<T> x)
        where T : struct => Fast.Atan(x);

    /// <summary><see cref="Fast.Hypot{T}"/> for all arguments.</summary>
    [MethodImpl(Separate)]
    public static Lanes<T> Hypot<T>(Lanes<T> x, Lanes<T> y)
        where T : struct => Complete(Fast.Hypot(x, y), x, y, Operation.Hypot);

    /// <summary><see cref="Fast.Atan2{T}"/> for all arguments.</summary>
    [MethodImpl(Separate)]
    public static Lanes<T> Atan2<T>(Lanes<T> y, Lanes<T> x)
        where T : struct => Complete(Fast.Atan2(y, x), y, x, Operation.Atan2);

    /// <summary>
    /// x to the power y, as exp(y ln x). Zero, negative and non-finite inputs give what Math.Pow gives.
    /// </summary>
    [MethodImpl(Separate)]
    public static Lanes<T> Pow<T>(Lanes<T> x, Lanes<T> y)
        where T : struct => Pow(x, y, Log(x));

    /// <summary>The same, given ln(x).</summary>
    [MethodImpl(Inline)]
    public static Lanes<T> Pow<T>(Lanes<T> x, Lanes<T> y, Lanes<T> log)
        where T : struct => Complete(Select(Bits.Greater(0.0, x), double.NaN, Fast.Exp(y * log)), x, y, Operation.Pow);

    /// <summary>Math.Pow, one lane at a time.</summary>
    [MethodImpl(Inline)]
    public static Lanes<T> ExactPow<T>(Lanes<T> x, Lanes<T> y)
        where T : struct => Patch(x, true, x, y, Operation.Pow);

    [MethodImpl(Inline)]
    private static Lanes<T> Complete<T>(Lanes<T> fast, Lanes<T> x, Lanes<T> y, Operation operation)
        where T : struct =>
#if NET
        // The paths meet as a bare vector, because the JIT would join wrapped ones through memory.
        Unsafe.SizeOf<T>() == 64
            ? Lanes<T>.From(IsNaN(fast).Any ? Patch(fast, IsNaN(fast), x, y, operation).V512 : fast.V512)
        : Unsafe.SizeOf<T>() == 32
            ? Lanes<T>.From(IsNaN(fast).Any ? Patch(fast, IsNaN(fast), x, y, operation).V256 : fast.V256)
        :
#endif
        IsNaN(fast).Any ? Patch(fast, IsNaN(fast), x, y, operation)
        : fast;
}
