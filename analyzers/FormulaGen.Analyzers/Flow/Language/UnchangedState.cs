using System.Collections.Concurrent;
using FormulaGen.Roslyn.Symbols;

namespace FormulaGen.Analyzers.Flow.Language;

/// <summary>State that C# would let a type change, but that only the type can reach and it never does.</summary>
internal sealed class UnchangedState(Compilation compilation, Func<SyntaxTree, SemanticModel> model)
{
    private readonly ConcurrentDictionary<ISymbol, ILookup<string, IdentifierNameSyntax>> _names = new(
        SymbolEqualityComparer.Default
    );
    private readonly ConcurrentDictionary<ISymbol, bool> _parameters = new(SymbolEqualityComparer.Default);
    private readonly ConcurrentDictionary<ISymbol, List<double>?> _elements = new(SymbolEqualityComparer.Default);

    /// <summary>Whether it belongs to a class's primary constructor, and keeps the value that it was given.</summary>
    public bool Holds(IParameterSymbol parameter, CancellationToken cancellation) =>
        parameter
            is {
                RefKind: RefKind.None,
                ContainingSymbol: IMethodSymbol { MethodKind: MethodKind.Constructor } constructor,
                ContainingType: { IsReferenceType: true, IsRecord: false },
            }
        && _parameters.GetOrAdd(parameter, _ =>
            constructor.DeclaringSyntaxReferences.Any(part => part.GetSyntax(cancellation) is TypeDeclarationSyntax)
            && !UsesOf(parameter, cancellation).Any(Mutation.IsTarget)
        );

    /// <summary>The numbers in a read-only collection that is written out, and that nothing can change.</summary>
    public List<double>? ElementsOf(IFieldSymbol field, CancellationToken cancellation) =>
        ElementType(field.Type)?.SpecialType is SpecialType.System_Double or SpecialType.System_Int32
            ? _elements.GetOrAdd(field, _ => Read(field, cancellation))
            : null;

    private static ITypeSymbol? ElementType(ITypeSymbol type) =>
        type switch
        {
            IArrayTypeSymbol { Rank: 1 } array => array.ElementType,
            INamedTypeSymbol { Name: "List" or "IReadOnlyList" or "ImmutableArray", TypeArguments: [var element] }
                when type.DeclaringSyntaxReferences.IsEmpty => element,
            _ => null,
        };

    private List<double>? Read(IFieldSymbol field, CancellationToken cancellation)
    {
        var numbers = ReadOnlyValues
            .ItemsOf(ReadOnlyValues.FirstValue(field, compilation, cancellation))
            ?.Select(item => Numeric.ValueOf(model(item.SyntaxTree).GetConstantValue(item, cancellation).Value))
            .ToList();
        return numbers is not null && numbers.TrueForAll(number => number is not null) && IsKept(field, cancellation)
            ? numbers.ConvertAll(number => number!.Value)
            : null;
    }

    private bool IsKept(IFieldSymbol field, CancellationToken cancellation) =>
        field.Type.Name is "IReadOnlyList" or "ImmutableArray"
            ? !Mutation.IsWritten(field, elements: false, cancellation)
            : field.DeclaredAccessibility == Accessibility.Private
                && UsesOf(field, cancellation)
                    .All(use =>
                        model(use.SyntaxTree).GetOperation(use, cancellation) is { } operation
                        && CollectionUses.OnlyReads(operation)
                    );

    // Uses are found by name, so another variable of the same name counts too.
    private IEnumerable<ExpressionSyntax> UsesOf(ISymbol member, CancellationToken cancellation)
    {
        var names = _names.GetOrAdd(member.ContainingType, type =>
            type.DeclaringSyntaxReferences.SelectMany(part => part.GetSyntax(cancellation).DescendantNodes())
                .OfType<IdentifierNameSyntax>()
                .ToLookup(name => name.Identifier.ValueText)
        );
        return names[member.Name].Select(Mutation.UseOf);
    }
}
