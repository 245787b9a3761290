namespace FormulaGen.Analyzers.Lookup;

/// <summary>Finds identifiers in source text, which is far quicker than walking its tree or binding it.</summary>
internal static class TextScan
{
    /// <summary>Whether the word between two positions of a text is wanted.</summary>
    public delegate bool Filter(string text, int start, int end);

    public static Filter Among(ICollection<string> names)
    {
        var lengths = new long[128];
        foreach (var name in names.Where(name => name.Length > 0))
        {
            lengths[name[0] & 127] |= 1L << name.Length;
        }

        return (text, start, end) =>
            ((lengths[text[start] & 127] >> (end - start)) & 1) != 0
            && names.Contains(text.Substring(start, end - start));
    }

    /// <summary>
    /// The identifiers that pass, in the order of the text. Those in comments and strings are left out.
    /// </summary>
    public static List<SyntaxToken> Find(SyntaxTree tree, Filter wanted, CancellationToken cancellation)
    {
        var text = tree.GetText(cancellation).ToString();
        var found = new List<SyntaxToken>();
        for (var end = 0; end < text.Length; end++)
        {
            var start = end;
            while (
                end < text.Length
                && text[end] is var c
                && (
                    (uint)((c | 32) - 'a') < 26
                    || c is '_' or (>= '0' and <= '9')
                    || (c > 127 && SyntaxFacts.IsIdentifierPartCharacter(c))
                )
            )
            {
                end++;
            }

            if (
                end > start
                && wanted(text, start, end)
                && tree.GetRoot(cancellation).FindToken(start) is var token
                && token.IsKind(SyntaxKind.IdentifierToken)
                && token.Span.Contains(start)
            )
            {
                found.Add(token);
            }
        }

        return found;
    }

    /// <summary>
    /// The node around a place that has an operation of its own at its root: a body or an initialiser.
    /// </summary>
    public static SyntaxNode? BodyAround(SyntaxNode? node) =>
        node
            ?.AncestorsAndSelf()
            .FirstOrDefault(outer =>
                outer switch
                {
                    BaseMethodDeclarationSyntax or AccessorDeclarationSyntax => true,
                    ArrowExpressionClauseSyntax => outer.Parent is BasePropertyDeclarationSyntax,
                    EqualsValueClauseSyntax => outer.Parent
                        is PropertyDeclarationSyntax
                            or VariableDeclaratorSyntax { Parent.Parent: FieldDeclarationSyntax },
                    CompilationUnitSyntax => node.FirstAncestorOrSelf<GlobalStatementSyntax>() is not null,
                    TypeDeclarationSyntax => node.FirstAncestorOrSelf<BaseListSyntax>() is not null,
                    _ => false,
                }
            );

    /// <summary>Every type and member of a compilation, and of the libraries in it that use FormulaGen.</summary>
    public static IEnumerable<ISymbol> Members(Compilation compilation, CancellationToken cancellation)
    {
        var users = compilation.SourceModule.ReferencedAssemblySymbols.Where(assembly =>
            assembly.Modules.Any(module => module.ReferencedAssemblies.Any(used => used.Name == "FormulaGen"))
        );
        var pending = new Stack<INamespaceOrTypeSymbol>(
            users.Append(compilation.Assembly).Select(assembly => assembly.GlobalNamespace)
        );
        while (pending.Count > 0)
        {
            cancellation.ThrowIfCancellationRequested();
            foreach (var member in pending.Pop().GetMembers())
            {
                if (member is INamespaceOrTypeSymbol container)
                {
                    pending.Push(container);
                }

                yield return member;
            }
        }
    }
}
