using System.Collections.Immutable;
using System.Composition;
using FormulaGen.Analyzers.Reporting;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeActions;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;
using static Microsoft.CodeAnalysis.CSharp.SyntaxFactory;

namespace FormulaGen.CodeFixes;

/// <summary>Offers the fixes that the analyzer found would clear a range warning.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp, Name = nameof(RangeCodeFixes))]
[Shared]
public sealed class RangeCodeFixes : CodeFixProvider
{
    private const int MostAlternatives = 8;

    public override ImmutableArray<string> FixableDiagnosticIds { get; } =
        ImmutableArray.Create("FG1001", "FG1002", "FG1003", "FG1004");

    // Each fix changes what a program computes, so none may be applied in bulk, as dotnet format would.
    public override FixAllProvider? GetFixAllProvider() => null;

    public override async Task RegisterCodeFixesAsync(CodeFixContext context)
    {
        var root = await context.Document.GetSyntaxRootAsync(context.CancellationToken).ConfigureAwait(false);
        var model = await context.Document.GetSemanticModelAsync(context.CancellationToken).ConfigureAwait(false);
        if (
            model is null
            || root?.FindNode(context.Span, getInnermostNodeForTie: true) is not InvocationExpressionSyntax call
        )
        {
            return;
        }

        foreach (var diagnostic in context.Diagnostics)
        {
            if (
                Read(diagnostic, FixData.Swap) is [var first, var second]
                && Swapped(call, first, second, model, context.CancellationToken) is { } swapped
            )
            {
                Offer($"Swap the arguments for {first} and {second}", FixData.Swap, call, swapped);
            }

            foreach (var name in Read(diagnostic, FixData.Alternatives).Take(MostAlternatives))
            {
                Offer($"Call {name}, which is valid here", name, call, Renamed(call, name));
            }

            foreach (var name in Read(diagnostic, FixData.Checked))
            {
                Offer($"Call {name}, which throws outside the range", FixData.Checked, call, Renamed(call, name));
            }

            if (
                Read(diagnostic, FixData.Carry) is [var range]
                && call.Ancestors()
                    .FirstOrDefault(node => node is MemberDeclarationSyntax or LocalFunctionStatementSyntax)
                    is (MethodDeclarationSyntax or LocalFunctionStatementSyntax)
                        and var method
            )
            {
                Offer(
                    $"Add [Valid(\"{range}\")] to the calling method",
                    FixData.Carry,
                    method,
                    WithRange(method, range, model)
                );
            }

            void Offer(string title, string key, SyntaxNode old, SyntaxNode replacement) =>
                context.RegisterCodeFix(
                    CodeAction.Create(
                        title,
                        _ => Task.FromResult(context.Document.WithSyntaxRoot(root.ReplaceNode(old, replacement))),
                        key
                    ),
                    diagnostic
                );
        }
    }

    private static string[] Read(Diagnostic diagnostic, string key) =>
        diagnostic.Properties.TryGetValue(key, out var value) && value is not null
            ? value.Split(FixData.Separator)
            : [];

    // The names of named arguments stay where they are.
    private static InvocationExpressionSyntax? Swapped(
        InvocationExpressionSyntax call,
        string first,
        string second,
        SemanticModel model,
        CancellationToken cancellation
    ) =>
        (model.GetOperation(call, cancellation) as IInvocationOperation)
            ?.Arguments.Where(argument => argument.Parameter?.Name == first || argument.Parameter?.Name == second)
            .Select(argument => argument.Syntax.FirstAncestorOrSelf<ArgumentSyntax>())
            .Where(argument => argument?.Parent == call.ArgumentList)
            .ToList()
            is [{ Expression: var a }, { Expression: var b }]
            ? call.ReplaceNodes([a, b], (old, _) => (old == a ? b : a).WithTriviaFrom(old))
            : null;

    private static InvocationExpressionSyntax Renamed(InvocationExpressionSyntax call, string name)
    {
        var old = call.Expression.GetLastToken();
        return call.ReplaceToken(old, Identifier(name).WithTriviaFrom(old));
    }

    // On a line of its own, below the doc comment and above any other attributes.
    private static SyntaxNode WithRange(SyntaxNode method, string range, SemanticModel model)
    {
        var imported = model
            .LookupNamespacesAndTypes(method.SpanStart, name: "ValidAttribute")
            .Any(type => type.ContainingNamespace.Name == "FormulaGen");
        var attribute = Attribute(ParseName(imported ? "Valid" : "FormulaGen.Valid"))
            .AddArgumentListArguments(
                AttributeArgument(LiteralExpression(SyntaxKind.StringLiteralExpression, Literal(range)))
            );
        var leading = method.GetLeadingTrivia();
        var lineBreak = method
            .SyntaxTree.GetRoot()
            .DescendantTrivia()
            .Where(trivia => trivia.IsKind(SyntaxKind.EndOfLineTrivia))
            .DefaultIfEmpty(LineFeed)
            .First();
        var list = AttributeList(SingletonSeparatedList(attribute))
            .WithLeadingTrivia(leading)
            .WithTrailingTrivia(lineBreak);
        var rest = method.WithLeadingTrivia(
            leading.Reverse().Take(1).Where(trivia => trivia.IsKind(SyntaxKind.WhitespaceTrivia))
        );
        return rest is MethodDeclarationSyntax member
            ? member.WithAttributeLists(member.AttributeLists.Insert(0, list))
            : ((LocalFunctionStatementSyntax)rest).WithAttributeLists(
                ((LocalFunctionStatementSyntax)rest).AttributeLists.Insert(0, list)
            );
    }
}
