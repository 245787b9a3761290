namespace FormulaGen.Roslyn.Bodies.Preludes;

/// <summary>
/// What some C# can be seen to read and to write. Each entry is a field or a property, or a type that stands for the
/// contents of every collection and library object of that type.
/// </summary>
internal sealed class Footprint
{
    public HashSet<ISymbol> Reads { get; } = new(SymbolEqualityComparer.Default);

    public HashSet<ISymbol> Writes { get; } = new(SymbolEqualityComparer.Default);

    /// <summary>Whether it also runs code that cannot be seen into.</summary>
    public bool IsOpaque { get; set; }

    /// <summary>Whether running it twice leaves other values than running it once, as a counter does.</summary>
    public bool Accumulates { get; set; }

    /// <summary>Whether it has a branch, as code that fills a cache has.</summary>
    public bool HasBranch { get; set; }

    /// <summary>Whether it changes nothing, and gives the same result until something else makes a change.</summary>
    public bool IsPure => !IsOpaque && Writes.Count == 0;

    /// <summary>
    /// The entry for the contents of an object. An array, a span and a list can show the same elements, so they have
    /// the entry of their element type.
    /// </summary>
    public static ISymbol ContentsOf(ITypeSymbol type) =>
        type switch
        {
            IArrayTypeSymbol array => ContentsOf(array.ElementType),
            INamedTypeSymbol { TypeArguments: [var element] } => ContentsOf(element),
            _ => type.AllInterfaces.Prepend(type)
                .OfType<INamedTypeSymbol>()
                .FirstOrDefault(each => each is { Name: "IEnumerable", Arity: 1 })
                ?.TypeArguments[0]
                ?? type,
        };

    /// <summary>
    /// Whether it makes no difference to this code if other code has run before it. That is so if it assigns all that
    /// the other does, and looks at the old values only to see whether they are there yet.
    /// </summary>
    public bool Renews(Footprint other) =>
        !other.Accumulates && Writes.IsSupersetOf(other.Writes) && (HasBranch || !Reads.Overlaps(other.Writes));

    public static Footprint Reading(ISymbol entry) => new() { Reads = { entry.OriginalDefinition } };
}
