using FormulaGen.Roslyn.Symbols;
using Microsoft.CodeAnalysis.Diagnostics;

namespace FormulaGen.Analyzers;

/// <summary>
/// Keeps a cref that named one method from becoming ambiguous when that method gains its span overload.
/// </summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class AmbiguousCrefSuppressor : DiagnosticSuppressor
{
    public override ImmutableArray<SuppressionDescriptor> SupportedSuppressions { get; } =
        ImmutableArray.Create(
            new SuppressionDescriptor("FG9003", "CS0419", "The other overload is the formula's span member")
        );

    public override void ReportSuppressions(SuppressionAnalysisContext context)
    {
        foreach (
            var diagnostic in context.ReportedDiagnostics.Where(diagnostic =>
                NamesOneFormula(diagnostic.Location, context)
            )
        )
        {
            context.ReportSuppression(Suppression.Create(SupportedSuppressions[0], diagnostic));
        }
    }

    private static bool NamesOneFormula(Location location, SuppressionAnalysisContext context)
    {
        var node = location
            .SourceTree?.GetRoot(context.CancellationToken)
            .FindNode(location.SourceSpan, findInsideTrivia: true);
        if (node?.FirstAncestorOrSelf<XmlCrefAttributeSyntax>() is not { Cref: var cref })
        {
            return false;
        }

        var overloads = context
            .GetSemanticModel(cref.SyntaxTree)
            .GetSymbolInfo(cref, context.CancellationToken)
            .CandidateSymbols;
        return overloads.Length == 2
            && overloads.OfType<IMethodSymbol>().Any(method => StoredFormulas.Of(method) is not null);
    }
}
