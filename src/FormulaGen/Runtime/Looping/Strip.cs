namespace FormulaGen.Runtime;

/// <summary>A column of a <see cref="ColumnMachine{T}"/>, or one vector that stands for a whole column.</summary>
internal readonly unsafe struct Strip<T>(double* first, bool repeats = false)
    where T : struct
{
    private readonly long _mask = repeats ? 0 : -1;

    /// <summary>Its first vector, repeated.</summary>
    public Strip<T> First => new(first, repeats: true);

    public Lanes<T> this[long offset]
    {
        [MethodImpl(Inline)]
        get => Unsafe.ReadUnaligned<Lanes<T>>(first + (offset & _mask));
        [MethodImpl(Inline)]
        set => Unsafe.WriteUnaligned(first + offset, value);
    }
}
