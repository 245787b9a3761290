namespace FormulaGen.Runtime;

public readonly partial struct Mask<T>
{
    // As wide as a double, so that a column holds either.
    private readonly long _storage;

    private Mask(bool value) => _storage = value ? 1 : 0;

    internal uint Bits => (uint)_storage;

    /// <summary>True where both are.</summary>
    [MethodImpl(Inline)]
    public static Mask<T> operator &(Mask<T> a, Mask<T> b) => a.Any && b.Any;

    /// <summary>True where either is.</summary>
    [MethodImpl(Inline)]
    public static Mask<T> operator |(Mask<T> a, Mask<T> b) => a.Any || b.Any;

    /// <summary>Inverts every lane.</summary>
    [MethodImpl(Inline)]
    public static Mask<T> operator !(Mask<T> a) => !a.Any;

    /// <summary>Repeats a value in every lane.</summary>
    [MethodImpl(Inline)]
    public static implicit operator Mask<T>(bool value) => new(value);
}
