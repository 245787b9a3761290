using FormulaGen.Compiler.FrontEnd.Declarations;
using FormulaGen.Compiler.FrontEnd.Syntax;
using FormulaGen.Compiler.Model.Graphs;
using FormulaGen.Roslyn.Symbols;

namespace FormulaGen.Analyzers.Lookup;

/// <summary>
/// The names of all methods that may have a range or lead to a call that has one, and where the text uses them. It
/// binds nothing, so it may name too many.
/// </summary>
internal sealed class RangedNames(Compilation compilation)
{
    private readonly object _gate = new();
    private Found? _found;

    /// <summary>Whether a method of this name may pass its arguments on to something with a range.</summary>
    public bool IsHelper(string name, CancellationToken cancellation) => Search(cancellation).Helpers.Contains(name);

    /// <summary>The calls and method groups whose name matches, in the order of the text.</summary>
    public IEnumerable<ExpressionSyntax> Uses(SyntaxTree tree, CancellationToken cancellation) =>
        Search(cancellation).Uses[tree].OrderBy(use => use.SpanStart);

    private static bool IsHelper(SyntaxNode node, out string name)
    {
        (name, var modifiers) = node switch
        {
            MethodDeclarationSyntax method => (method.Identifier.ValueText, method.Modifiers),
            LocalFunctionStatementSyntax function => (function.Identifier.ValueText, function.Modifiers),
            ConstructorDeclarationSyntax constructor => (constructor.Identifier.ValueText, constructor.Modifiers),
            _ => ("", default),
        };
        return name.Length > 0 && !modifiers.Any(SyntaxKind.VirtualKeyword);
    }

    private Found Search(CancellationToken cancellation)
    {
        lock (_gate)
        {
            return _found ??= Close(Declared(cancellation), cancellation);
        }
    }

    private Found Close(HashSet<string> ranged, CancellationToken cancellation)
    {
        var index = new WordIndex(compilation.SyntaxTrees.Where(tree => !Sources.IsGenerated(tree)), cancellation);

        // A local function is no member of any type.
        ranged.UnionWith(
            index
                .Find("Valid")
                .Concat(index.Find("ValidAttribute"))
                .Select(name =>
                    (name.FirstAncestorOrSelf<AttributeListSyntax>()?.Parent as LocalFunctionStatementSyntax)
                        ?.Identifier
                        .ValueText
                )
                .OfType<string>()
        );
        var helpers = new HashSet<string>();
        var uses = new List<ExpressionSyntax>();
        var pending = new Stack<string>(ranged);
        while (pending.Count > 0)
        {
            cancellation.ThrowIfCancellationRequested();
            foreach (var name in index.Find(pending.Pop()))
            {
                var whole = name.Parent
                    is MemberAccessExpressionSyntax
                        or MemberBindingExpressionSyntax
                        or QualifiedNameSyntax
                    ? name.Parent
                    : name;
                uses.Add(
                    whole.Parent is InvocationExpressionSyntax or ObjectCreationExpressionSyntax
                        ? (ExpressionSyntax)whole.Parent
                        : (ExpressionSyntax)whole
                );
                foreach (var around in name.Ancestors())
                {
                    if (IsHelper(around, out var helper) && helpers.Add(helper) && !ranged.Contains(helper))
                    {
                        pending.Push(helper);
                    }
                }
            }
        }

        return new(helpers, uses.ToLookup(use => use.SyntaxTree));
    }

    private HashSet<string> Declared(CancellationToken cancellation)
    {
        var names = new HashSet<string>();
        foreach (
            var member in TextScan
                .Members(compilation, cancellation)
                .Where(member => member is IMethodSymbol or INamedTypeSymbol && !member.GetAttributes().IsEmpty)
        )
        {
            names.UnionWith(Attributes.Has(member, ClauseKind.Valid) ? [member.Name] : []);
            names.UnionWith(
                StoredFormulas
                    .On(member)
                    .Select(stored => stored.Definition)
                    .OfType<Definition>()
                    .SelectMany(formula => GeneratedMember.All.Select(generated => formula.Name + generated.Suffix))
            );
        }

        names.Remove("");
        return names;
    }

    private sealed record Found(HashSet<string> Helpers, ILookup<SyntaxTree, ExpressionSyntax> Uses);
}
