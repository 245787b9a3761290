namespace FormulaGen.Roslyn.Symbols;

/// <summary>Whether C# code may write to something. The generator and the analyzers both go by this.</summary>
public static class Mutation
{
    /// <summary>Whether an expression stands where it may be written to, at once or through a reference.</summary>
    public static bool IsTarget(SyntaxNode part)
    {
        while (IsPartOfTarget(part.Parent))
        {
            part = part.Parent!;
        }

        return part.Parent
                is RefExpressionSyntax
                    or MakeRefExpressionSyntax
                    or PostfixUnaryExpressionSyntax
                    or PrefixUnaryExpressionSyntax { OperatorToken.Text: "++" or "--" or "&" }
                    or ArgumentSyntax { RefKindKeyword.RawKind: not 0 }
            || (part.Parent as AssignmentExpressionSyntax)?.Left == part;
    }

    /// <summary>A name, with whatever qualifies it.</summary>
    public static ExpressionSyntax UseOf(IdentifierNameSyntax name) =>
        name.Parent is MemberAccessExpressionSyntax access && access.Name == name ? access : name;

    /// <summary>
    /// Whether anything but its initialiser may set a read-only member. Only a constructor, another initialiser or an
    /// init accessor can. Uses are found by name, so another variable of the same name counts too.
    /// </summary>
    /// <param name="member">The member.</param>
    /// <param name="elements">Whether to ask instead if a constructor may change the elements of its array.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static bool IsWritten(ISymbol member, bool elements, CancellationToken cancellation) =>
        member
            .ContainingType.DeclaringSyntaxReferences.Select(part => part.GetSyntax(cancellation))
            .OfType<TypeDeclarationSyntax>()
            .SelectMany(type => type.Members)
            .Where(part =>
                part is ConstructorDeclarationSyntax or BaseFieldDeclarationSyntax or BasePropertyDeclarationSyntax
                && (!member.IsStatic || part.Modifiers.Any(SyntaxKind.StaticKeyword))
            )
            .SelectMany(part => part.DescendantNodes().OfType<IdentifierNameSyntax>())
            .Where(name => name.Identifier.ValueText == member.Name)
            .Select(UseOf)
            .Any(use => elements ? use.FirstAncestorOrSelf<ConstructorDeclarationSyntax>() is not null : IsTarget(use));

    // Writing (a), a!, checked(a) or (a, b) writes a.
    private static bool IsPartOfTarget(SyntaxNode? wrapper) =>
        wrapper
            is ParenthesizedExpressionSyntax
                or CheckedExpressionSyntax
                or PostfixUnaryExpressionSyntax { OperatorToken.Text: "!" }
                or ArgumentSyntax { Parent: TupleExpressionSyntax }
                or TupleExpressionSyntax;
}
