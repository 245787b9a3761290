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
                || property.AccessorList?.Accessors.All(accessor => accessor is { Body: null, ExpressionBody: null })
                    == true
            )
        );

    /// <summary>Its value, if a constant initialises it and nothing else writes it. A bool is 1 or 0.</summary>
    public static double? Of(
        ISymbol member,
        Func<SyntaxTree, SemanticModel> model,
        Compilation compilation,
        CancellationToken cancellation
    )
    {
        var value = Initializer(member, compilation, cancellation);
        var number = value is null ? null : NumberOf(value, model(value.SyntaxTree), cancellation);
        return
            ((member as IFieldSymbol)?.Type ?? (member as IPropertySymbol)?.Type)?.SpecialType
            == SpecialType.System_Single
            ? (float?)number
            : number;
    }

    /// <summary>For a short read-only array of numbers: what it starts with. Its length can never change.</summary>
    public static IReadOnlyList<double?>? Elements(
        ISymbol member,
        Func<SyntaxTree, SemanticModel> model,
        Compilation compilation,
        CancellationToken cancellation
    )
    {
        var value =
            member is IFieldSymbol { Type: IArrayTypeSymbol { Rank: 1 } array } && Numeric.IsNumber(array.ElementType)
                ? Initializer(member, compilation, cancellation)
                : null;
        var items = ItemsOf(value);
        if (items is null || items.Count > LongestUnrolled)
        {
            return null;
        }

        var semantics = model(value!.SyntaxTree);
        var isRewritten = IsWritten(member, elements: true, cancellation);
        return [.. items.Select(item => isRewritten ? null : NumberOf(item, semantics, cancellation))];
    }

    /// <summary>The initialiser of a static array that no constructor goes on to change.</summary>
    public static ExpressionSyntax? Settled(IFieldSymbol array, Compilation compilation) =>
        array.IsStatic && !IsWritten(array, elements: true, default) ? Initializer(array, compilation, default) : null;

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
        FirstValue(member, compilation, cancellation) is { } value && !IsWritten(member, elements: false, cancellation)
            ? value
            : null;

    /// <summary>A name, with whatever qualifies it.</summary>
    public static ExpressionSyntax UseOf(IdentifierNameSyntax name) =>
        name.Parent is MemberAccessExpressionSyntax access && access.Name == name ? access : name;

    /// <summary>Whether a constructor, an initialiser or an init accessor writes anything of its name.</summary>
    public static bool IsWritten(ISymbol member, bool elements, CancellationToken cancellation) =>
        member
            .ContainingType.DeclaringSyntaxReferences.Select(part => part.GetSyntax(cancellation))
            .OfType<TypeDeclarationSyntax>()
            .SelectMany(type => type.Members)
            .Where(part =>
                part is ConstructorDeclarationSyntax or FieldDeclarationSyntax or BasePropertyDeclarationSyntax
                && (!member.IsStatic || part.Modifiers.Any(SyntaxKind.StaticKeyword))
            )
            .SelectMany(part => part.DescendantNodes().OfType<IdentifierNameSyntax>())
            .Where(name => name.Identifier.ValueText == member.Name)
            .Select(UseOf)
            .Any(use =>
                elements
                    ? use.FirstAncestorOrSelf<ConstructorDeclarationSyntax>() is not null
                    : use.Parent
                        is PostfixUnaryExpressionSyntax
                            or PrefixUnaryExpressionSyntax { OperatorToken.Text: "++" or "--" }
                            or RefExpressionSyntax
                            or ArgumentSyntax { RefKindKeyword.RawKind: not 0 }
                            or ArgumentSyntax { Parent: TupleExpressionSyntax }
                        || (use.Parent as AssignmentExpressionSyntax)?.Left == use
            );
}
