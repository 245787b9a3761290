using System.Collections.Immutable;
using System.Composition;
using FormulaGen.Analyzers.Reporting;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeActions;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace FormulaGen.CodeFixes;

/// <summary>Converts the values that a call or an assignment hands over in another scale.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp, Name = nameof(UnitCodeFix))]
[Shared]
public sealed class UnitCodeFix : CodeFixProvider
{
    private const int NumbersEach = 4;

    public override ImmutableArray<string> FixableDiagnosticIds { get; } = ImmutableArray.Create("FG3001", "FG3002");

    // It changes what a program computes, so it is never applied in bulk.
    public override FixAllProvider? GetFixAllProvider() => null;

    public override async Task RegisterCodeFixesAsync(CodeFixContext context)
    {
        var root = await context.Document.GetSyntaxRootAsync(context.CancellationToken).ConfigureAwait(false);
        var model = await context.Document.GetSemanticModelAsync(context.CancellationToken).ConfigureAwait(false);
        foreach (var diagnostic in context.Diagnostics)
        {
            var values = diagnostic
                .AdditionalLocations.Select(place => root?.FindNode(place.SourceSpan, getInnermostNodeForTie: true))
                .OfType<ExpressionSyntax>()
                .ToList();
            if (
                !diagnostic.Properties.TryGetValue(FixData.Convert, out var text)
                || text!.Split(FixData.Separator) is not { } numbers
                || numbers.Length != NumbersEach * values.Count
            )
            {
                continue;
            }

            var mended = root!.ReplaceNodes(values, (value, _) =>
                SyntaxFactory
                    .ParseExpression(
                        Converted(
                            value,
                            [.. numbers.Skip(NumbersEach * values.IndexOf(value))],
                            model.GetTypeInfo(value, context.CancellationToken).Type?.SpecialType
                                == SpecialType.System_Double
                        )
                    )
                    .WithTriviaFrom(value)
            );
            context.RegisterCodeFix(
                CodeAction.Create(
                    $"Convert to {diagnostic.Properties[FixData.Unit]}",
                    _ => Task.FromResult(context.Document.WithSyntaxRoot(mended)),
                    nameof(UnitCodeFix)
                ),
                diagnostic
            );
        }
    }

    private static string Converted(ExpressionSyntax value, string[] numbers, bool isDouble)
    {
        var isTight =
            value
                is not (
                    BinaryExpressionSyntax
                    or ConditionalExpressionSyntax
                    or AssignmentExpressionSyntax
                    or SwitchExpressionSyntax
                )
            || value.Kind() is SyntaxKind.MultiplyExpression or SyntaxKind.DivideExpression;
        var scaling = Step(" * ", numbers[1], "1") + Step(" / ", numbers[2], "1");
        var shifted = (isTight ? value.ToString() : $"({value})") + Shift(numbers[0]);
        return (numbers[0] == "0" || scaling.Length == 0 ? shifted : $"({shifted})") + scaling + Shift(numbers[3]);

        string Shift(string by) => Step(by[0] == '-' ? " - " : " + ", by.TrimStart('-'), "0");

        // Beside an integer, a whole number would make integer arithmetic of it.
        string Step(string sign, string by, string neutral) =>
            by == neutral ? "" : sign + by + (!isDouble && by.All(char.IsDigit) ? ".0" : "");
    }
}
