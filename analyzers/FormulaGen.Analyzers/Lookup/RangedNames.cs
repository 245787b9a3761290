using FormulaGen.Compiler.FrontEnd.Declarations;
using FormulaGen.Compiler.FrontEnd.Syntax;
using FormulaGen.Compiler.Model.Graphs;
using FormulaGen.Roslyn.Symbols;

namespace FormulaGen.Analyzers.Lookup;

/// <summary>The names of all methods that may have a range, and a scan of source text for calls of them.</summary>
internal sealed class RangedNames(Compilation compilation)
{
    private HashSet<string>? _names;

    /// <summary>The invocations whose name matches, in the order of the text.</summary>
    public IEnumerable<InvocationExpressionSyntax> Invocations(SyntaxTree tree, CancellationToken cancellation)
    {
        var text = tree.GetText(cancellation).ToString();
        var names = LazyInitializer.EnsureInitialized(ref _names, () => Collect(cancellation))!;

        // A local function is no member of any type.
        var local = Find(tree, text, ["Valid", "ValidAttribute"], cancellation)
            .Select(name =>
                (name.FirstAncestorOrSelf<AttributeListSyntax>()?.Parent as LocalFunctionStatementSyntax)
                    ?.Identifier
                    .ValueText
            )
            .OfType<string>()
            .ToList();
        return Find(tree, text, local.Count == 0 ? names : [.. names, .. local], cancellation)
            .Select(name =>
                name.Parent is MemberAccessExpressionSyntax or MemberBindingExpressionSyntax
                    ? name.Parent.Parent
                    : name.Parent
            )
            .OfType<InvocationExpressionSyntax>();
    }

    private static List<SimpleNameSyntax> Find(
        SyntaxTree tree,
        string text,
        HashSet<string> names,
        CancellationToken cancellation
    )
    {
        var found = new List<SimpleNameSyntax>();
        var initials = new bool[128];
        var lengths = 0L;
        foreach (var name in names)
        {
            initials[name[0] & 127] = true;
            lengths |= 1L << name.Length;
        }

        for (var end = 0; end < text.Length && names.Count > 0; end++)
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
                && initials[text[start] & 127]
                && (lengths >> (end - start) & 1) != 0
                && names.Contains(text.Substring(start, end - start))
                && tree.GetRoot(cancellation).FindToken(start) is { Parent: SimpleNameSyntax syntax } token
                && token.Span.Contains(start)
            )
            {
                found.Add(syntax);
            }
        }

        return found;
    }

    private HashSet<string> Collect(CancellationToken cancellation)
    {
        var users = compilation.SourceModule.ReferencedAssemblySymbols.Where(assembly =>
            assembly.Modules.Any(module => module.ReferencedAssemblies.Any(used => used.Name == "FormulaGen"))
        );
        var pending = new Stack<INamespaceOrTypeSymbol>(
            users.Append(compilation.Assembly).Select(assembly => assembly.GlobalNamespace)
        );
        var names = new HashSet<string>();
        while (pending.Count > 0)
        {
            cancellation.ThrowIfCancellationRequested();
            foreach (var member in pending.Pop().GetMembers())
            {
                if (member is INamespaceOrTypeSymbol container)
                {
                    pending.Push(container);
                }

                if (member is IMethodSymbol or INamedTypeSymbol && !member.GetAttributes().IsEmpty)
                {
                    names.UnionWith(Attributes.Has(member, ClauseKind.Valid) ? [member.Name] : []);
                    names.UnionWith(
                        StoredFormulas
                            .On(member)
                            .Select(stored => stored.Definition)
                            .OfType<Definition>()
                            .SelectMany(formula =>
                                GeneratedMember.All.Select(generated => formula.Name + generated.Suffix)
                            )
                    );
                }
            }
        }

        names.Remove("");
        return names;
    }
}
