using FormulaGen.Compiler.FrontEnd.Declarations;
using FormulaGen.Compiler.FrontEnd.Syntax;
using FormulaGen.Roslyn.Reading;
using FormulaGen.Roslyn.Symbols;
using Microsoft.CodeAnalysis.Text;

namespace FormulaGen.Generator.Watching;

/// <summary>Finds the methods that have [Formula] or [Valid].</summary>
internal static class Marks
{
    public static IReadOnlyList<string> Names { get; } = ["Formula", "Valid"];

    public static bool IsName(string name) => Names.Contains(name.Replace("Attribute", ""));

    /// <summary>The declarations with an attribute whose name starts with one of these. Nothing is bound.</summary>
    public static List<TextSpan> Find(SyntaxTree tree, IEnumerable<string> names, CancellationToken cancellation)
    {
        var text = tree.GetText(cancellation).ToString();
        var found = new List<TextSpan>();
        foreach (var name in names.Select(name => name.Replace("Attribute", "")).Where(name => name.Length > 0))
        {
            for (
                var at = text.IndexOf(name, StringComparison.Ordinal);
                at >= 0;
                at = text.IndexOf(name, at + 1, StringComparison.Ordinal)
            )
            {
                var token = tree.GetRoot(cancellation).FindToken(at);
                if (
                    token.Parent?.FirstAncestorOrSelf<AttributeSyntax>() is { Parent.Parent: { } declaration } attribute
                    && attribute.Name.GetLastToken() == token
                )
                {
                    found.Add(declaration.Span);
                }
            }
        }

        return found;
    }

    public static List<TextSpan> In(SyntaxTree tree, List<string> globalAliases, CancellationToken cancellation) =>
        globalAliases.Count == 0
            ? Outline.Of(tree, cancellation).Marked
            : [.. Outline.Of(tree, cancellation).Marked, .. Find(tree, globalAliases, cancellation)];

    public static List<string> GlobalAliases(Compilation compilation, CancellationToken cancellation) =>
        [.. compilation.SyntaxTrees.SelectMany(tree => Outline.Of(tree, cancellation).GlobalAliases)];

    public static List<Declared> Read(Compilation compilation, CancellationToken cancellation)
    {
        var aliases = GlobalAliases(compilation, cancellation);
        var methods = new List<Declared>();
        foreach (
            var (tree, spans) in compilation
                .SyntaxTrees.Select(tree => (tree, Spans: In(tree, aliases, cancellation)))
                .Where(entry => entry.Spans.Count > 0)
        )
        {
            var model = compilation.GetSemanticModel(tree);
            foreach (
                var syntax in spans
                    .Distinct()
                    .Select(span => tree.GetRoot(cancellation).FindNode(span, getInnermostNodeForTie: true))
            )
            {
                var symbol =
                    syntax is AnonymousFunctionExpressionSyntax
                        ? model.GetSymbolInfo(syntax, cancellation).Symbol
                        : model.GetDeclaredSymbol(syntax, cancellation);
                if (
                    symbol is IMethodSymbol method
                    && method
                        .GetAttributes()
                        .Any(attribute =>
                            Attributes.KindOf(attribute)
                                == (Attributes.IsFormula(method) ? ClauseKind.Body : ClauseKind.Valid)
                            && IsOn(attribute, syntax)
                        )
                )
                {
                    methods.Add(MethodReader.Read(method, syntax, compilation, cancellation));
                }
            }
        }

        return methods;

        // The two parts of a partial method share their attributes. The part with [Formula] is the one to read.
        static bool IsOn(AttributeData attribute, SyntaxNode syntax) =>
            attribute.ApplicationSyntaxReference is { } place
            && place.SyntaxTree == syntax.SyntaxTree
            && syntax.Span.Contains(place.Span);
    }
}
