namespace FormulaGen.Runtime;

#pragma warning disable CS0660, CS0661 // == yields a mask, which Equals cannot.

/// <summary>
/// A hardware vector of floats, with twice the lanes of a <see cref="Lanes{T}"/>, for the first steps of a solve.
/// </summary>
/// <typeparam name="T">The width.</typeparam>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly partial struct Singles<T>
    where T : struct
{
    /// <summary>Compares lane by lane.</summary>
    [MethodImpl(Inline)]
    public static Mask<T> operator >(Singles<T> a, Singles<T> b) => b < a;

    /// <summary>Compares lane by lane.</summary>
    [MethodImpl(Inline)]
    public static Mask<T> operator >=(Singles<T> a, Singles<T> b) => b <= a;

    /// <summary>Compares lane by lane.</summary>
    [MethodImpl(Inline)]
    public static Mask<T> operator !=(Singles<T> a, Singles<T> b) => !(a == b);
}
