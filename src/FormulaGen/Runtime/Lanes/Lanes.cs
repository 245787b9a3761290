namespace FormulaGen.Runtime;

#pragma warning disable CS0660, CS0661 // == yields a mask, which Equals cannot.

/// <summary>
/// A hardware vector of doubles. One generic method written on it compiles to 512-, 256- or 128-bit code, in any
/// version of C#. On netstandard2.0 it has one lane.
/// </summary>
/// <typeparam name="T">A Vector512, Vector256 or Vector128 of double.</typeparam>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly partial struct Lanes<T>
    where T : struct
{
    /// <summary>The value in one lane.</summary>
    public double this[int lane]
    {
        [MethodImpl(Inline)]
        get => Unsafe.Add(ref Unsafe.As<Lanes<T>, double>(ref Unsafe.AsRef(in this)), lane & (Simd.Count<T>() - 1));
    }

    /// <summary>Compares lane by lane.</summary>
    [MethodImpl(Inline)]
    public static Mask<T> operator >(Lanes<T> a, Lanes<T> b) => b < a;

    /// <summary>Compares lane by lane.</summary>
    [MethodImpl(Inline)]
    public static Mask<T> operator >=(Lanes<T> a, Lanes<T> b) => b <= a;

    /// <summary>Compares lane by lane.</summary>
    [MethodImpl(Inline)]
    public static Mask<T> operator !=(Lanes<T> a, Lanes<T> b) => !(a == b);

    /// <summary>A copy with one lane replaced.</summary>
    [MethodImpl(Inline)]
    public Lanes<T> With(int lane, double value)
    {
        var copy = this;
        Unsafe.Add(ref Unsafe.As<Lanes<T>, double>(ref copy), lane & (Simd.Count<T>() - 1)) = value;
        return copy;
    }
}
