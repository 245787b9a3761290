namespace FormulaGen.Runtime;

public readonly partial struct Singles<T>
{
    private Singles(float value) => Value = value;

    internal float Value { get; }

    /// <summary>Repeats a value in every lane.</summary>
    [MethodImpl(Inline)]
    public static implicit operator Singles<T>(float value) => new(value);

    /// <summary>Adds lane by lane.</summary>
    [MethodImpl(Inline)]
    public static Singles<T> operator +(Singles<T> a, Singles<T> b) => a.Value + b.Value;

    /// <summary>Subtracts lane by lane.</summary>
    [MethodImpl(Inline)]
    public static Singles<T> operator -(Singles<T> a, Singles<T> b) => a.Value - b.Value;

    /// <summary>Multiplies lane by lane.</summary>
    [MethodImpl(Inline)]
    public static Singles<T> operator *(Singles<T> a, Singles<T> b) => a.Value * b.Value;

    /// <summary>Divides lane by lane.</summary>
    [MethodImpl(Inline)]
    public static Singles<T> operator /(Singles<T> a, Singles<T> b) => a.Value / b.Value;

    /// <summary>Negates every lane.</summary>
    [MethodImpl(Inline)]
    public static Singles<T> operator -(Singles<T> a) => -a.Value;

    /// <summary>Compares lane by lane.</summary>
    [MethodImpl(Inline)]
    public static Mask<T> operator <(Singles<T> a, Singles<T> b) => a.Value < b.Value;

    /// <summary>Compares lane by lane.</summary>
    [MethodImpl(Inline)]
    public static Mask<T> operator <=(Singles<T> a, Singles<T> b) => a.Value <= b.Value;

    /// <summary>Compares lane by lane.</summary>
    [MethodImpl(Inline)]
    public static Mask<T> operator ==(Singles<T> a, Singles<T> b) => a.Value == b.Value;
}
