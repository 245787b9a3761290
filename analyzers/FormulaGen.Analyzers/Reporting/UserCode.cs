using Microsoft.CodeAnalysis.Diagnostics;

namespace FormulaGen.Analyzers.Reporting;

/// <summary>Of generated code, only what a Razor page holds is the user's own. It is checked, and no other.</summary>
internal static class UserCode
{
    private static readonly string[] _pages = ["razor.g.cs", "cshtml.g.cs", "razor.ide.g.cs", "cshtml.ide.g.cs"];

    public static bool IsForeign(SemanticModelAnalysisContext context) =>
        context.IsGeneratedCode && !IsPage(context.SemanticModel.SyntaxTree.FilePath);

    /// <summary>In a page's code, a finding counts only if a #line directive leads back to the page.</summary>
    public static void Report(SemanticModelAnalysisContext context, Diagnostic diagnostic)
    {
        var place = diagnostic.Location;
        var isMarked = false;
        for (
            var symbol = context.SemanticModel.GetEnclosingSymbol(place.SourceSpan.Start, context.CancellationToken);
            symbol is not null;
            symbol = symbol.ContainingSymbol
        )
        {
            isMarked |= symbol
                .GetAttributes()
                .Any(attribute => attribute.AttributeClass?.Name == "GeneratedCodeAttribute");
        }

        var isHidden =
            place.SourceTree?.GetLineVisibility(place.SourceSpan.Start, context.CancellationToken)
            == LineVisibility.Hidden;
        if (!isHidden && (context.IsGeneratedCode ? place.GetMappedLineSpan().HasMappedPath : !isMarked))
        {
            context.ReportDiagnostic(diagnostic);
        }
    }

    private static bool IsPage(string path) =>
        _pages.Any(ending => path.EndsWith(ending, StringComparison.OrdinalIgnoreCase));
}
