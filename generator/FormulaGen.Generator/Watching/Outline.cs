using System.Runtime.CompilerServices;
using Microsoft.CodeAnalysis.Text;

namespace FormulaGen.Generator.Watching;

/// <summary>What one C# file offers to the others, from its syntax alone. It is read once for each version.</summary>
internal sealed class Outline
{
    private static readonly ConditionalWeakTable<SyntaxTree, Outline> _read = new();

    // C# calls extension methods of these names with no mention of them.
    private static readonly string[] _implicit =
    [
        "GetEnumerator",
        "Deconstruct",
        "Add",
        "Select",
        "Where",
        "GetAwaiter",
    ];

    private Outline(SyntaxTree tree, CancellationToken cancellation)
    {
        var root = tree.GetCompilationUnitRoot(cancellation);
        ReachesAll = root.AttributeLists.Count > 0 || root.Usings.Any(directive => directive.GlobalKeyword != default);
        foreach (
            var node in root.DescendantNodes(node =>
                node is CompilationUnitSyntax or BaseNamespaceDeclarationSyntax or TypeDeclarationSyntax
            )
        )
        {
            switch (node)
            {
                case BaseTypeDeclarationSyntax or DelegateDeclarationSyntax:
                    var name = (
                        (node as BaseTypeDeclarationSyntax)?.Identifier ?? ((DelegateDeclarationSyntax)node).Identifier
                    ).ValueText;
                    Names.AddRange([name, name.Replace("Attribute", "")]);

                    // An extension block has no name, and may hold operators.
                    ReachesAll |= name.Length == 0;
                    break;
                case MethodDeclarationSyntax { ParameterList.Parameters: [var first, ..] } method
                    when first.Modifiers.Any(SyntaxKind.ThisKeyword):
                    Names.Add(method.Identifier.ValueText);
                    ReachesAll |= _implicit.Contains(method.Identifier.ValueText);
                    break;
                case UsingDirectiveSyntax { Alias: { } alias, Name: { } target } directive
                    when Marks.IsName(target.GetLastToken().ValueText):
                    (directive.GlobalKeyword == default ? Aliases : GlobalAliases).Add(alias.Name.Identifier.ValueText);
                    break;
            }
        }

        Marked = Marks.Find(tree, [.. Marks.Names, .. Aliases], cancellation);
    }

    /// <summary>Its types and extension methods. Another file must name one to use anything in it.</summary>
    public List<string> Names { get; } = [];

    /// <summary>Whether it can change the meaning of a file that names nothing in it, as a global using does.</summary>
    public bool ReachesAll { get; }

    /// <summary>Its own other names for FormulaGen's attributes.</summary>
    public List<string> Aliases { get; } = [];

    public List<string> GlobalAliases { get; } = [];

    /// <summary>Where each declaration lies that seems to have one of those attributes.</summary>
    public List<TextSpan> Marked { get; }

    public static Outline Of(SyntaxTree tree, CancellationToken cancellation) =>
        _read.GetValue(tree, key => new(key, cancellation));
}
