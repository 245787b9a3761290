namespace FormulaGen.Runtime;

/// <summary>A truth value for each lane of a <see cref="Lanes{T}"/>.</summary>
/// <typeparam name="T">The width.</typeparam>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly partial struct Mask<T>
    where T : struct
{
    /// <summary>Whether any lane is true.</summary>
    public bool Any
    {
        [MethodImpl(Inline)]
        get => Bits != 0;
    }

    /// <summary>Whether every lane is true.</summary>
    public bool All
    {
        [MethodImpl(Inline)]
        get => Bits == (1u << Simd.Count<T>()) - 1;
    }

    /// <summary>The value in one lane.</summary>
    public bool this[int lane]
    {
        [MethodImpl(Inline)]
        get => ((Bits >> lane) & 1) != 0;
    }
}
