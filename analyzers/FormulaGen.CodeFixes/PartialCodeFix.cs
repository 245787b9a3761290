using System.Collections.Immutable;
using System.Composition;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeActions;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using static Microsoft.CodeAnalysis.CSharp.SyntaxFactory;

namespace FormulaGen.CodeFixes;

/// <summary>Makes a formula's type partial, and every type around it.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp, Name = nameof(PartialCodeFix))]
[Shared]
public sealed class PartialCodeFix : CodeFixProvider
{
    public override ImmutableArray<string> FixableDiagnosticIds { get; } = ImmutableArray.Create("FG0020");

    public override FixAllProvider GetFixAllProvider() =>
        FixAllProvider.Create(
            async (context, document, diagnostics) =>
                await document.GetSyntaxRootAsync(context.CancellationToken).ConfigureAwait(false) is { } root
                    ? document.WithSyntaxRoot(
                        root.ReplaceNodes(
                            diagnostics.SelectMany(diagnostic => Lacking(root, diagnostic)).Distinct(),
                            (_, type) => AsPartial(type)
                        )
                    )
                    : null
        );

    public override async Task RegisterCodeFixesAsync(CodeFixContext context)
    {
        var root = await context.Document.GetSyntaxRootAsync(context.CancellationToken).ConfigureAwait(false);
        foreach (var diagnostic in context.Diagnostics)
        {
            if (root is not null && Lacking(root, diagnostic) is { Count: > 0 } types)
            {
                context.RegisterCodeFix(
                    CodeAction.Create(
                        "Add 'partial'",
                        _ =>
                            Task.FromResult(
                                context.Document.WithSyntaxRoot(root.ReplaceNodes(types, (_, type) => AsPartial(type)))
                            ),
                        nameof(PartialCodeFix)
                    ),
                    diagnostic
                );
            }
        }
    }

    private static List<TypeDeclarationSyntax> Lacking(SyntaxNode root, Diagnostic diagnostic) =>
        [
            .. root.FindNode(diagnostic.Location.SourceSpan)
                .AncestorsAndSelf()
                .OfType<TypeDeclarationSyntax>()
                .Where(type => !type.Modifiers.Any(SyntaxKind.PartialKeyword)),
        ];

    // The word partial must be the last modifier, and it takes over the comments and white space before the keyword.
    private static TypeDeclarationSyntax AsPartial(TypeDeclarationSyntax type) =>
        type.WithKeyword(type.Keyword.WithLeadingTrivia())
            .AddModifiers(Token(type.Keyword.LeadingTrivia, SyntaxKind.PartialKeyword, TriviaList(Space)));
}
