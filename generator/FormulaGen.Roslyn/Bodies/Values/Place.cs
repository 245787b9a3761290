namespace FormulaGen.Roslyn.Bodies.Values;

/// <summary>
/// Where a value is kept: a variable, an element, a field, or a temporary. Whatever says which one it is has been
/// evaluated already, so it can be read and written many times, as C# does for <c>a[k++] += x</c>.
/// </summary>
/// <param name="Type">Its type, unless that comes from a .formula file.</param>
/// <param name="Read">Gives what it holds now.</param>
internal sealed record Place(ITypeSymbol? Type, Func<Value> Read)
{
    /// <summary>Replaces what it holds. Null for state, and for what C# does not let change.</summary>
    public Action<Value>? Write { get; init; }

    /// <summary>
    /// For a variable or an element: what tells it from others, so that two references to it are one.
    /// </summary>
    public object? Key { get; init; }

    /// <summary>For a struct that is state: its code, on which a method that changes it must be called.</summary>
    public Func<string>? Location { get; init; }

    /// <summary>For a field of a struct: the struct, and how the field is written after it.</summary>
    public (Place Owner, Func<string, string> Within)? Field { get; init; }

    public static Place Temporary(Value value, ITypeSymbol? type) => new(type, () => value);

    /// <summary>The same, where a method that changes a struct gets a copy.</summary>
    public Place ReadOnly() => new(Type, Read) { Key = Key };
}
