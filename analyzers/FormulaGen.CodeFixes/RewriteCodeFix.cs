using System.Collections.Immutable;
using System.Composition;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeActions;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace FormulaGen.CodeFixes;

/// <summary>Rewrites pasted text inside the string of an attribute, where it has one right reading.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp, Name = nameof(RewriteCodeFix))]
[Shared]
public sealed class RewriteCodeFix : CodeFixProvider
{
    public override ImmutableArray<string> FixableDiagnosticIds { get; } =
        ImmutableArray.Create("FG0001", "FG0002", "FG0003", "FG0004", "FG0005", "FG0012");

    public override FixAllProvider GetFixAllProvider() => WellKnownFixAllProviders.BatchFixer;

    public override async Task RegisterCodeFixesAsync(CodeFixContext context)
    {
        var root = await context.Document.GetSyntaxRootAsync(context.CancellationToken).ConfigureAwait(false);
        var source = await context.Document.GetTextAsync(context.CancellationToken).ConfigureAwait(false);
        foreach (var diagnostic in context.Diagnostics)
        {
            if (
                diagnostic.Properties.TryGetValue("Rewrite", out var text)
                && diagnostic.AdditionalLocations is [{ SourceSpan: var span } place]
                && place.SourceTree?.FilePath == diagnostic.Location.SourceTree?.FilePath
                && root?.FindToken(span.Start) is { Parent: LiteralExpressionSyntax } token
                && token.SpanStart < span.Start
                && span.End < token.Span.End
                && Escaped(text!, token, source.ToString(source.Lines.GetLineFromPosition(token.Span.End).Span))
                    is { } escaped
            )
            {
                context.RegisterCodeFix(
                    CodeAction.Create(
                        "Rewrite as the message shows",
                        _ => Task.FromResult(context.Document.WithText(source.Replace(span, escaped))),
                        nameof(RewriteCodeFix)
                    ),
                    diagnostic
                );
            }
        }
    }

    // A raw string drops the indentation of its last line from every other.
    private static string? Escaped(string text, SyntaxToken token, string lastLine) =>
        token.IsVerbatimStringLiteral() ? text.Replace("\"", "\"\"")
        : token.IsKind(SyntaxKind.StringLiteralToken)
            ? SymbolDisplay.FormatLiteral(text, quote: false).Replace("\"", "\\\"")
        : text.Contains('"') ? null
        : text.Replace("\n", "\n" + new string([.. lastLine.TakeWhile(char.IsWhiteSpace)]));
}
