using FormulaGen.Roslyn.Symbols;

namespace FormulaGen.Roslyn.Bodies.Preludes;

/// <summary>What is known of the footprint of a method whose source is not in the project.</summary>
internal static class Libraries
{
    // Types of the System namespace whose members, unless they return nothing, depend on their operands alone.
    private static readonly HashSet<string> _values =
    [
        .. "Math MathF Convert Double Single Decimal Int32 Int64 UInt32 UInt64 Boolean Char String Enum".Split(' '),
        .. "Nullable TimeSpan Tuple ValueTuple Index Range".Split(' '),
    ];

    private static readonly HashSet<string> _collections =
    [
        .. "Array Span ReadOnlySpan Memory ReadOnlyMemory MemoryExtensions List Dictionary HashSet".Split(' '),
        .. "SortedList SortedDictionary Queue Stack KeyValuePair ImmutableArray".Split(' '),
    ];

    // How the names of .NET's methods start that only look at their object.
    private static readonly string[] _queries =
    [
        .. "get_ Get TryGet Contains IndexOf LastIndexOf BinarySearch Find Exists Peek TryPeek Slice".Split(' '),
        .. "As To Is Has Equals CompareTo TrueForAll".Split(' '),
    ];

    public static bool IsSystem(ITypeSymbol? type)
    {
        var space = type?.ContainingNamespace;
        while (space?.ContainingNamespace is { IsGlobalNamespace: false } outer)
        {
            space = outer;
        }

        return space?.Name == nameof(System) && type!.DeclaringSyntaxReferences.IsEmpty;
    }

    public static bool IsCollection(ITypeSymbol? type) => IsSystem(type) && _collections.Contains(type!.Name);

    /// <param name="method">The method.</param>
    /// <param name="operands">
    /// The types of its receiver and its arguments. Null stands for one that does not count.
    /// </param>
    /// <param name="footprint">What to add to.</param>
    public static void Add(IMethodSymbol method, IReadOnlyList<ITypeSymbol?> operands, Footprint footprint)
    {
        var owner = method.ContainingType;
        var isSystem = IsSystem(owner);
        var isQuery = Array.Exists(_queries, start => method.Name.StartsWith(start, StringComparison.Ordinal));
        var isValue = isSystem && _values.Contains(owner.Name) && !method.ReturnsVoid;
        var runsOthers = method.Parameters.Any(parameter => parameter.Type.TypeKind == TypeKind.Delegate);
        var isAutomatic =
            method.MethodKind == MethodKind.PropertyGet
            && ReadOnlyValues.IsFinal(method)
            && method.GetAttributes().Any(attribute => attribute.AttributeClass?.Name == "CompilerGeneratedAttribute");
        footprint.IsOpaque |= runsOthers || !(isValue || isAutomatic || (isQuery && IsCollection(owner)));

        var isAssignment =
            method.MethodKind == MethodKind.PropertySet || owner.Name.EndsWith("Dictionary", StringComparison.Ordinal);

        // A method that returns nothing is called for what it changes. One of .NET's may change its object too.
        var changeable = operands.Where(CanChange).Select(type => Footprint.ContentsOf(type!)).ToList();
        var changesObject =
            isSystem
            && !isQuery
            && !isValue
            && !method.IsStatic
            && method.MethodKind != MethodKind.DelegateInvoke
            && CanChange(operands.ElementAtOrDefault(0));
        if (method is { ReturnsVoid: true, MethodKind: not MethodKind.Constructor })
        {
            footprint.Writes.UnionWith(changeable);
            footprint.Accumulates |= changeable.Count > 0 && !isAssignment;
            return;
        }

        footprint.Reads.UnionWith(operands.OfType<ITypeSymbol>().Select(Footprint.ContentsOf));
        footprint.Writes.UnionWith(changeable.Take(changesObject ? 1 : 0));
        footprint.Accumulates |= changesObject && !isAssignment;
    }

    private static bool CanChange(ITypeSymbol? type) =>
        type is { Name: "Span" } or { IsReferenceType: true, SpecialType: not SpecialType.System_String };
}
