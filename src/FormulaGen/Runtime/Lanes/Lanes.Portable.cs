namespace FormulaGen.Runtime;

public readonly partial struct Lanes<T>
{
    private Lanes(double value) => Value = value;

    internal double Value { get; }

    /// <summary>Repeats a value in every lane.</summary>
    [MethodImpl(Inline)]
    public static implicit operator Lanes<T>(double value) => new(value);

    /// <summary>Adds lane by lane.</summary>
    [MethodImpl(Inline)]
    public static Lanes<T> operator +(Lanes<T> a, Lanes<T> b) => a.Value + b.Value;

    /// <summary>Subtracts lane by lane.</summary>
    [MethodImpl(Inline)]
    public static Lanes<T> operator -(Lanes<T> a, Lanes<T> b) => a.Value - b.Value;

    /// <summary>Multiplies lane by lane.</summary>
    [MethodImpl(Inline)]
    public static Lanes<T> operator *(Lanes<T> a, Lanes<T> b) => a.Value * b.Value;

    /// <summary>Divides lane by lane.</summary>
    [MethodImpl(Inline)]
    public static Lanes<T> operator /(Lanes<T> a, Lanes<T> b) => a.Value / b.Value;

    /// <summary>Negates every lane.</summary>
    [MethodImpl(Inline)]
    public static Lanes<T> operator -(Lanes<T> a) => -a.Value;

    /// <summary>Compares lane by lane.</summary>
    [MethodImpl(Inline)]
    public static Mask<T> operator <(Lanes<T> a, Lanes<T> b) => a.Value < b.Value;

    /// <summary>Compares lane by lane.</summary>
    [MethodImpl(Inline)]
    public static Mask<T> operator <=(Lanes<T> a, Lanes<T> b) => a.Value <= b.Value;

    /// <summary>Compares lane by lane.</summary>
    [MethodImpl(Inline)]
    public static Mask<T> operator ==(Lanes<T> a, Lanes<T> b) => a.Value == b.Value;
}
