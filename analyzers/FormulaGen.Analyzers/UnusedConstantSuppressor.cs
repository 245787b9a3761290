using FormulaGen.Analyzers.Lookup;
using FormulaGen.Compiler.FrontEnd.Syntax;
using FormulaGen.Roslyn.Reading;
using FormulaGen.Roslyn.Symbols;
using Microsoft.CodeAnalysis.Diagnostics;

namespace FormulaGen.Analyzers;

/// <summary>Keeps .NET's own analyzers from calling a const or a table unused when formula text uses it.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class UnusedConstantSuppressor : DiagnosticSuppressor
{
    private const string Reason = "A formula or a range uses it";

    public override ImmutableArray<SuppressionDescriptor> SupportedSuppressions { get; } =
        ImmutableArray.Create(
            new SuppressionDescriptor("FG9001", "CA1823", Reason),
            new SuppressionDescriptor("FG9002", "IDE0051", Reason)
        );

    public override void ReportSuppressions(SuppressionAnalysisContext context)
    {
        var cancellation = context.CancellationToken;
        foreach (var diagnostic in context.ReportedDiagnostics)
        {
            if (
                diagnostic.Location.SourceTree is { } tree
                && context
                    .GetSemanticModel(tree)
                    .GetDeclaredSymbol(
                        tree.GetRoot(cancellation).FindNode(diagnostic.Location.SourceSpan),
                        cancellation
                    )
                    is IFieldSymbol { IsStatic: true } constant
                && TextsIn(constant.ContainingType)
                    .Concat(TextsInFiles(constant.ContainingType, context))
                    .Any(text => Mentions(text, constant.Name))
            )
            {
                context.ReportSuppression(
                    Suppression.Create(
                        SupportedSuppressions.First(rule => rule.SuppressedDiagnosticId == diagnostic.Id),
                        diagnostic
                    )
                );
            }
        }
    }

    private static IEnumerable<string> TextsIn(INamedTypeSymbol type) =>
        type.GetMembers()
            .SelectMany(member =>
                member is INamedTypeSymbol nested
                    ? TextsIn(nested)
                    : member
                        .GetAttributes()
                        .Where(attribute => Attributes.KindOf(attribute) is not null)
                        .Select(attribute => Attributes.Text(attribute) ?? "")
            );

    private static IEnumerable<string> TextsInFiles(INamedTypeSymbol type, SuppressionAnalysisContext context) =>
        context
            .Options.AdditionalFiles.Where(FileReader.IsFormulaFile)
            .SelectMany(file => ProjectFormulas.Parse(file, context.CancellationToken).Declarations)
            .Where(declared => declared.Declaration.Type.Key == TypeReader.Key(type))
            .SelectMany(declared => declared.Declaration.Clauses)
            .Select(clause => clause.Text);

    private static bool Mentions(string text, string name) => new Lexer(text).Tokens().Any(token => token.Is(name));
}
