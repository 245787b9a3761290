namespace FormulaGen.Roslyn.Symbols;

/// <summary>What a build can know of a field or a property.</summary>
public static class ReadOnlyValues
{
    // Past this, a loop over an array is left to run time.
    private const int LongestUnrolled = 32;

    /// <summary>Whether reading it runs none of the user's code.</summary>
    public static bool IsStorage(ISymbol member) =>
        member is IFieldSymbol or IParameterSymbol
        || (
            IsFinal(member)
            && member
                .ContainingType.GetMembers()
                .Any(other => SymbolEqualityComparer.Default.Equals((other as IFieldSymbol)?.AssociatedSymbol, member))
            && member.DeclaringSyntaxReferences.All(part =>
                part.GetSyntax() is not PropertyDeclarationSyntax property
                || (
                    !property.Modifiers.Any(SyntaxKind.PartialKeyword)
                    && property.AccessorList?.Accessors.All(accessor =>
                        accessor is { Body: null, ExpressionBody: null }
                    ) == true
                )
            )
        );

    /// <summary>
    /// The constant that initialises it, if nothing else in its type writes it. A bool is 1 or 0. That is certain only
    /// for a static member, since a deserialiser can set an instance member.
    /// </summary>
    public static double? Of(ISymbol member, Sources sources)
    {
        var value = Initializer(member, sources.Compilation, sources.Cancellation);
        var number = value is null ? null : NumberOf(value, sources.Model(value.SyntaxTree), sources.Cancellation);
        return
            ((member as IFieldSymbol)?.Type ?? (member as IPropertySymbol)?.Type)?.SpecialType
            == SpecialType.System_Single
            ? (float?)number
            : number;
    }

    /// <summary>For a short read-only array of numbers: what it starts with.</summary>
    public static IReadOnlyList<double?>? Elements(ISymbol member, Sources sources)
    {
        var cancellation = sources.Cancellation;
        var value =
            member is IFieldSymbol { Type: IArrayTypeSymbol { Rank: 1 } array } && Numeric.IsNumber(array.ElementType)
                ? Initializer(member, sources.Compilation, cancellation)
                : null;
        var items = ItemsOf(value);
        if (items is null || items.Count > LongestUnrolled)
        {
            return null;
        }

        var semantics = sources.Model(value!.SyntaxTree);
        var isRewritten = Mutation.IsWritten(member, elements: true, cancellation);
        return [.. items.Select(item => isRewritten ? null : NumberOf(item, semantics, cancellation))];
    }

    /// <summary>The initialiser of a static array that no constructor goes on to change.</summary>
    public static ExpressionSyntax? Settled(IFieldSymbol array, Compilation compilation) =>
        array.IsStatic && !Mutation.IsWritten(array, elements: true, default)
            ? Initializer(array, compilation, default)
            : null;

    /// <summary>The elements of an array that is written out.</summary>
    public static IReadOnlyList<ExpressionSyntax>? ItemsOf(ExpressionSyntax? value) =>
        value switch
        {
            InitializerExpressionSyntax list => list.Expressions,
            ArrayCreationExpressionSyntax { Initializer: { } list } => list.Expressions,
            ImplicitArrayCreationExpressionSyntax creation => creation.Initializer.Expressions,
            CollectionExpressionSyntax list when list.Elements.All(item => item is ExpressionElementSyntax) =>
            [
                .. list.Elements.Select(item => ((ExpressionElementSyntax)item).Expression),
            ],
            _ => null,
        };

    /// <summary>Whether no derived type can replace it.</summary>
    public static bool IsFinal(ISymbol member) =>
        !(member.IsVirtual || member.IsAbstract || member.IsOverride)
        || member.IsSealed
        || member.ContainingType.IsSealed;

    private static double? NumberOf(ExpressionSyntax value, SemanticModel model, CancellationToken cancellation) =>
        model.GetConstantValue(value, cancellation).Value switch
        {
            bool truth => truth ? 1 : 0,
            var constant => Numeric.ValueOf(constant),
        };

    /// <summary>What this project starts a read-only member with. A struct's default has run no initialiser.</summary>
    public static ExpressionSyntax? FirstValue(ISymbol member, Compilation compilation, CancellationToken cancellation)
    {
        var runs = member.IsStatic || member.ContainingType.IsReferenceType;
        var value = (member, member.DeclaringSyntaxReferences.FirstOrDefault()?.GetSyntax(cancellation)) switch
        {
            (IFieldSymbol { IsReadOnly: true }, VariableDeclaratorSyntax field) when runs => field.Initializer?.Value,
            (IPropertySymbol { SetMethod: null }, PropertyDeclarationSyntax property) when IsFinal(member) => property
                .ExpressionBody
                ?.Expression
                ?? (runs && IsStorage(member) ? property.Initializer?.Value : null),
            _ => null,
        };
        return value is not null && compilation.ContainsSyntaxTree(value.SyntaxTree) ? value : null;
    }

    private static ExpressionSyntax? Initializer(
        ISymbol member,
        Compilation compilation,
        CancellationToken cancellation
    ) =>
        FirstValue(member, compilation, cancellation) is { } value
        && !Mutation.IsWritten(member, elements: false, cancellation)
            ? value
            : null;
}
